// The links of one `nav`, nested as a visitor finds them.
import type { Context } from '../context.ts'
import { type HtmlElement, outermost } from '../syntax/html.ts'
import type { Entry } from '../table/entries.ts'
import type { Pair } from '../table/table.ts'
import { classOf, isFurniture, isPanel, isSeparator, textOf, titleOf } from './text.ts'

interface Found extends Entry {
  children: Found[]
  element: HtmlElement
  /** It lies in a list or a panel, and so belongs to whatever opens that. */
  isInside?: boolean
}

const isControl = ({ name }: HtmlElement): boolean => /^(button|label|summary)$/.test(name)
const isHeading = (element: HtmlElement): boolean =>
  (/^h[1-6]$/.test(element.name) || /(dropdown|menu|nav|sidebar)-head(er|ing)/.test(classOf(element))) &&
  element.name !== 'li'
export const hasLinks = (element: HtmlElement): boolean => outermost(element, ({ name }) => name === 'a').length > 0
const isToggle = ({ attributes }: HtmlElement): boolean =>
  Object.keys(attributes).some((name) => /^aria-(expanded|haspopup|controls)$|^data-.*(toggle|dismiss)$/.test(name))

const targetOf = ({ attributes }: HtmlElement): string | undefined =>
  attributes['aria-controls'] ?? (attributes['data-bs-target'] ?? attributes['data-target'])?.slice(1)

/** Attributes that may be rules. ARIA's are none, and neither is a count of depth. */
const rulesOn = ({ attributes }: HtmlElement): Pair[] =>
  Object.entries(attributes).flatMap(([name, value = '']): Pair[] =>
    /^(aria-.*|role|class|id|href|style)$/.test(name) ||
    (/(?<!(access|user|auth)-?)level$/.test(name) && /^\d+$/.test(value))
      ? []
      : [[name, value || 'true']],
  )

const unwrapped = ({ children, around = [] }: Found): Found[] =>
  children.map((child) => ({ ...child, around: [...(child.around ?? []), ...around] }))

export function entriesIn(nav: HtmlElement, resolve: (href: string) => string, context: Context): Entry[] {
  const file = context.definition.path
  const openers = outermost(
    nav,
    (element) => element.name === 'a' || isControl(element) || isFurniture(element),
  ).filter((element) => !isFurniture(element) && textOf(element))
  const wanted = new Set(openers.map(targetOf))
  /** Panels that lie apart from what opens them. Each is read once, there. */
  const apart = new Map<string, Found[]>()

  const entryOf = (element: HtmlElement, title: string): Found => {
    const { href = '', target, rel, title: tooltip } = element.attributes
    const isLink = !/^(#!?$|javascript:)/i.test(href) && !(href.startsWith('#') && isToggle(element))
    const fields = {
      title,
      url: isLink && href ? resolve(href) : '',
      target,
      rel,
      description: tooltip === title ? '' : tooltip,
    }
    return { fields, place: { file, line: element.line }, element, children: [] }
  }

  const nest = (element: HtmlElement, all: Found[]): Found[] => {
    const isItem = /^(li|details)$/.test(element.name)
    const own = isItem && all.every(({ isInside }) => isInside) ? textOf(element) : ''
    const nested = own ? [entryOf({ ...element, attributes: {} }, own)] : []
    let head = nested[0]
    for (const found of all) {
      if (found.isInside && head) head.children.push(found)
      // The arrow beside a link opens that link's list.
      else if (!(isItem && head && isControl(found.element))) {
        nested.push(found)
        const opens = isItem || !found.fields.url || isToggle(found.element)
        head = opens && !found.isInside && !found.fields.separator && found.element.name !== 'li' ? found : undefined
      }
    }
    return isItem
      ? nested.map((found) => ({
          ...found,
          isInside: false,
          element: found.element.name === 'a' || found.children.length ? element : found.element,
        }))
      : nested
  }

  const bare = (element: HtmlElement): Found[] => {
    if (isFurniture(element)) return []
    if (isSeparator(element)) return [{ ...entryOf(element, ''), fields: { separator: true } }]
    if (element.name === 'a' || ((isControl(element) || isHeading(element)) && !hasLinks(element))) {
      const title =
        element.name === 'a' && !isToggle(element)
          ? titleOf(element)
          : textOf(element) || (element.name === 'button' ? '' : titleOf(element))
      const entry = entryOf(element, title)
      const target = targetOf(element)
      if (target && title) waiting.push([target, entry.children])
      return title || entry.fields.url ? [entry] : []
    }
    const inner = nest(
      element,
      element.children.flatMap((child) => (typeof child === 'string' ? [] : read(child))),
    )
    return isPanel(element) ? inner.map((found) => ({ ...found, isInside: true })) : inner
  }

  const waiting: [id: string, children: Found[]][] = []
  const read = (element: HtmlElement): Found[] => {
    const rules = rulesOn(element)
    const opened = waiting.length
    const found = bare(element).map((one) =>
      rules.length ? { ...one, around: [...(one.around ?? []), ...rules] } : one,
    )
    const { id = '' } = element.attributes
    const isOpenedBefore =
      wanted.has(id) &&
      !apart.has(id) &&
      waiting.slice(Math.max(0, opened - 50), opened).some(([target]) => target === id)
    if (!isOpenedBefore) return found
    apart.set(id, found)
    return []
  }

  const withoutControls = (list: Found[]): Found[] =>
    list.flatMap((found) => {
      const { element, place } = found
      // A panel may repeat the title of what opens it.
      const isEcho = (child: Found): boolean => isControl(child.element) && child.fields.title === found.fields.title
      const children = withoutControls(found.children).flatMap((child) => (isEcho(child) ? unwrapped(child) : child))
      if (!isControl(element) || children.length) return { ...found, children }
      if (element.name === 'button' && !isToggle(element))
        context.report.warn('ignored-element', 'A button is no link, and is left out.', place)
      return []
    })

  const top = read(nav)
  for (const [id, children] of waiting) {
    for (const found of apart.get(id) ?? []) children.push(found)
    apart.delete(id)
  }
  // A lone "Menu" button or heading only opens the whole.
  const entries = withoutControls(top)
  const [only, other] = entries
  const isWhole =
    only &&
    !other &&
    (isHeading(only.element) || (isControl(only.element) && /men[uüú]|nav/i.test(textOf(only.element))))
  return isWhole ? unwrapped(only) : entries
}
