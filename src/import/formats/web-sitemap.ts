import { quote } from '../../menu/error.ts'
import type { Access, Item, Text } from '../../menu/model.ts'
import { type Draft, hide, menuFromRoots, settle, takeAccess, under } from '../access.ts'
import { type Context, type Format, placeOf } from '../context.ts'
import { providedItems } from '../dotnet/providers.ts'
import { Resources } from '../dotnet/resources.ts'
import { takeRouteLink } from '../dotnet/routes.ts'
import { accessByRules, WebConfig } from '../dotnet/web-config.ts'
import { Fields, splitList } from '../fields.ts'
import { fileNameOf, folderOf } from '../sources.ts'
import { attributeOf, type XmlElement } from '../syntax/xml.ts'
import { takePresentation } from '../usual-names.ts'
import { elementsNamed, rulesOn } from '../xml-items.ts'

/** What one `.sitemap` file of several says about its own nodes. */
interface SitemapFile {
  /** The files that led here, this one last. */
  chain: string[]
  isLocalised: boolean
  /** Some templates mark the nodes that belong in the menu with `menu="true"`. */
  marksMenuNodes: boolean
}

const hasMenuNode = (element: XmlElement): boolean =>
  attributeOf(element, 'menu') === 'true' || element.children.some(hasMenuNode)

class SitemapReader {
  private readonly context: Context
  private readonly resources: Resources
  private readonly config: WebConfig
  private readonly included = new Map<string, XmlElement>()

  constructor(context: Context) {
    this.context = context
    this.resources = new Resources(context)
    this.config = new WebConfig(context)
  }

  readFile(root: XmlElement, chain: string[], depth: number): Draft[] {
    const file: SitemapFile = {
      chain: [...chain, root.file],
      isLocalised: attributeOf(root, 'enablelocalization')?.toLowerCase() !== 'false',
      marksMenuNodes: hasMenuNode(root),
    }
    const nodes = root.name === 'sitemap' ? elementsNamed(root, 'sitemapnode', this.context) : [root]
    const drafts = nodes.flatMap((node) => this.readNode(node, file, nodes.length > 1 ? Math.max(depth, 1) : depth))
    return root.name === 'sitemap' ? under(rulesOn(root, this.context), drafts) : drafts
  }

  private readNode(node: XmlElement, file: SitemapFile, depth: number): Draft[] {
    const { context, resources } = this
    const fields = new Fields(node.attributes, placeOf(node), context.report)
    context.checkDepth(Math.max(depth, file.chain.length), fields.place)
    fields.take('securitytrimmingenabled')
    const [included, provider] = [fields.take('sitemapfile'), fields.take('provider')]
    if (included || provider) {
      const drafts = included
        ? this.include(included, fields, file, depth)
        : providedItems(provider ?? '', fields, context)
      const rules = takeAccess(fields)
      if (node.children.length)
        fields.warn('ignored-element', 'The children of a node that includes others are left out.')
      return under(rules, drafts ?? [])
    }
    const key = fields.take('resourcekey')
    const implicit = key && file.isLocalised ? ([fileNameOf(node.file), key] as [string, string]) : undefined
    const title = resources.localise('title', fields.take('title'), fields, implicit) ?? this.routeTitle(fields)
    const description = resources.localise('description', fields.take('description'), fields, implicit)
    const url = fields.take('url')?.replace(/^#$/, '')
    const link = url ? { url } : takeRouteLink(fields, context)
    const rules = [...this.takeRoles(link.url, fields, depth === 0), ...takeAccess(fields)]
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

  private include(path: string, fields: Fields, { chain }: SitemapFile, depth: number): Draft[] {
    const { sources, report, root } = this.context
    const folder = /^[~/\\]/.test(path) ? root : folderOf(chain.at(-1) ?? '')
    const file = sources.find(folder + path.replace(/^~/, ''))
    if (!file) report.error('missing-file', `The included file ${quote(path)} was not given.`, fields.place)
    else if (chain.includes(file)) {
      report.fail('cycle', `The files include one another in a cycle: ${[...chain, file].join(' → ')}.`, fields.place)
    } else {
      const element = this.included.get(file) ?? sources.xml(file)
      this.included.set(file, element)
      // Counted, so that files which only include others cannot multiply without end.
      this.context.item({}, fields.place)
      if (isSitemap(element)) return this.readFile(element, chain, depth)
      report.error('not-a-menu', `The included file starts with <${element.tag}>, not <siteMap>.`, placeOf(element))
    }
    return []
  }

  /** Templates whose nodes have no title keep it in a resource named after the route. */
  private routeTitle(fields: Fields): Text | undefined {
    const key = ['area', 'controller', 'action'].map((name) => fields.peek(name) ?? '').join('')
    return key ? this.resources.classNames.map((name) => this.resources.find(name, key)).find(Boolean) : undefined
  }

  /** With a `web.config`, `roles` only widens what its rules allow. Without one it is left to restrict. */
  private takeRoles(url: string | undefined, fields: Fields, isRoot: boolean): Access[] {
    const lines = this.config.hasRules || this.config.isTrimming ? this.config.rulesFor(url) : undefined
    if (!this.config.governs(lines)) return []
    if (!lines) {
      const needsRoles = this.config.isTrimming && !isRoot && !fields.peek('roles')
      return needsRoles
        ? [hide(fields, 'With security trimming on, a group or an outside link needs "roles", such as roles="*".')]
        : []
    }
    const roles = splitList(fields.take('roles'))
    const widening = { allows: true, everyone: roles.includes('*'), roles: roles.filter((role) => role !== '?') }
    const access = accessByRules([widening, ...lines], fields)
    if (roles.length && !widening.everyone && !access.roles && access.enabled !== false) {
      fields.warn(
        'roles-do-not-hide',
        `As in ASP.NET, roles="${roles}" hides nothing here: web.config lets others open the page.`,
      )
    }
    return [access]
  }
}

const isSitemap = ({ name }: XmlElement): boolean => name === 'sitemap' || name === 'sitemapnode'

export const webSitemap: Format = {
  name: 'Web.sitemap',
  read({ xml }, context) {
    if (!xml || !isSitemap(xml) || (xml.name === 'sitemap' && !xml.children.some(isSitemap))) return undefined
    return menuFromRoots(new SitemapReader(context).readFile(xml, [], 0), context)
  },
}
