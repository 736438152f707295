import type { SourceLocation } from '../../menu/error.ts'
import { type Item, SURFACES, type Surface } from '../../menu/model.ts'
import { isRecord } from '../../menu/record.ts'
import { type Draft, menuFromRoot, settle, under } from '../access.ts'
import type { Context, Format } from '../context.ts'
import { guardsOf } from '../dotnet/guards.ts'
import { providedItems } from '../dotnet/providers.ts'
import { Resources } from '../dotnet/resources.ts'
import type { RouteValues } from '../dotnet/route-template.ts'
import { type RouteLink, routeLink, takeOwnValues } from '../dotnet/routes.ts'
import { takeData } from '../fields/data.ts'
import { Fields } from '../fields/fields.ts'
import { takeRules } from '../fields/rules.ts'
import { isSeparatorTitle, takePresentation } from '../fields/usual-item.ts'
import { cellText, splitList } from '../fields/values.ts'
import { attributesOf } from '../fields/xml-fields.ts'
import { attributeOf, childrenNamed, type XmlElement } from '../syntax/xml.ts'
import { elementsNamed } from '../xml-items.ts'

/** A node as either of cloudscribe's two syntaxes has it. */
interface NavNode {
  fields: Fields
  children(): NavNode[]
}

function fromXml(element: XmlElement, context: Context): NavNode {
  const data = childrenNamed(element, 'dataattributes')
    .flatMap((list) => list.children)
    .map((entry): [string, string] => [attributeOf(entry, 'attribute') ?? '', attributeOf(entry, 'value') ?? ''])
  const listed = element.children.flatMap((child) =>
    child.name === 'children' ? child.children : child.name === 'dataattributes' ? [] : child,
  )
  return {
    fields: attributesOf(element, context, data),
    children: () =>
      elementsNamed({ ...element, children: listed }, 'navnode', context).map((child) => fromXml(child, context)),
  }
}

const member = (value: unknown, name: string): [key: string, value: unknown] =>
  (isRecord(value) && Object.entries(value).find(([key]) => key.toLowerCase() === name)) || ['', undefined]

function fromJson(node: unknown, place: SourceLocation, context: Context): NavNode {
  const value = member(node, 'value')[1]
  const [childrenKey, children] = member(node, 'children')
  if (!isRecord(value)) context.report.fail('missing-field', 'A node needs a "Value".', place)
  // A rule beside `Value` is not cloudscribe's, but is a rule all the same.
  const beside = Object.entries(node ?? {}).filter(([name]) => !/^(value|children)$/i.test(name))
  const entries = [...Object.entries(value), ...beside].flatMap(([name, content]): [string, string][] =>
    Array.isArray(content) && /^dataattributes$/i.test(name)
      ? content.map((entry) => [String(member(entry, 'attribute')[1]), String(member(entry, 'value')[1])])
      : [[name, cellText(content)]],
  )
  const child = (value: unknown, at: number): NavNode =>
    fromJson(value, { ...place, pointer: `${place.pointer}/${childrenKey}/${at}` }, context)
  return {
    fields: new Fields(entries, place, context),
    children: () => (Array.isArray(children) ? children.map(child) : []),
  }
}

/** `componentVisibility` lists where a node shows. Any component but these two is a menu of some kind. */
function takeHiddenIn(fields: Fields): Surface[] | undefined {
  const components = splitList(fields.take('componentvisibility')?.toLowerCase())
  const shown = components.map(
    (name): Surface => (name === 'breadcrumbs' ? 'breadcrumb' : name === 'sitemap' ? name : 'menu'),
  )
  const isUnlisted = fields.takeFlag(['excludefromsearchsitemap'], true)
  const hidden = SURFACES.filter(
    (surface) => (shown.length && !shown.includes(surface)) || (isUnlisted && surface === 'sitemap'),
  )
  return hidden.length ? hidden : undefined
}

function takeLink(values: RouteValues, fields: Fields, context: Context): RouteLink {
  const preserved = splitList(fields.take('preservedrouteparameters'))
  const [route, page, url] = ['namedroute', 'page', 'url'].map((name) => fields.take(name))
  const pageUrl = page && `~/${fields.take('area') ?? ''}/${page}`.replace(/\/index$/i, '')
  if (fields.takeFlag(['isclickable'], true) === false) return {}
  const routed = routeLink({ values, preserved, route: values.has('controller') ? undefined : route }, fields, context)
  return routed.url ? routed : { url: pageUrl ?? url, carry: preserved.length ? preserved : undefined }
}

function readNode(node: NavNode, depth: number, resources: Resources, context: Context): Draft[] {
  const { fields } = node
  context.checkDepth(depth, fields.place)
  for (const name of ['parentkey', 'isrootnode']) fields.take(name)
  // A policy overrides viewRoles, and `All Users` is everyone.
  if (
    fields.peek('authorizationpolicy') ||
    splitList(fields.peek('viewroles')).some((role) => /^all users$/i.test(role))
  ) {
    fields.take('viewroles')
  }
  const hiddenIn = takeHiddenIn(fields)
  const rules = takeRules(fields)
  const builder = fields.take('treebuildername')
  const built = (builder && providedItems(builder, fields, context)) || []
  const children = (): Draft[] => node.children().flatMap((child) => readNode(child, depth + 1, resources, context))
  if (!fields.takeFlag(['treebuilderappendtobuildernode'], false) && builder && depth > 0) {
    return under(rules, [...built, ...children()])
  }
  const translated = (text: string | undefined): Item['title'] =>
    text && (resources.find('MenuResources', text, text) ?? text)
  const text = fields.take('text')
  // A Razor page's `action` is no route value.
  const values: RouteValues =
    fields.peek('page') && !fields.peek('controller') ? new Map() : takeOwnValues(fields, context)
  const link = takeLink(values, fields, context)
  rules.push(...guardsOf({ url: link.url, values }, fields, context))
  const presentation = takePresentation(fields)
  const item: Item =
    !link.url && isSeparatorTitle(text)
      ? { separator: true }
      : {
          id: context.claimId(fields.take('key')),
          title: translated(text),
          description: translated(fields.take('menudescription', 'title')),
          ...link,
          ...presentation,
          hiddenIn: hiddenIn ?? presentation.hiddenIn,
          data: takeData(fields),
        }
  context.item(item, fields.place)
  const below = [...built, ...children()]
  if (below.length) item.items = settle(below, context)
  return [{ item, rules }]
}

export const cloudscribe: Format = {
  name: 'cloudscribe',
  read({ xml, json, file }, context) {
    const isJson = !json?.syntax && isRecord(member(json?.value, 'value')[1])
    if (xml?.name !== 'navnode' && !isJson) return undefined
    const root = xml ? fromXml(xml, context) : fromJson(json?.value, { file, pointer: '' }, context)
    const [draft] = readNode(root, 0, new Resources(context), context)
    return draft && menuFromRoot(draft, context)
  },
}
