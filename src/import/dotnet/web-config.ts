import { quote } from '../../menu/error.ts'
import type { Access } from '../../menu/model.ts'
import { isPageUrl, pathKey, splitUrl } from '../../menu/url.ts'
import { expressRules, hide, type Rule } from '../access.ts'
import { type Context, placeOf } from '../context.ts'
import { type Fields, splitList } from '../fields.ts'
import { resolveLink } from '../links.ts'
import { cleanPath, fileNameOf, folderOf } from '../sources.ts'
import { attributeOf, childrenNamed, findAll, type XmlElement } from '../syntax/xml.ts'

/** A rule, or in its place the reason why it cannot be followed. */
type Line = Rule & { obstacle?: string }

/** The `authorization` rules of a definition's `web.config` files. Nothing else of them is kept. */
export class WebConfig {
  /** Whether a provider has `securityTrimmingEnabled`. */
  isTrimming = false
  /** Whether the application's own web.config is among them, and not just a folder's. */
  private hasRoot = false
  /** Rules by the path key that they cover, those of the deepest file first. */
  private readonly scopes = new Map<string, Line[]>()
  private readonly context: Context

  constructor(context: Context) {
    this.context = context
    const files = context.sources.paths.filter((path) => /^web\.config$/i.test(fileNameOf(path)))
    for (const file of files.sort((one, other) => other.length - one.length)) this.read(file)
  }

  get hasRules(): boolean {
    return this.scopes.size > 0
  }

  /** Whether these files are known to be all that guards a link, so that `roles` need not. */
  governs(lines: Line[] | undefined): boolean {
    return this.isTrimming || (this.hasRoot && this.hasRules) || Boolean(lines?.length)
  }

  /** The rules for a link, nearest first. Nothing for a link outside the application. */
  rulesFor(url: string | undefined): Line[] | undefined {
    const { base } = this.context.settings
    const link = url ? resolveLink(url, base) : undefined
    if (typeof link !== 'string' || !isPageUrl(link)) return undefined
    const [target, root] = [splitUrl(link), splitUrl(resolveLink('~', base) as string)]
    const [key, rootKey] = [pathKey(target.path), pathKey(root.path)]
    if (target.origin !== root.origin || !`${key}/`.startsWith(`${rootKey}/`)) return undefined
    const inside = key.slice(rootKey.length)
    // A folder's link is served by its default document.
    const lines = [...(this.scopes.get(`${inside}/default.aspx`) ?? [])]
    for (let scope = inside; ; scope = scope.slice(0, scope.lastIndexOf('/'))) {
      lines.push(...(this.scopes.get(scope) ?? []))
      if (!scope) return lines
    }
  }

  private read(file: string): void {
    const { root, sources } = this.context
    const configuration = sources.xml(file)
    const folder = folderOf(file).toLowerCase().startsWith(root.toLowerCase()) ? folderOf(file).slice(root.length) : ''
    if (!folder) this.hasRoot = true
    const isTrimming = (element: XmlElement): boolean =>
      attributeOf(element, 'securitytrimmingenabled')?.toLowerCase() === 'true'
    if (!folder && findAll(configuration, isTrimming).length) this.isTrimming = true
    for (const section of [...childrenNamed(configuration, 'location'), configuration]) {
      const path = section === configuration ? '' : (attributeOf(section, 'path') ?? '')
      const scope = pathKey(`/${cleanPath(`${folder}/${path.replace(/^~/, '')}`)}`)
      const blocks = (...names: string[]): XmlElement[] =>
        names.reduce((found, name) => found.flatMap((element) => childrenNamed(element, name)), [section])
      const lines = [
        ...blocks('system.webserver', 'security', 'authorization').flatMap((block) => this.iisRules(block)),
        ...blocks('system.web', 'authorization').flatMap((block) => this.aspNetRules(block)),
      ]
      if (lines.length) this.scopes.set(scope, [...(this.scopes.get(scope) ?? []), ...lines])
    }
  }

  private aspNetRules(block: XmlElement): Line[] {
    const source = attributeOf(block, 'configsource')
    const file = source && this.context.sources.find(folderOf(block.file) + source)
    if (source && !file) return [{ allows: false, obstacle: `The rules in ${quote(source)} were not given.` }]
    const { children } = file ? this.context.sources.xml(file) : block
    return children.flatMap((rule) =>
      ['allow', 'deny'].includes(rule.name) ? this.line(rule, rule.name === 'allow') : [],
    )
  }

  // IIS tries its deny rules first, and its allow rules matter once the inherited one for everyone is gone.
  private iisRules(block: XmlElement): Line[] {
    const added = childrenNamed(block, 'add').flatMap((rule) =>
      this.line(rule, /^allow$/i.test(attributeOf(rule, 'accesstype') ?? '')),
    )
    const isClosed = block.children.some(
      (rule) => rule.name === 'clear' || (rule.name === 'remove' && attributeOf(rule, 'users') === '*'),
    )
    const allowed = isClosed ? [...added.filter((line) => line.allows), { allows: false, everyone: true }] : []
    return [...added.filter((line) => !line.allows), ...allowed]
  }

  private line(rule: XmlElement, allows: boolean): Line[] {
    const verbs = splitList(attributeOf(rule, 'verbs')?.toUpperCase())
    if (verbs.length && !verbs.includes('GET') && !verbs.includes('*')) return []
    const users = splitList(attributeOf(rule, 'users'))
    const line = {
      allows,
      everyone: users.includes('*'),
      anonymous: users.includes('?'),
      roles: splitList(attributeOf(rule, 'roles')),
    }
    if (line.everyone || users.every((user) => user === '?')) return [line]
    if (!allows) return [{ ...line, obstacle: `${rule.file} denies users by name, and a menu knows only roles.` }]
    this.context.report.warn(
      'named-users',
      'Users allowed by name do not see these pages, since a menu knows only roles.',
      placeOf(rule),
    )
    return [line]
  }
}

/** Who passes a rule list. One that cannot be expressed hides the item. */
export function accessByRules(lines: Line[], fields: Fields): Access {
  const last = lines.findIndex((line) => line.everyone)
  const obstacle = lines.slice(0, last < 0 ? undefined : last).find((line) => line.obstacle)?.obstacle
  const access = obstacle ? undefined : expressRules(lines)
  if (access?.enabled === false) return hide(fields, 'The rules in web.config let no role see this page.')
  return access ?? hide(fields, obstacle ?? 'The rules in web.config for this page cannot be expressed as roles.')
}
