import type { Access } from '../menu/model.ts'
import { type Draft, settle, under } from './access.ts'
import type { Context } from './context.ts'
import { asRoles, takeRules } from './fields/rules.ts'
import { isTitleName, takeUsualItem } from './fields/usual-item.ts'
import { fieldsOf, isAccess, isField, isItem, isSeparator } from './fields/xml-fields.ts'
import { findAll, placeOf, type XmlElement } from './syntax/xml.ts'

/** The children with this name. Each other one that is no rule gets a warning, as does every node inside it. */
export function elementsNamed(parent: XmlElement, name: string, context: Context): XmlElement[] {
  for (const child of parent.children) {
    if (child.name === name || isAccess(child, context)) continue
    for (const element of findAll(child, (inner) => inner === child || inner.name === name)) {
      context.report.warn(
        'ignored-element',
        `<${element.tag}> does not belong here, and is left out.`,
        placeOf(element),
      )
    }
  }
  return parent.children.filter((child) => child.name === name)
}

/** The rules on an element that is no item, which cover all that is inside it. */
export const rulesOn = (element: XmlElement, context: Context): Access[] => takeRules(fieldsOf(element, context))

/** Lets a format add its own conventions to each item. */
export type Refine = (element: XmlElement, draft: Draft) => void

export function readElement(element: XmlElement, context: Context, refine?: Refine, depth = 0): Draft {
  const fields = fieldsOf(element, context)
  context.checkDepth(depth, fields.place)
  if (isSeparator(element)) fields.set('separator', 'true')
  if (element.text && !fields.select(({ name }) => isTitleName(name)).length) fields.set('title', element.text)
  else if (element.text) fields.set(fields.has('text') ? 'content' : 'text', element.text)
  const id = context.claimId(fields.take('id'))
  // Zend_Navigation's words for an access rule, an area, and the home page.
  const byResource = fields.takeAll(({ meaning }) => meaning.key === 'resource').map((field) => asRoles(field, fields))
  if (fields.peek('controller') && fields.has('module'))
    fields.set('area', fields.take('module')?.replace(/^default$/, '') ?? '')
  if (fields.peek('controller') === 'index' && !fields.peek('area') && (fields.peek('action') ?? 'index') === 'index') {
    fields.set('controller', 'Home')
  }
  const draft = takeUsualItem(fields, context)
  draft.item.id = id
  draft.rules.push(...byResource)
  refine?.(element, draft)
  const children = readItems(element, context, refine, depth)
  if (children.length) draft.item.items = settle(children, context, 0)
  return draft
}

/** The items inside an element. Wrappers are passed through, and their access rules with them. */
export function readItems(parent: XmlElement, context: Context, refine?: Refine, depth = 0): Draft[] {
  const ownsFields = isItem(parent, context)
  return parent.children.flatMap((child) => {
    if (isField(child, context) && (ownsFields || isAccess(child, context) || !child.text)) return []
    if (isItem(child, context)) return readElement(child, context, refine, depth + 1)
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
