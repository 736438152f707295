import { quote } from '../../menu/error.ts'
import type { Item } from '../../menu/model.ts'
import { type Draft, menuFromRoots, settle, under } from '../access.ts'
import type { Context, Format } from '../context.ts'
import { withDeclaredNodes } from '../dotnet/declared-nodes.ts'
import { guardsOf, warnIfCodeUnseen } from '../dotnet/guards.ts'
import { takeOrigin, takeSearchFields, takeVisibility, takeVisibilityProvider } from '../dotnet/mvc-attributes.ts'
import { providedItems } from '../dotnet/providers.ts'
import { Resources } from '../dotnet/resources.ts'
import type { RouteValues } from '../dotnet/route-template.ts'
import {
  completeValues,
  type RouteLink,
  type Routing,
  routeLink,
  routeValueNames,
  takeRouteValues,
} from '../dotnet/routes.ts'
import type { Fields } from '../fields/fields.ts'
import { fieldKey } from '../fields/names.ts'
import { takeRules } from '../fields/rules.ts'
import { takePresentation, takeUsualItem } from '../fields/usual-item.ts'
import { splitList } from '../fields/values.ts'
import { attributesOf } from '../fields/xml-fields.ts'
import { attributeOf, findAll, placeOf, type XmlElement } from '../syntax/xml.ts'
import { elementsNamed, rulesOn } from '../xml-items.ts'

const NODE = 'mvcsitemapnode'
// These tune the original's caching and URL generation, and say nothing about the menu.
const WITHOUT_EFFECT = ['httpmethod', 'cacheresolvedurl', 'includeambientvaluesinurl']

// An action's parameter of such a name is still the node's own attribute, or a rule.
const OWN_ATTRIBUTES =
  /^(title|description|url|key|order|route|clickable|visibility|roles?|protocol|hostname|class|icon|target)$/

class MvcReader {
  private readonly context: Context
  private readonly resources: Resources
  private readonly valueNames: string[]
  private readonly byKey = new Map<string, Item>()
  private readonly byLink = new Map<string, Item>()
  private readonly canonicalKeys: [item: Item, key: string, fields: Fields][] = []

  constructor(root: XmlElement, context: Context) {
    this.context = context
    this.resources = new Resources(context)
    const inherited = findAll(root, () => true).flatMap((node) =>
      splitList(attributeOf(node, 'inheritedrouteparameters')),
    )
    this.valueNames = [...new Set([...routeValueNames(context), ...inherited])]
  }

  readChildren(parent: XmlElement, inherited: RouteValues, depth: number): Draft[] {
    return elementsNamed(parent, NODE, this.context).flatMap((node) => this.readNode(node, inherited, depth))
  }

  readNode(node: XmlElement, inherited: RouteValues, depth: number): Draft[] {
    const { context, resources } = this
    const fields = attributesOf(node, context)
    context.checkDepth(depth, fields.place)
    const routing = this.takeRouting(fields, inherited)
    const visibility = takeVisibility(fields)
    const rules = [takeVisibilityProvider(fields), ...takeRules(fields, 'signed-in')]
    const order = fields.takeNumber('order')
    const provider = fields.take('dynamicnodeprovider')
    if (provider)
      return under(rules, this.readDynamic(provider, node, fields, { routing, visibility }, depth)).map((row) => ({
        ...row,
        order,
      }))

    const [key, resourceKey, canonicalKey] = ['key', 'resourcekey', 'canonicalkey'].map((name) => fields.take(name))
    const implicit = resourceKey ? ([context.definition.name, resourceKey] as [string, string]) : undefined
    // A leaf can only name a controller for the sake of its own link.
    const isRouted = routing.values.has('action') || (!node.children.length && attributeOf(node, 'controller'))
    const values: RouteValues = isRouted && !fields.peek('url') ? completeValues(routing.values, context) : new Map()
    const link = this.takeLink(fields, { ...routing, values: routing.route && !values.size ? routing.values : values })
    warnIfCodeUnseen(fields, context)
    rules.push(...guardsOf({ url: link.url, values }, fields, context))
    link.url = takeOrigin(link.url, '', fields, context)
    const image = takeOrigin(fields.take('imageurl'), 'imageurl', fields, context)
    if (image) fields.set('imageUrl', image)
    const presentation = takePresentation(fields)
    const item: Item = {
      id: context.claimId(key),
      title: resources.localise('title', fields.take('title'), fields, implicit),
      description: resources.localise('description', fields.take('description'), fields, implicit),
      ...link,
      ...presentation,
      ...visibility,
      hiddenIn: visibility.hiddenIn ?? presentation.hiddenIn,
      ...takeSearchFields(fields, context),
      data: resources.localiseData(fields, implicit),
    }
    context.item(item, fields.place)
    if (key && item.id) this.byKey.set(key, item)
    else if (key)
      context.report.warnOnce(
        'repeated-key',
        `The key ${quote(key)} is repeated; only its first item has it as id.`,
        fields.place,
      )
    if (canonicalKey) this.canonicalKeys.push([item, canonicalKey, fields])
    if (values.size) this.compareWithTwin(item, fields)
    const children = this.readChildren(node, routing.values, depth + 1)
    if (children.length) item.items = settle(children, context, 0)
    return [{ item, rules, order }]
  }

  resolveCanonicalKeys(): void {
    for (const [item, key, fields] of this.canonicalKeys) {
      const url = this.byKey.get(key)?.url
      if (typeof url === 'string') item.canonical = url.replace(/\/:\w+\?/g, '')
      else fields.warn('unknown-key', `The canonicalKey ${quote(key)} names no node with a link, and is ignored.`)
    }
  }

  private takeRouting(fields: Fields, parent: RouteValues): Routing {
    // An attribute that is absent is inherited; one that is empty is not.
    const inheritedNames = ['area', 'controller', ...splitList(fields.take('inheritedrouteparameters'))]
    for (const name of inheritedNames) {
      const pair = parent.get(name.toLowerCase())
      if (pair && !fields.has(fieldKey(name))) fields.set(...pair)
    }
    for (const name of WITHOUT_EFFECT) fields.take(name)
    const resolver = fields.take('urlresolver')
    if (resolver)
      fields.warn('url-resolver', `The urlResolver ${quote(resolver)} is code. The link is made in the usual way.`)
    const { routes } = this.context
    const [controller = routes.defaultController, action, area] = ['controller', 'action', 'area'].map((key) =>
      fields.peek(key),
    )
    const parameters = routes.actions(controller, action, area).flatMap((known) => known.parameters)
    const values = takeRouteValues(fields, [
      ...this.valueNames,
      ...parameters.filter((name) => !OWN_ATTRIBUTES.test(fieldKey(name))),
    ])
    return { values, preserved: splitList(fields.take('preservedrouteparameters')), route: fields.take('route') }
  }

  private takeLink(fields: Fields, routing: Routing): RouteLink {
    const { preserved = [] } = routing
    const url = fields.take('url')
    if (fields.takeFlag(['clickable'], true) === false) return {}
    return url ? { url, carry: preserved.length ? preserved : undefined } : routeLink(routing, fields, this.context)
  }

  /** To MvcSiteMapProvider every custom attribute is a route value, so nodes that differ by one had different links. */
  private compareWithTwin(item: Item, fields: Fields): void {
    const link = String(item.url).toLowerCase()
    const twin = this.byLink.get(link)
    if (!twin) return void this.byLink.set(link, item)
    const names = Object.keys({ ...twin.data, ...item.data }).filter((name) => twin.data?.[name] !== item.data?.[name])
    if (!item.url || !names.length) return
    const message = `Items have one link and differ only by ${names.join(', ')}. If that belongs in the link, list it under "routeValues" in import.json.`
    fields.report.warnOnce('unlisted-route-value', message, fields.place)
  }

  /** The node is a template: rows take its place, get what they lack from it, and each repeat its children. */
  private readDynamic(
    provider: string,
    node: XmlElement,
    template: Fields,
    { routing, visibility }: { routing: Routing; visibility: Item },
    depth: number,
  ): Draft[] {
    const { context } = this
    const shared = {
      ...takePresentation(template),
      ...visibility,
      ...takeSearchFields(template, context),
    }
    const valuesOf = new Map<Item, RouteValues>()
    const rows = providedItems(provider, template, context, {
      read: (fields) => {
        const own = takeRouteValues(fields, this.valueNames)
        const values = new Map([...routing.values, ...own])
        const draft = takeUsualItem(
          fields,
          context,
          own.size ? { ...routing, values: completeValues(values, context) } : { values: own },
        )
        const { item } = draft
        valuesOf.set(item, values)
        if (item.separator) return draft
        for (const name of Object.keys(shared) as (keyof Item)[])
          Object.assign(item, { [name]: item[name] ?? shared[name] })
        return draft
      },
      children: ({ item }, rowDepth) =>
        item.separator ? [] : this.readChildren(node, valuesOf.get(item) ?? routing.values, depth + rowDepth),
    })
    if (rows) return rows.toSorted((one, other) => (one.order ?? Number.MAX_VALUE) - (other.order ?? Number.MAX_VALUE))
    for (const child of findAll(node, (element) => element !== node)) {
      context.report.warn('dynamic-node', 'The node is left out with the dynamic node that holds it.', placeOf(child))
    }
    return []
  }
}

export const mvcSitemap: Format = {
  name: 'Mvc.sitemap',
  read(parsed, context) {
    if (parsed.xml?.name !== 'mvcsitemap' && parsed.xml?.name !== NODE) return undefined
    const xml = withDeclaredNodes(parsed.xml, context)
    const reader = new MvcReader(xml, context)
    const drafts =
      xml.name === NODE
        ? reader.readNode(xml, new Map(), 0)
        : under(rulesOn(xml, context), reader.readChildren(xml, new Map(), 0))
    reader.resolveCanonicalKeys()
    return menuFromRoots(drafts, context)
  },
}
