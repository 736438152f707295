// What the parts of a page's navigation are.
import { type HtmlElement, outermost } from '../syntax/html.ts'
import type { Pair } from '../table/table.ts'
import { classOf, FOR_SCREEN_READERS, isPanel, NEVER_SHOWN, textOf } from './text.ts'

export const linksIn = (element: HtmlElement): HtmlElement[] => outermost(element, ({ name }) => name === 'a')

export const hasLinks = (element: HtmlElement): boolean => linksIn(element).length > 0

export const isControl = ({ name }: HtmlElement): boolean => /^(button|label|summary)$/.test(name)

export const isHeading = (element: HtmlElement): boolean =>
  element.name !== 'li' &&
  (/^h[1-6]$/.test(element.name) ||
    element.attributes.role === 'heading' ||
    /(dropdown|menu|nav|sidebar)-head(er|ing)/.test(classOf(element)))

export const isToggle = ({ attributes }: HtmlElement): boolean =>
  Object.keys(attributes).some((name) => /^aria-(expanded|haspopup|controls)$|^data-.*(toggle|dismiss)$/.test(name))

/** The id of the panel that it opens. */
export const targetOf = ({ attributes }: HtmlElement): string | undefined =>
  attributes['aria-controls'] ?? (attributes['data-bs-target'] ?? attributes['data-target'])?.slice(1)

export const isSeparator = (element: HtmlElement): boolean =>
  element.name === 'hr' ||
  element.attributes.role === 'separator' ||
  (/(^|[\s_-])(divider|separator)(\s|$)/.test(classOf(element)) && !textOf(element))

const namesOf = (element: HtmlElement): string => `${classOf(element)} ${element.attributes.id ?? ''}`

const showsLogo = (link: HtmlElement): boolean =>
  outermost(link, ({ name, attributes: { alt, src } }) => name === 'img' && /logo/i.test(`${alt} ${src}`)).length > 0

/** Brands, skip links and the button that opens a phone's drawer. */
export function isFurniture(element: HtmlElement): boolean {
  if (NEVER_SHOWN.test(element.name)) return true
  if (/^h\d$/.test(element.name)) return FOR_SCREEN_READERS.test(classOf(element))
  if (element.name === 'a' && /^(\/|index\.\w+)$/.test(element.attributes.href ?? '') && showsLogo(element)) return true
  const pattern = /^(a|button|label)$/.test(element.name)
    ? /(^|[\s_-])(brand|logo|skip|(navbar|menu|nav|sidebar)[-_]toggler?|(ham)?burger)([\s_-]|$)/i
    : /(^|\s)((navbar|site|app|sidebar)-)?(brand|logo)(\s|$)/i
  return pattern.test(namesOf(element)) && !/sub-?menu/i.test(namesOf(element))
}

/** The blocks in which a page has its links a second time, for phones. */
export function phoneCopiesIn(nav: HtmlElement): HtmlElement[] {
  const blocks = outermost(nav, (element) => element.name !== 'a' && /mobile|drawer|offcanvas/i.test(namesOf(element)))
  const inside = new Set(blocks.flatMap(linksIn))
  const hrefs = new Set(linksIn(nav).flatMap((link) => (inside.has(link) ? [] : link.attributes.href)))
  return blocks.filter(
    (block) => hasLinks(block) && linksIn(block).every(({ attributes }) => hrefs.has(attributes.href)),
  )
}

/** A server often hides an item in this way from a visitor who may not use it. A panel is only closed. */
export const isHiddenItem = (element: HtmlElement): boolean =>
  /^(li|a)$/.test(element.name) &&
  !isPanel(element) &&
  ('hidden' in element.attributes || /display\s*:\s*none/i.test(element.attributes.style ?? ''))

const FOR_SCRIPTS =
  /^(aria-|on|[@:]|x-|data-wp-)|track|analytic|gtm|^data-(ga|event|test|cy)\b|^(role|class|id|href|style)$/

/** Attributes that may be rules. Those for ARIA, scripts and analytics are none, and neither is a count of depth. */
export const rulesOn = ({ attributes }: HtmlElement): Pair[] =>
  Object.entries(attributes).flatMap(([name, value = '']): Pair[] =>
    FOR_SCRIPTS.test(name) || (/(?<!(access|user|auth)-?)level$/.test(name) && /^(\d+|top|sub)$/.test(value))
      ? []
      : [[name, value || 'true']],
  )
