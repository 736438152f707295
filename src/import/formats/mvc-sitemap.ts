import { quote } from '../../menu/error.ts'
import type { Item } from '../../menu/model.ts'
import { type Draft, menuFromRoots, settle, takeAccess, under } from '../access.ts'
import { type Context, type Format, placeOf } from '../context.ts'
import { takeOrigin, takeSearchFields, takeVisibility, takeVisibilityProvider } from '../dotnet/mvc-attributes.ts'
import { providedItems } from '../dotnet/providers.ts'
import { Resources } from '../dotnet/resources.ts'
import { type RouteLink, type RouteValues, routeLink, routeValueNames, takeRouteValues } from '../dotnet/routes.ts'
import { accessByRules, WebConfig } from '../dotnet/web-config.ts'
import { Fields, fieldKey, splitList } from '../fields.ts'
import { fileNameOf } from '../sources.ts'
import { attributeOf, findAll, type XmlElement } from '../syntax/xml.ts'
import { takePresentation, takeUsualItem } from '../usual-names.ts'
import { elementsNamed, rulesOn } from '../xml-items.ts'

const NODE = 'mvcsitemapnode'
// These tune the original's caching and URL generation, and say nothing about the menu.
const WITHOUT_EFFECT = ['httpmethod', 'cacheresolvedurl', 'includeambientvaluesinurl']

/** What a node says about its link. */
interface Routing {
  values: RouteValues
  preserved: string[]
  route: string | undefined
}

class MvcReader {
  private readonly context: Context
  private readonly resources: Resources
  private readonly config: WebConfig
  private readonly valueNames: string[]
  private readonly byKey = new Map<string, Item>()
  private readonly canonicalKeys: [item: Item, key: string, fields: Fields][] = []

  constructor(root: XmlElement, context: Context) {
    this.context = context
    this.resources = new Resources(context)
    this.config = new WebConfig(context)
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
    const fields = new Fields(node.attributes, placeOf(node), context.report)
    context.checkDepth(depth, fields.place)
    const routing = this.takeRouting(fields, inherited)
    const rules = [...takeAccess(fields, 'signed-in'), takeVisibilityProvider(fields)]
    const order = fields.takeNumber('order')
    const provider = fields.take('dynamicnodeprovider')
    if (provider)
      return under(rules, this.readDynamic(provider, node, fields, routing, depth)).map((row) => ({ ...row, order }))

    const [key, resourceKey, canonicalKey] = ['key', 'resourcekey', 'canonicalkey'].map((name) => fields.take(name))
    const implicit = resourceKey ? ([fileNameOf(node.file), resourceKey] as [string, string]) : undefined
    const link = this.takeLink(fields, routing)
    const image = takeOrigin(fields.take('imageurl'), 'imageurl', fields, context)
    if (image) fields.set('imageUrl', image)
    const presentation = takePresentation(fields)
    const visibility = takeVisibility(fields)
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
    const lines = this.config.hasRules && this.config.rulesFor(link.url)
    if (lines) rules.push(accessByRules(lines, fields))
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
    const values = takeRouteValues(fields, this.valueNames)
    return { values, preserved: splitList(fields.take('preservedrouteparameters')), route: fields.take('route') }
  }

  private takeLink(fields: Fields, { values, preserved, route }: Routing): RouteLink {
    const url = fields.take('url')
    let link: RouteLink = {}
    if (fields.takeFlag(['clickable'], true) !== false) {
      if (url) link = { url, carry: preserved.length ? preserved : undefined }
      else if (route || values.has('action')) link = routeLink(values, preserved, route, fields, this.context)
    }
    return { ...link, url: takeOrigin(link.url, '', fields, this.context) }
  }

  /** The node is a template: rows take its place, get what they lack from it, and each repeat its children. */
  private readDynamic(provider: string, node: XmlElement, template: Fields, routing: Routing, depth: number): Draft[] {
    const { context } = this
    const shared = {
      ...takePresentation(template),
      ...takeVisibility(template),
      ...takeSearchFields(template, context),
    }
    const valuesOf = new Map<Item, RouteValues>()
    const rows = providedItems(provider, template, context, {
      read: (fields) => {
        const own = takeRouteValues(fields, this.valueNames)
        const values = new Map([...routing.values, ...own])
        const draft = takeUsualItem(fields, context)
        const { item } = draft
        valuesOf.set(item, values)
        if (item.separator) return draft
        if (!item.url && own.size)
          Object.assign(item, routeLink(values, routing.preserved, routing.route, fields, context))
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
  read({ xml }, context) {
    if (xml?.name !== 'mvcsitemap' && xml?.name !== NODE) return undefined
    const reader = new MvcReader(xml, context)
    const drafts =
      xml.name === NODE
        ? reader.readNode(xml, new Map(), 0)
        : under(rulesOn(xml, context), reader.readChildren(xml, new Map(), 0))
    reader.resolveCanonicalKeys()
    return menuFromRoots(drafts, context)
  },
}
