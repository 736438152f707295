import type { Style } from '../menu/model.ts'
import { formatCustomProperties } from '../menu/style.ts'
import { renderAttribute, renderClassAttribute } from './escape.ts'
import type { RenderContext } from './item.ts'

const HOVER_DELAY = 150

/** The opening `nav` tag of any view. */
export function openLandmark(
  { tree, options, words }: RenderContext,
  name: string,
  className?: string,
  style?: Style,
): string {
  const appearance = style
    ? renderAttribute('style', formatCustomProperties(style, '--fp-')) +
      renderAttribute('data-hover', style.openOn === 'hover' ? String(style.delay ?? HOVER_DELAY) : undefined)
    : ''
  const more =
    options.view === 'dropdown' || options.view === 'mega' ? renderAttribute('data-more', words.overflow) : ''
  return (
    `<nav${renderAttribute('id', options.id)}${renderClassAttribute(className, options.class)}` +
    `${renderAttribute('aria-label', options.title ?? name)}${renderAttribute('lang', tree.locale)} dir="${tree.dir}"${appearance}${more}>`
  )
}
