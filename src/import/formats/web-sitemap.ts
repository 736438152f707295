import { quote } from '../../menu/error.ts'
import type { Access, Item, Text } from '../../menu/model.ts'
import { type Draft, hide, menuFromRoots, settle, under } from '../access.ts'
import type { Context, Format } from '../context.ts'
import { guardsInCode, pathWithin, rulesForPath } from '../dotnet/guards.ts'
import { providedItems } from '../dotnet/providers.ts'
import { Resources } from '../dotnet/resources.ts'
import type { RouteValues } from '../dotnet/route-template.ts'
import { routeLink, takeOwnValues } from '../dotnet/routes.ts'
import { accessByRules } from '../dotnet/web-config.ts'
import type { Fields } from '../fields/fields.ts'
import { takeRules } from '../fields/rules.ts'
import { takePresentation } from '../fields/usual-item.ts'
import { namesIn } from '../fields/values.ts'
import { attributesOf } from '../fields/xml-fields.ts'
import type { File } from '../find/folder.ts'
import { fileOfProvider, resolveFile } from '../find/side-files.ts'
import { attributeOf, placeOf, type XmlElement } from '../syntax/xml.ts'
import { elementsNamed, rulesOn } from '../xml-items.ts'

/** What one `.sitemap` file of several says about its own nodes. */
interface SitemapFile {
  source: File
  /** The files that led here, this one last. */
  chain: File[]
  isLocalised: boolean
  /** Some templates mark the nodes that belong in the menu with `menu="true"`. */
  marksMenuNodes: boolean
}

const hasMenuNode = (element: XmlElement): boolean =>
  attributeOf(element, 'menu') === 'true' || element.children.some(hasMenuNode)

class SitemapReader {
  private readonly context: Context
  private readonly resources: Resources
  private readonly included = new Map<File, XmlElement>()

  constructor(context: Context) {
    this.context = context
    this.resources = new Resources(context)
  }

  readFile(source: File, root: XmlElement, chain: File[], depth: number): Draft[] {
    const file: SitemapFile = {
      source,
      chain: [...chain, source],
      isLocalised: attributeOf(root, 'enablelocalization')?.toLowerCase() !== 'false',
      marksMenuNodes: hasMenuNode(root),
    }
    const nodes = root.name === 'sitemap' ? elementsNamed(root, 'sitemapnode', this.context) : [root]
    const drafts = nodes.flatMap((node) => this.readNode(node, file, nodes.length > 1 ? Math.max(depth, 1) : depth))
    return root.name === 'sitemap' ? under(rulesOn(root, this.context), drafts) : drafts
  }

  private readNode(node: XmlElement, file: SitemapFile, depth: number): Draft[] {
    const { context, resources } = this
    const fields = attributesOf(node, context)
    context.checkDepth(Math.max(depth, file.chain.length), fields.place)
    fields.take('securitytrimmingenabled')
    const [included, provider] = [fields.take('sitemapfile'), fields.take('provider')]
    if (included || provider) {
      const source = included
        ? resolveFile(included, file.source.folder, context.root)
        : fileOfProvider(provider ?? '', context.root)
      if (included && !source)
        context.report.error('missing-file', `The included file ${quote(included)} was not given.`, fields.place)
      const drafts = source
        ? this.include(source, fields, file, depth)
        : provider
          ? providedItems(provider, fields, context)
          : []
      const rules = takeRules(fields)
      if (node.children.some(isSitemap))
        fields.warn('ignored-element', 'The children of a node that includes others are left out.')
      return under(rules, drafts ?? [])
    }
    const key = fields.take('resourcekey')
    const implicit = key && file.isLocalised ? ([file.source.name, key] as [string, string]) : undefined
    const title = resources.localise('title', fields.take('title'), fields, implicit) ?? this.routeTitle(fields)
    const description = resources.localise('description', fields.take('description'), fields, implicit)
    const url = fields.take('url')?.replace(/^#$/, '')
    const values: RouteValues = url ? new Map() : takeOwnValues(fields, context)
    const link = url ? { url } : routeLink({ values }, fields, context)
    const rules = [
      ...this.takeRoles(link.url, fields, depth === 0),
      ...takeRules(fields),
      ...guardsInCode({ url: link.url, values }, fields, context),
    ]
    const item: Item = { title, description, ...link, ...takePresentation(fields) }
    if (file.marksMenuNodes && fields.take('menu') !== 'true' && (!depth || !hasMenuNode(node)))
      item.hiddenIn = ['menu']
    item.data = resources.localiseData(fields, implicit)
    context.item(item, fields.place)
    const children = elementsNamed(node, 'sitemapnode', context).flatMap((child) =>
      this.readNode(child, file, depth + 1),
    )
    if (children.length) item.items = settle(children, context)
    return [{ item, rules }]
  }

  private include(source: File, fields: Fields, { chain }: SitemapFile, depth: number): Draft[] {
    const { sources, report } = this.context
    if (chain.some(({ name, folder }) => name === source.name && folder.identity === source.folder.identity)) {
      const cycle = [...chain, source].map(({ path }) => path).join(' → ')
      report.fail('cycle', `The files include one another in a cycle: ${cycle}.`, fields.place)
    }
    if (!this.included.has(source)) sources.checkItemCount(source)
    const element = this.included.get(source) ?? sources.xml(source)
    this.included.set(source, element)
    // Counted, so that files which only include others cannot multiply without end.
    this.context.item({}, fields.place)
    if (isSitemap(element)) return this.readFile(source, element, chain, depth)
    report.error('not-a-menu', `The included file starts with <${element.tag}>, not <siteMap>.`, placeOf(element))
    return []
  }

  /** Templates whose nodes have no title keep it in a resource named after the route. */
  private routeTitle(fields: Fields): Text | undefined {
    const key = ['area', 'controller', 'action'].map((name) => fields.peek(name) ?? '').join('')
    return key ? this.resources.classNames.map((name) => this.resources.find(name, key)).find(Boolean) : undefined
  }

  /** With a `web.config`, `roles` only widens what its rules allow. Without one it is left to restrict. */
  private takeRoles(url: string | undefined, fields: Fields, isRoot: boolean): Access[] {
    const { config } = this.context
    const path = pathWithin(url, this.context)
    const lists = path === undefined ? undefined : rulesForPath(path, this.context)
    const roles = namesIn(fields.peek('roles') ?? '')
    if (!roles || !config.governs(lists?.flat())) return []
    if (!lists) {
      const needsRoles = config.isTrimming && !isRoot && !roles.length
      return needsRoles
        ? [hide(fields, 'With security trimming on, a group or an outside link needs "roles", such as roles="*".')]
        : []
    }
    // Only ASP.NET's own attribute widens. One that import.json names as roles restricts.
    const isOwn = fields.nameOf('roles').toLowerCase() === 'roles'
    const own = isOwn && fields.take('roles') ? roles : []
    const widening = { allows: true, everyone: own.includes('*'), roles: own.filter((role) => role !== '?') }
    const rules = lists.map((lines) => accessByRules([widening, ...lines], fields))
    if (own.length && !widening.everyone && !rules.some(({ roles, enabled }) => roles || enabled === false)) {
      fields.warn(
        'roles-do-not-hide',
        `As in ASP.NET, roles="${roles}" hides nothing here: web.config lets others open the page.`,
      )
    }
    return rules
  }
}

const isSitemap = ({ name }: XmlElement): boolean => name === 'sitemap' || name === 'sitemapnode'

export const webSitemap: Format = {
  name: 'Web.sitemap',
  read({ xml, source }, context) {
    if (!xml || !isSitemap(xml) || (xml.name === 'sitemap' && !xml.children.some(isSitemap))) return undefined
    return menuFromRoots(new SitemapReader(context).readFile(source, xml, [], 0), context)
  },
}
