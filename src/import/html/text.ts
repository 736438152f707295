// What a visitor reads in a part of a page.
import { type HtmlElement, outermost } from '../syntax/html.ts'

export const NEVER_SHOWN = /^(script|style|template|noscript|svg|head|title|input|select|textarea|iframe)$/
export const FOR_SCREEN_READERS = /sr-only|visually-?hidden|screen-reader/i
const ORNAMENT = /(^|[\s_-])(badge|caret|material-(icons|symbols))|(^|\s)label\s+(label|pull)-/i

export const classOf = ({ attributes }: HtmlElement): string => attributes.class ?? ''

export const isPanel = (element: HtmlElement): boolean =>
  /^(ul|ol|nav|menu)$/.test(element.name) ||
  element.attributes.role === 'menu' ||
  (element.name !== 'li' &&
    /(^|[\s_-])(dropdown-?(menu|content)|navbar-dropdown|sub-?(menu|nav)|mega-?menu|collapse)(\s|$)/i.test(
      classOf(element),
    ))

function runsIn(element: HtmlElement, skips: (inner: HtmlElement) => boolean): string {
  return element.children
    .map((child) => {
      if (typeof child === 'string') return child
      if (NEVER_SHOWN.test(child.name) || isPanel(child) || skips(child)) return ' '
      return /^(br|div|p)$/.test(child.name) ? ` ${runsIn(child, skips)} ` : runsIn(child, skips)
    })
    .join('')
}

const tidy = (text: string): string =>
  text
    .replace(/[▾▼▸►⌄]/g, '')
    .replace(/\s+/g, ' ')
    .trim()

export const textOf = (element: HtmlElement): string =>
  tidy(
    runsIn(
      element,
      (inner) =>
        inner.attributes['aria-hidden'] === 'true' ||
        ORNAMENT.test(classOf(inner)) ||
        FOR_SCREEN_READERS.test(classOf(inner)),
    ),
  )

function altIn({ name, attributes, children }: HtmlElement): string {
  return name === 'img'
    ? (attributes.alt ?? '')
    : children.map((child) => (typeof child === 'string' ? '' : altIn(child))).join('')
}

/** An icon's link has its name where only a screen reader finds it. */
export const titleOf = (link: HtmlElement): string =>
  textOf(link) ||
  link.attributes['aria-label'] ||
  link.attributes.title ||
  altIn(link) ||
  tidy(runsIn(link, () => false))

/** A link's title, and the line that a mega menu has below it. */
export function textsOf(link: HtmlElement): { title: string; description: string } {
  const isNote = (element: HtmlElement): boolean =>
    /^(p|small)$/.test(element.name) || /desc|subtitle/i.test(classOf(element))
  const [whole, note] = [titleOf(link), outermost(link, isNote).map(textOf).at(-1) ?? '']
  const title = note && whole.endsWith(note) ? whole.slice(0, -note.length).trim() : ''
  return title ? { title, description: note } : { title: whole, description: '' }
}
