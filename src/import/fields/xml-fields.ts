// Which of an element's children are its fields, and which are items.
import type { Context } from '../context.ts'
import { attributeOf, findAll, placeOf, type XmlElement } from '../syntax/xml.ts'
import { Fields } from './fields.ts'
import { URL_NAMES } from './names.ts'
import { isTitleName } from './usual-item.ts'
import { countsDepth, isRule } from './vocabulary.ts'

type Entry = [name: string, value: string]

export const isSeparator = ({ name }: XmlElement): boolean => /^(menu)?(separator|divider|hr)$/.test(name)

const languageOf = (element: XmlElement): string | undefined =>
  attributeOf(element, 'xml:lang') ?? attributeOf(element, 'lang')

function readsAs(name: string, { vocabulary }: Context, test: (name: string) => boolean): boolean {
  const { readAs, key } = vocabulary.of(name)
  return readAs ? readAs.some(test) : test(name) || test(key)
}

const isLink = (name: string, context: Context): boolean => readsAs(name, context, (one) => URL_NAMES.includes(one))
const isTitle = (name: string, context: Context): boolean => readsAs(name, context, isTitleName)
const isTitleOrLink = (name: string, context: Context): boolean => isTitle(name, context) || isLink(name, context)

const leadsSomewhere = (name: string, context: Context): boolean =>
  isLink(name, context) || /^(controller|action|separator)$|(link|url|href|src)$/i.test(name)

const namesOn = ({ tag, attributes }: XmlElement): string[] => [tag, ...attributes.map(([name]) => name)]

const hasInside = (element: XmlElement, test: (name: string) => boolean): boolean =>
  namesOn(element).some(test) || element.children.some((child) => hasInside(child, test))

function accessKindOf(name: string, { vocabulary }: Context): string | undefined {
  const { readAs, access } = vocabulary.of(name)
  return readAs ? readAs.map((one) => vocabulary.of(one).access).find(Boolean) : access
}

/** An element that states a rule, as `<roles>` and `<security>` do. One with links inside it is a wrapper or an item. */
export function isAccess(element: XmlElement, context: Context): boolean {
  const kind = accessKindOf(element.tag, context)
  if (!kind) return false
  // A rule may have a `name`, but only an item has a caption.
  const isCaption = (name: string): boolean => kind === 'unknown' && isTitle(name, context) && !/^name$/i.test(name)
  return !hasInside(element, (name) => leadsSomewhere(name, context) || isCaption(name))
}

/** Holds a rule somewhere inside it and no item, as `<meta><roles>…</roles></meta>` does. */
const holdsRules = (element: XmlElement, context: Context): boolean =>
  !hasInside(element, (name) => isTitle(name, context) || leadsSomewhere(name, context)) &&
  flattened(element, element.tag).some(([name]) => isRule(context.vocabulary.of(name)))

/** A child that only holds one of its parent's values, as `<label>Tools</label>` and `<url target="_top">/</url>` do. */
export function isField(element: XmlElement, context: Context): boolean {
  const { children, attributes, tag, text } = element
  if (isAccess(element, context)) return true
  if (isSeparator(element) || attributes.some(([name]) => isTitleOrLink(name, context))) return false
  if (text && !children.length && isTitleOrLink(tag, context)) return true
  if (!children.length && attributes.length === (languageOf(element) ? 1 : 0)) return true
  return !text && holdsRules(element, context)
}

/** An element and all inside it as entries such as `security.allow.roles`. */
const flattened = (element: XmlElement, path: string): Entry[] => [
  [path, element.text],
  ...element.attributes.map(([name, value]): Entry => [`${path}.${name}`, value]),
  ...element.children.flatMap((child) => flattened(child, `${path}.${child.tag}`)),
]

/** `<roles><role>a</role><role name="b"/></roles>` is a list, and anything more is fields of its own. */
function ruleEntries(element: XmlElement, context: Context): Entry[] {
  const all = findAll(element, () => true)
  const isPlain = (inner: XmlElement): boolean =>
    inner.attributes.every(([name]) => /^(name|value|id)$/i.test(name)) &&
    (inner === element || /^(roles?|permission|perm|right|add|item|string|name|value|li)$/.test(inner.name))
  if (isAccess(element, context) && all.every(isPlain)) {
    const nameOf = (inner: XmlElement): string =>
      inner.text || (attributeOf(inner, 'name') ?? inner.attributes[0]?.[1] ?? '')
    return [[element.tag, all.map(nameOf).filter(Boolean).join()]]
  }
  // `<meta><roles><role>` says no more than `<meta><roles>`.
  return flattened(element, element.tag).map(([name, value]) => [
    name.replace(/(roles)\.(role|add|item)(\.name)?$/i, '$1'),
    value,
  ])
}

/** Elements that repeat a name make one list. */
function joined(entries: Entry[]): Entry[] {
  const lists = new Map<string, string>()
  for (const [name, value] of entries) lists.set(name, [lists.get(name), value].filter(Boolean).join())
  return [...lists]
}

const ruleEntriesIn = (children: XmlElement[], context: Context): Entry[] =>
  joined(children.flatMap((child) => ruleEntries(child, context)))

function entriesOf(element: XmlElement, context: Context): Entry[] {
  const entries = [...element.attributes]
  const rules: XmlElement[] = []
  for (const child of element.children.filter((one) => isField(one, context))) {
    if (isAccess(child, context) || (!child.text && holdsRules(child, context))) rules.push(child)
    else if (languageOf(child)) entries.push([`${child.tag}_${languageOf(child)}`, child.text])
    else entries.push([child.tag, child.text], ...child.attributes)
  }
  return rules.length ? [...entries, ...ruleEntriesIn(rules, context)] : entries
}

function asFields(entries: Entry[], element: XmlElement, context: Context): Fields {
  const fields = new Fields(entries, placeOf(element), context)
  // In XML an attribute that is left out is an empty one.
  if (fields.has('action') && !fields.has('controller') && element.name !== 'mvcsitemapnode')
    fields.set('controller', '')
  return fields
}

/** `<role name="Crew">` around items is a rule for them, and no item. */
const isRoleWrapper = (element: XmlElement, context: Context): boolean =>
  ['roles', 'except-roles'].includes(accessKindOf(element.tag, context) ?? '') &&
  element.children.length > 0 &&
  element.attributes.every(([name]) => /^(name|value|id)$/i.test(name))

/** An element's attributes and value children together. */
export function fieldsOf(element: XmlElement, context: Context): Fields {
  const entries = entriesOf(element, context)
  const role = isRoleWrapper(element, context) && (attributeOf(element, 'name') ?? element.attributes[0]?.[1])
  return asFields(role ? [[element.tag, role], ...entries] : entries, element, context)
}

/** The fields of a node in a format whose values are attributes. A rule counts even where it is a child. */
export function attributesOf(element: XmlElement, context: Context, more: Entry[] = []): Fields {
  const rules = element.children.filter((child) => isAccess(child, context))
  return asFields([...element.attributes, ...more, ...ruleEntriesIn(rules, context)], element, context)
}

export const isItem = (element: XmlElement, context: Context): boolean =>
  isSeparator(element) ||
  (element.text !== '' && element.children.length > 0) ||
  (!isRoleWrapper(element, context) &&
    entriesOf(element, context).some(([name, value]) => value.trim() && isTitleOrLink(name, context)))

/** Tells the vocabulary when `level` only counts depth in this document. */
export function explainDepth(root: XmlElement, { vocabulary }: Context): void {
  const levelOf = (element: XmlElement): string | undefined =>
    attributeOf(element, 'level') ?? element.children.find(({ name }) => name === 'level')?.text
  if (countsDepth([root], ({ children }) => children, levelOf)) vocabulary.explain('level')
}
