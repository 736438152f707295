import type { Style } from '../menu/model.ts'
import { formatCustomProperties } from '../menu/style.ts'
import type { RenderContext } from './context.ts'
import { renderAttribute, renderClassAttribute } from './escape.ts'
import { isNavbarView } from './themes/theme.ts'

const DEFAULT_HOVER_DELAY_MS = 150

function renderStyleAttributes(style: Style): string {
  const hoverDelay = style.openOn === 'hover' ? String(style.delay ?? DEFAULT_HOVER_DELAY_MS) : undefined
  return renderAttribute('style', formatCustomProperties(style, '--fp-')) + renderAttribute('data-hover', hoverDelay)
}

/** Renders the opening `nav` tag of any view. `defaultName` is its accessible name, unless the request gives one. */
export function openLandmark(
  { tree, options, words }: RenderContext,
  defaultName: string,
  className?: string,
  style?: Style,
): string {
  const attributes =
    renderAttribute('id', options.id) +
    renderClassAttribute(className, options.class) +
    renderAttribute('aria-label', options.title ?? defaultName) +
    renderAttribute('lang', tree.locale) +
    ` dir="${tree.dir}"` +
    (style ? renderStyleAttributes(style) : '') +
    // `data-more` labels the button for the items that overflow a bar. `words.more` is the label of a submenu's toggle.
    (isNavbarView(options.view) ? renderAttribute('data-more', words.overflow) : '')
  return `<nav${attributes}>`
}
