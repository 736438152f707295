import type { Place } from '../menu/error.ts'
import type { Access, Item, Menu, Style } from '../menu/model.ts'
import { ACCESS_NAMES, type Draft, restrict, settle, takeAccess, takeAsRoles, under } from './access.ts'
import { type Context, placeOf } from './context.ts'
import { Fields, fieldKey, splitList } from './fields.ts'
import { attributeOf, findAll, type XmlElement } from './syntax/xml.ts'
import { isTitleName, takeUsualItem, URL_NAMES } from './usual-names.ts'

/** The children with this name. Each other one gets a warning, as does every node inside it. */
export function elementsNamed(parent: XmlElement, name: string, { report }: Context): XmlElement[] {
  for (const child of parent.children) {
    if (child.name === name) continue
    for (const element of findAll(child, (inner) => inner === child || inner.name === name)) {
      report.warn('ignored-element', `<${element.tag}> does not belong here, and is left out.`, placeOf(element))
    }
  }
  return parent.children.filter((child) => child.name === name)
}

const isSeparator = ({ name }: XmlElement): boolean => /^(menu)?(separator|divider|hr)$/.test(name)
const languageOf = (element: XmlElement): string | undefined =>
  attributeOf(element, 'xml:lang') ?? attributeOf(element, 'lang')
const isAccess = ({ tag }: XmlElement): boolean => ACCESS_NAMES.includes(fieldKey(tag))

const isTitleOrLink = (name: string): boolean => isTitleName(name) || URL_NAMES.includes(fieldKey(name))

/** A child that only holds one of its parent's values, as `<label>Tools</label>` and `<url target="_top">/</url>` do. */
function isField(element: XmlElement): boolean {
  const { children, attributes, tag, text } = element
  if (isAccess(element)) return true
  if (children.length || isSeparator(element) || attributes.some(([name]) => isTitleOrLink(name))) return false
  return attributes.length === (languageOf(element) ? 1 : 0) || (text !== '' && isTitleOrLink(tag))
}

function entriesOf(element: XmlElement): [string, string][] {
  const entries = [...element.attributes]
  const lists = new Map<string, string>()
  for (const child of element.children.filter(isField)) {
    if (isAccess(child)) {
      const names = findAll(child, () => true).map((inner) => inner.text || (inner.attributes[0]?.[1] ?? ''))
      lists.set(child.name, `${lists.get(child.name) ?? ''},${names.join()}`)
    } else if (languageOf(child)) entries.push([`${child.tag}_${languageOf(child)}`, child.text])
    else entries.push([child.tag, child.text], ...child.attributes)
  }
  for (const [name, list] of lists) entries.push([name, splitList(list).join()])
  return entries
}

/** An element's attributes and value children together. */
export const fieldsOf = (element: XmlElement, { report }: Context): Fields =>
  new Fields(entriesOf(element), placeOf(element), report)

/** The access rules on an element that is no item, which cover all that is inside it. */
export const rulesOn = (element: XmlElement, context: Context): Access[] => takeAccess(fieldsOf(element, context))

export const isItem = (element: XmlElement): boolean =>
  isSeparator(element) ||
  (element.text !== '' && element.children.length > 0) ||
  entriesOf(element).some(([name, value]) => value.trim() && isTitleOrLink(name))

/** Lets a format add its own conventions to each item. */
export type Refine = (element: XmlElement, draft: Draft) => void

export function readElement(element: XmlElement, context: Context, refine?: Refine, depth = 0): Draft {
  const fields = fieldsOf(element, context)
  context.checkDepth(depth, fields.place)
  if (isSeparator(element)) fields.set('separator', 'true')
  if (element.text && !fields.names.some(isTitleName)) fields.set('title', element.text)
  else if (element.text) fields.set(fields.has('text') ? 'content' : 'text', element.text)
  const id = context.claimId(fields.take('id'))
  // Zend_Navigation's words for an access rule, an area, and the home page.
  const byResource = takeAsRoles('resource', fields)
  if (fields.peek('controller') && fields.has('module'))
    fields.set('area', fields.take('module')?.replace(/^default$/, '') ?? '')
  if (fields.peek('controller') === 'index' && !fields.peek('area') && (fields.peek('action') ?? 'index') === 'index') {
    fields.set('controller', 'Home')
  }
  const draft = takeUsualItem(fields, context)
  draft.item.id = id
  draft.rules.push(byResource)
  refine?.(element, draft)
  const children = readItems(element, context, refine, depth)
  if (children.length) draft.item.items = settle(children, context, 0)
  return draft
}

/** The items inside an element. Wrappers are passed through, and their access rules with them. */
export function readItems(parent: XmlElement, context: Context, refine?: Refine, depth = 0): Draft[] {
  const ownsFields = isItem(parent)
  return parent.children.flatMap((child) => {
    if (isField(child) && (ownsFields || isAccess(child) || !child.text)) return []
    if (isItem(child)) return readElement(child, context, refine, depth + 1)
    if (child.name === 'schema') return []
    if (!child.children.length) {
      context.report.warn(
        'ignored-element',
        `<${child.tag}> has no title or link under a usual name, and is left out.`,
        placeOf(child),
      )
    }
    return under(rulesOn(child, context), readItems(child, context, refine, depth))
  })
}

/** One of several menus in a file. */
export interface Group {
  name: string
  place: Place
  items: Item[]
  style?: Style
  rules?: Access[]
}

/** A lone group is the menu. Several become top-level items, of which `from` picks one. */
export function menuFromGroups(groups: Group[], root: XmlElement, context: Context): Menu {
  const shared = rulesOn(root, context)
  const itemsOf = ({ items, rules = [] }: Group): Item[] =>
    items.map((item) => restrict(item, [...rules, ...shared], context))
  const [first] = groups
  if (first && groups.length === 1) return { style: first.style, items: itemsOf(first) }
  const items = groups.map((group) =>
    context.item(
      { id: group.name, title: group.name, hiddenIn: ['breadcrumb'], style: group.style, items: itemsOf(group) },
      group.place,
    ),
  )
  return { defaults: { from: first?.name }, items }
}
