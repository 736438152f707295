import type { Style } from '../menu/model.ts'
import { customProperties } from '../menu/style.ts'
import { attribute, classAttribute } from './escape.ts'
import type { DrawContext } from './item.ts'

const HOVER_DELAY = 150

/** The opening `nav` tag of any view. */
export function openLandmark(
  { tree, options, words }: DrawContext,
  name: string,
  className?: string,
  style?: Style,
): string {
  const appearance = style
    ? attribute('style', customProperties(style, '--fp-')) +
      attribute('data-hover', style.openOn === 'hover' ? String(style.delay ?? HOVER_DELAY) : undefined)
    : ''
  const more = options.view === 'dropdown' || options.view === 'mega' ? attribute('data-more', words.overflow) : ''
  return (
    `<nav${attribute('id', options.id)}${classAttribute(className, options.class)}` +
    `${attribute('aria-label', options.title ?? name)}${attribute('lang', tree.locale)} dir="${tree.dir}"${appearance}${more}>`
  )
}
