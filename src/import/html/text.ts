// What the parts of a page's navigation are, and what a visitor reads in them.
import type { HtmlElement } from '../syntax/html.ts'

const NEVER_SHOWN = /^(script|style|template|noscript|svg|head|title|input|select|textarea|iframe)$/
const FOR_SCREEN_READERS = /sr-only|visually-?hidden|screen-reader/i
const ORNAMENT = /(^|[\s_-])(badge|caret|material-(icons|symbols))/i

export const classOf = ({ attributes }: HtmlElement): string => attributes.class ?? ''

export const isPanel = (element: HtmlElement): boolean =>
  /^(ul|ol|nav|menu)$/.test(element.name) ||
  element.attributes.role === 'menu' ||
  (element.name !== 'li' &&
    /(^|[\s_-])(dropdown-?(menu|content)|navbar-dropdown|sub-?(menu|nav)|mega-?menu|collapse)(\s|$)/i.test(
      classOf(element),
    ))

export const isSeparator = (element: HtmlElement): boolean =>
  element.name === 'hr' ||
  element.attributes.role === 'separator' ||
  (/(^|[\s_-])(divider|separator)(\s|$)/.test(classOf(element)) && !textOf(element))

/** Brands, skip links and the button that opens a phone's drawer. */
export function isFurniture(element: HtmlElement): boolean {
  if (NEVER_SHOWN.test(element.name)) return true
  if (/^h\d$/.test(element.name)) return FOR_SCREEN_READERS.test(classOf(element))
  const names = `${classOf(element)} ${element.attributes.id ?? ''}`
  const isSmall = /^(a|button|label)$/.test(element.name)
  return (
    (isSmall
      ? /(^|[\s_-])(brand|logo|skip|(navbar|menu|nav)-toggler?|(ham)?burger)([\s_-]|$)/i
      : /(^|\s)((navbar|site|app|sidebar)-)?(brand|logo)(\s|$)/i
    ).test(names) && !/sub-?menu/i.test(names)
  )
}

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
