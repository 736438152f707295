// The links of one `nav`, nested as a visitor finds them.
import type { DiagnosticCode } from '../../menu/diagnostics/codes.ts'
import type { Context } from '../context.ts'
import type { HtmlElement } from '../syntax/html.ts'
import type { Entry } from '../table/entries.ts'
import type { Pair } from '../table/table.ts'
import {
  hasLinks,
  isControl,
  isFurniture,
  isHeading,
  isHiddenItem,
  isSeparator,
  isToggle,
  phoneCopiesIn,
  rulesOn,
  targetOf,
} from './parts.ts'
import { isPanel, textOf, textsOf, titleOf } from './text.ts'

interface Found extends Entry {
  children: Found[]
  around: Pair[]
  element: HtmlElement
  /** It lies in a list or a panel, and so belongs to whatever opens that. */
  isInside?: boolean
  /** It is a heading's link. */
  heads?: boolean
}

const isItem = ({ name }: HtmlElement): boolean => name === 'li' || name === 'details'

const inside = (list: Found[]): Found[] => list.map((found) => ({ ...found, isInside: true }))

const unwrapped = ({ children, around }: Found): Found[] =>
  children.map((child) => ({ ...child, around: [...child.around, ...around] }))

class NavReader {
  private readonly resolve: (href: string) => string
  private readonly context: Context
  private readonly copies: Set<HtmlElement>
  /** By a panel's id, the children of what has said that it opens it. */
  private readonly openers = new Map<string, Found[]>()

  constructor(nav: HtmlElement, resolve: (href: string) => string, context: Context) {
    this.resolve = resolve
    this.context = context
    this.copies = new Set(phoneCopiesIn(nav))
  }

  read(element: HtmlElement): Found[] {
    const { id = '' } = element.attributes
    const opener = this.openers.get(id)
    this.openers.delete(id)
    const rules = rulesOn(element)
    const found = this.contentOf(element)
    for (const { around } of rules.length ? found : []) around.push(...rules)
    if (found.length && isHiddenItem(element)) {
      this.warn('hidden-item', 'The page hides this item, so it is hidden from everyone.', element)
      for (const { fields } of found) fields.enabled = false
    }
    for (const one of opener ? found : []) opener?.push(one)
    return opener ? [] : found
  }

  /** Buttons that open nothing are no items. */
  withoutControls(list: Found[]): Found[] {
    return list.flatMap((found) => {
      const { element, fields } = found
      // A panel may repeat the title of what opens it.
      const isEcho = (child: Found): boolean => isControl(child.element) && child.fields.title === fields.title
      const children = this.withoutControls(found.children).flatMap((child) =>
        isEcho(child) ? unwrapped(child) : child,
      )
      if (!isControl(element) || children.length) return { ...found, children }
      if (element.name === 'button' && !(isToggle(element) && /men[uüú]|nav|close|toggle/i.test(String(fields.title))))
        this.warn('ignored-element', 'This button is no link and opens none on this page, so it is left out.', element)
      return []
    })
  }

  private warn(code: DiagnosticCode, message: string, { line }: HtmlElement): void {
    this.context.report.warn(code, message, { file: this.context.definition.path, line })
  }

  private entryOf(element: HtmlElement, title: string, description = ''): Found {
    const { href = '', target, rel, title: tooltip } = element.attributes
    const isLink = !/^(#!?$|javascript:)/i.test(href) && !(href.startsWith('#') && isToggle(element))
    const url = isLink && href ? this.resolve(href) : ''
    const fields = { title, url, target, rel, description: description || (tooltip === title ? '' : tooltip) }
    return {
      fields,
      place: { file: this.context.definition.path, line: element.line },
      element,
      children: [],
      around: [],
    }
  }

  private contentOf(element: HtmlElement): Found[] {
    if (this.copies.has(element))
      this.warn('ignored-element', 'This repeats the links for phones, and is left out.', element)
    if (this.copies.has(element) || isFurniture(element)) return []
    if (isSeparator(element)) return [{ ...this.entryOf(element, ''), fields: { separator: true } }]
    const isLabel = isControl(element) || isHeading(element)
    if (element.name === 'a' || (isLabel && !hasLinks(element))) return this.leafOf(element)
    const found = this.nest(element, this.readChildren(element))
    if (isPanel(element)) return inside(found)
    return isLabel && found.length === 1 ? found.map((one) => ({ ...one, heads: true })) : found
  }

  private leafOf(element: HtmlElement): Found[] {
    const { title, description } =
      element.name === 'a' && !isToggle(element)
        ? textsOf(element)
        : { title: textOf(element) || (element.name === 'button' ? '' : titleOf(element)), description: '' }
    const entry = this.entryOf(element, title, description)
    const target = targetOf(element)
    if (target && title) this.openers.set(target, entry.children)
    return title || entry.fields.url ? [entry] : []
  }

  /** Whatever its class, a block that is alone after a button is that button's panel. So is all after a `summary`. */
  private readChildren(element: HtmlElement): Found[] {
    const blocks = element.children.flatMap((child) =>
      typeof child === 'string' ? [] : { child, found: this.read(child) },
    )
    const [first, ...others] = blocks.filter(({ found }) => found.length)
    const [opener, rival] = first?.found ?? []
    const isPair =
      others.length === 1 &&
      others[0]?.child.name !== 'a' &&
      !rival &&
      opener?.element === first?.child &&
      first?.child.name !== 'li'
    const opens = element.name === 'details' || (isPair && !opener?.fields.url && !opener?.fields.separator)
    return [...(first?.found ?? []), ...others.flatMap(({ found }) => (opens ? inside(found) : found))]
  }

  /** Puts what is inside a list or a panel under what comes before it and can open it. */
  private nest(element: HtmlElement, all: Found[]): Found[] {
    const own = isItem(element) && all.every(({ isInside }) => isInside) ? textOf(element) : ''
    const nested = own ? [this.entryOf({ ...element, attributes: {} }, own)] : []
    let head = nested[0]
    for (const found of all) {
      if (found.isInside && head) head.children.push(found)
      // The arrow beside a link opens that link's list.
      else if (!(isItem(element) && head && isControl(found.element))) {
        nested.push(found)
        // A list that is straight inside a list is meant for the item before it.
        const opens =
          found.element.name === 'li'
            ? /^[ou]l$/.test(element.name)
            : isItem(element) || found.heads || !found.fields.url || isToggle(found.element)
        head = opens && !found.isInside && !found.fields.separator ? found : undefined
      }
    }
    if (!isItem(element)) return nested
    return nested.map((found) => ({
      ...found,
      isInside: false,
      element: found.element.name === 'a' || found.children.length ? element : found.element,
    }))
  }
}

export function entriesIn(nav: HtmlElement, resolve: (href: string) => string, context: Context): Entry[] {
  const reader = new NavReader(nav, resolve, context)
  const entries = reader.withoutControls(reader.read(nav))
  // A lone "Menu" button or heading only opens the whole.
  const [only, other] = entries
  const isWhole =
    only &&
    !other &&
    (isHeading(only.element) || (isControl(only.element) && /men[uüú]|nav/i.test(textOf(only.element))))
  return isWhole ? unwrapped(only) : entries
}
