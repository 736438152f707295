import type { Place } from '../../menu/error.ts'
import { type Item, SURFACES, type Surface } from '../../menu/model.ts'
import { isRecord } from '../../menu/record.ts'
import { type Draft, menuFromRoot, settle, takeAccess, under } from '../access.ts'
import { type Context, type Format, placeOf } from '../context.ts'
import { providedItems } from '../dotnet/providers.ts'
import { Resources } from '../dotnet/resources.ts'
import { type RouteLink, takeRouteLink } from '../dotnet/routes.ts'
import { Fields, splitList } from '../fields.ts'
import { attributeOf, childrenNamed, type XmlElement } from '../syntax/xml.ts'
import { isSeparatorTitle, takePresentation } from '../usual-names.ts'
import { elementsNamed } from '../xml-items.ts'

/** A node as either of cloudscribe's two syntaxes has it. */
interface NavNode {
  entries: [string, string][]
  place: Place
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
    entries: [...element.attributes, ...data],
    place: placeOf(element),
    children: () =>
      elementsNamed({ ...element, children: listed }, 'navnode', context).map((child) => fromXml(child, context)),
  }
}

const member = (value: unknown, name: string): [key: string, value: unknown] =>
  (isRecord(value) && Object.entries(value).find(([key]) => key.toLowerCase() === name)) || ['', undefined]

function fromJson(node: unknown, place: Place, context: Context): NavNode {
  const value = member(node, 'value')[1]
  const [childrenKey, children] = member(node, 'children')
  if (!isRecord(value)) context.report.fail('missing-field', 'A node needs a "Value".', place)
  const entries = Object.entries(value).flatMap(([name, content]): [string, string][] => {
    if (!Array.isArray(content))
      return content === null ? [] : [[name, typeof content === 'object' ? JSON.stringify(content) : String(content)]]
    if (!/^dataattributes$/i.test(name)) return [[name, content.join(',')]]
    return content.map((entry) => [String(member(entry, 'attribute')[1]), String(member(entry, 'value')[1])])
  })
  const child = (value: unknown, at: number): NavNode =>
    fromJson(value, { ...place, pointer: `${place.pointer}/${childrenKey}/${at}` }, context)
  return { entries, place, children: () => (Array.isArray(children) ? children.map(child) : []) }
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

function takeLink(fields: Fields, context: Context): RouteLink {
  const preserved = splitList(fields.take('preservedrouteparameters'))
  const [route, page, url] = ['namedroute', 'page', 'url'].map((name) => fields.take(name))
  const routed = takeRouteLink(fields, context, preserved, fields.peek('controller') ? undefined : route)
  const pageUrl = page && `~/${fields.take('area') ?? ''}/${page}`.replace(/\/index$/i, '')
  if (fields.takeFlag(['isclickable'], true) === false) return {}
  return routed.url ? routed : { url: pageUrl ?? url, carry: preserved.length ? preserved : undefined }
}

function readNode(node: NavNode, depth: number, resources: Resources, context: Context): Draft[] {
  const fields = new Fields(node.entries, node.place, context.report)
  context.checkDepth(depth, node.place)
  for (const name of ['parentkey', 'isrootnode']) fields.take(name)
  // A policy overrides viewRoles, and `All Users` is everyone.
  if (
    fields.peek('authorizationpolicy') ||
    splitList(fields.peek('viewroles')).some((role) => /^all users$/i.test(role))
  ) {
    fields.take('viewroles')
  }
  const rules = takeAccess(fields)
  const builder = fields.take('treebuildername')
  const built = (builder && providedItems(builder, fields, context)) || []
  const children = (): Draft[] => node.children().flatMap((child) => readNode(child, depth + 1, resources, context))
  if (!fields.takeFlag(['treebuilderappendtobuildernode'], false) && builder && depth > 0) {
    return under(rules, [...built, ...children()])
  }
  const translated = (text: string | undefined): Item['title'] =>
    text && (resources.find('MenuResources', text, text) ?? text)
  const text = fields.take('text')
  const link = takeLink(fields, context)
  const item: Item =
    !link.url && isSeparatorTitle(text)
      ? { separator: true }
      : {
          id: context.claimId(fields.take('key')),
          title: translated(text),
          description: translated(fields.take('menudescription', 'title')),
          ...link,
          ...takePresentation(fields),
          hiddenIn: takeHiddenIn(fields),
          data: fields.takeRest(),
        }
  context.item(item, node.place)
  const below = [...built, ...children()]
  if (below.length) item.items = settle(below, context)
  return [{ item, rules }]
}

export const cloudscribe: Format = {
  name: 'cloudscribe',
  read({ xml, json, file }, context) {
    const isJson = isRecord(member(json?.value, 'value')[1])
    if (xml?.name !== 'navnode' && !isJson) return undefined
    const root = xml ? fromXml(xml, context) : fromJson(json?.value, { file, pointer: '' }, context)
    const [draft] = readNode(root, 0, new Resources(context), context)
    return draft && menuFromRoot(draft, context)
  },
}
