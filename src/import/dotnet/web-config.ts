import { quote } from '../../menu/error.ts'
import { decode, splitPath, toPathKey } from '../../menu/links/url.ts'
import type { Access } from '../../menu/model.ts'
import { expressRules, hide, type Rule } from '../access.ts'
import type { Fields } from '../fields/fields.ts'
import { splitList } from '../fields/values.ts'
import { configOf } from '../find/application.ts'
import { type File, Folder, segmentsOfPath } from '../find/folder.ts'
import { hasRulesUnder, providersOf, resolveFile } from '../find/side-files.ts'
import type { Report } from '../report.ts'
import type { Sources } from '../sources.ts'
import { attributeOf, childrenNamed, placeOf, type XmlElement } from '../syntax/xml.ts'

/** A rule, or in its place the reason why it cannot be followed. */
export type Line = Rule & { obstacle?: string }

/** One file's rules, by the path key that they cover from its folder. */
type Scopes = Map<string, Line[]>

const descend = (start: XmlElement, ...names: string[]): XmlElement[] =>
  names.reduce((found, name) => found.flatMap((element) => childrenNamed(element, name)), [start])

/** The `authorization` rules of an application's `web.config` files, each read when a link leads to it. */
export class WebConfig {
  /** Whether the definition's provider has `securityTrimmingEnabled`. */
  readonly isTrimming: boolean
  private readonly files = new Map<File, Scopes>()
  private readonly mappings: XmlElement[]
  private readonly root: Folder
  private readonly sources: Sources
  private readonly report: Report

  constructor(definition: File, root: Folder, sources: Sources, report: Report) {
    this.root = root
    this.sources = sources
    this.report = report
    const [config] = root.filesAt('web.config')
    if (config) this.scopesOf(config)
    this.mappings = config ? descend(sources.xml(config), 'system.web', 'urlmappings', 'add') : []
    const providers = providersOf(root).map((provider) => ({
      ...provider,
      file: resolveFile(provider.path, root, root),
    }))
    const own = providers.find(({ file }) => file === definition)
    this.isTrimming = own?.isTrimming ?? /securityTrimmingEnabled(\s*|"\s+value)=\s*["']true/i.test(configOf(root))
    for (const { path, file } of own || definition.isGiven ? [] : providers) {
      if (!file)
        report.warn('missing-file', `The site map ${quote(path)} that this file names is not there.`, {
          file: config?.path,
        })
    }
  }

  /** Whether these files are known to be all that guards a link, so that `roles` need not. */
  governs(lines: Line[] | undefined): boolean {
    return this.isTrimming || Boolean(lines?.length) || (configOf(this.root) !== '' && hasRulesUnder(this.root))
  }

  /** The paths whose rules count for one: where `urlMappings` sends it, or itself and a friendly URL's page. */
  servedBy(path: string): string[] {
    const pathIn = (mapping: XmlElement, name: string): string =>
      toPathKey(attributeOf(mapping, name)?.replace(/^~|\?.*/g, '') ?? '')
    const mapping = this.mappings.find((one) => pathIn(one, 'url') === toPathKey(path))
    if (mapping) return [pathIn(mapping, 'mappedurl')]
    const segments = path.includes('.') ? [] : splitPath(path)
    const pages = segments.slice(1).map((_, at) => `${segments.slice(0, at + 1).join('/')}.aspx`)
    const page = pages.findLast((one) => this.root.filesAt(decode(one)).length)
    return page ? [path, `/${page}`] : [path]
  }

  /** The rules for a path from the application's root, nearest first. */
  rulesFor(path: string): Line[] {
    const segments = splitPath(path).map(decode)
    const scopes: [prefix: string, scopes: Scopes][] = []
    let folders = [this.root]
    for (let depth = 0; folders.length; depth++) {
      const prefix = toPathKey(`/${segments.slice(0, depth).join('/')}`)
      for (const file of folders.flatMap((folder) => folder.filesAt('web.config')))
        scopes.unshift([prefix, this.scopesOf(file)])
      const name = segments[depth]
      folders =
        name && name !== '..'
          ? folders.flatMap((folder) => folder.findAll(name).filter((entry) => entry instanceof Folder))
          : []
    }
    const key = toPathKey(path)
    const above = key.split('/').map((_, at, all) => all.slice(0, all.length - at).join('/'))
    // A folder's link is served by its default document, and one without an extension by its page.
    return [`${key}/default.aspx`, `${key}.aspx`, ...above].flatMap((scope) =>
      scopes.flatMap(([prefix, own]) => (scope.startsWith(prefix) ? (own.get(scope.slice(prefix.length)) ?? []) : [])),
    )
  }

  private scopesOf(file: File): Scopes {
    let scopes = this.files.get(file)
    if (scopes) return scopes
    scopes = new Map()
    const configuration = this.sources.xml(file)
    for (const section of [...childrenNamed(configuration, 'location'), configuration]) {
      const path = section === configuration ? '' : (attributeOf(section, 'path') ?? '')
      const scope = toPathKey(`/${segmentsOfPath(path.replace(/^~/, '')).join('/')}`)
      const lines = [
        ...descend(section, 'system.webserver', 'security', 'authorization').flatMap((block) =>
          this.within(block, file, this.iisRules),
        ),
        ...descend(section, 'system.web', 'authorization').flatMap((block) =>
          this.within(block, file, this.aspNetRules),
        ),
      ]
      scopes.set(scope, [...(scopes.get(scope) ?? []), ...lines])
    }
    this.files.set(file, scopes)
    return scopes
  }

  /** A block's rules, which `configSource` may keep in another file. */
  private within(block: XmlElement, file: File, read: (block: XmlElement) => Line[]): Line[] {
    const source = attributeOf(block, 'configsource')
    const other = source && file.folder.file(source)
    if (source && !other) return [{ allows: false, obstacle: `The rules in ${quote(source)} were not given.` }]
    return read.call(this, other ? this.sources.xml(other) : block)
  }

  private aspNetRules({ children }: XmlElement): Line[] {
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
    this.report.warn(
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
