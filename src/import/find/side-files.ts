// The files that a definition uses, and that are therefore no menus of their own.
import { appendToList } from '../../menu/lists.ts'
import { fieldKey } from '../fields/names.ts'
import { applicationOf, configOf, isCertainRoot, walk } from './application.ts'
import { type File, type Folder, once } from './folder.ts'
import { glanceAt, isSiteMap, kindOf, MAY_BE_MENU, matchesIn, USUAL_NAME } from './glance.ts'
import { LANGUAGE_FILE, OUTSIDE_FILE } from './outside.ts'

/** The folder that `~/` means. */
export const rootOf = (definition: File): Folder => applicationOf(definition) ?? definition.folder

/** What a path in a definition or a `web.config` names. `~/` and `/` start at the root. */
export const resolveFile = (path: string, from: Folder, root: Folder): File | undefined =>
  /^[~/\\]/.test(path) ? root.file(path.replace(/^~/, '')) : from.file(path)

/** The import.json beside a definition, or else the nearest above it in its application. */
export function settingsOf(definition: File): File | undefined {
  const { ancestry } = definition.folder
  const reach = definition.isGiven ? ancestry : ancestry.slice(0, ancestry.indexOf(rootOf(definition)) + 1)
  return reach.flatMap((folder) => folder.file('import.json') ?? [])[0]
}

const settingsText = once((file: File): string => glanceAt(file))

function namedInSettings(settings: File | undefined, pattern: RegExp): File[] {
  const names = settings ? matchesIn(pattern.exec(settingsText(settings))?.[1] ?? '', /:\s*"([^"]+)"/g) : []
  return names.flatMap((name) => settings?.folder.file(name) ?? [])
}

export const statedDefinition = (folder: Folder): File | undefined =>
  namedInSettings(folder.file('import.json'), /"definition"(\s*:\s*"[^"]*")/)[0]

export interface Provider {
  name: string
  /** As written. */
  path: string
  isTrimming: boolean
}

const attribute = (tag: string, name: string): string =>
  new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`, 'is').exec(tag)?.[2]?.trim() ?? ''

/** The site maps that an application's web.config names, its default first. */
export const providersOf = once((root: Folder): Provider[] => {
  const outside = matchesIn(configOf(root), /<(?:siteMap|appSettings)\s[^>]*(?:configSource|file)\s*=\s*["']([^"']+)/gi)
  const config = [configOf(root), ...outside.flatMap((path) => root.filesAt(path).map((file) => glanceAt(file)))].join(
    '',
  )
  const defaultName = attribute(/<siteMap\s[^>]*/i.exec(config)?.[0] ?? '', 'defaultProvider').toLowerCase()
  const isDefault = ({ name }: Provider): number => Number(name === defaultName)
  return matchesIn(config, /(<add\s[^>]*)/gi)
    .map((tag) => ({
      name: attribute(tag, 'name').toLowerCase(),
      path: attribute(tag, /_SiteMapFileName$/i.test(attribute(tag, 'key')) ? 'value' : 'siteMapFile'),
      isTrimming: /^true$/i.test(attribute(tag, 'securityTrimmingEnabled')),
    }))
    .filter(({ path }) => path)
    .sort((one, other) => isDefault(other) - isDefault(one))
})

/** The site map of the provider with this name. */
export function fileOfProvider(name: string, root: Folder): File | undefined {
  const path = providersOf(root).find((provider) => provider.name === name.toLowerCase())?.path
  return path ? resolveFile(path, root, root) : undefined
}

const includesIn = once((file: File): { paths: string[]; providers: string[] } => {
  const text = isSiteMap(file) ? glanceAt(file) : ''
  return {
    paths: matchesIn(text, /\ssiteMapFile\s*=\s*["']\s*([^"']+)/gi),
    providers: matchesIn(text, /\sprovider\s*=\s*["']\s*([^"']+)/gi),
  }
})

/** The site maps that a definition includes, at any depth, the tables that fill its dynamic nodes, and its other languages. */
export const partsOf = once((definition: File): File[] => {
  const root = rootOf(definition)
  const files = new Set([definition])
  for (const file of files) {
    const { paths, providers } = includesIn(file)
    const found = [
      ...paths.map((path) => resolveFile(path, file.folder, root)),
      ...providers.map((name) => fileOfProvider(name, root)),
    ]
    for (const part of found) if (part) files.add(part)
  }
  const tables = namedInSettings(settingsOf(definition), /"providers"\s*:\s*\{([^}]*)/)
  const languages = LANGUAGE_FILE.test(definition.name)
    ? definition.folder.files.filter(({ name }) => LANGUAGE_FILE.test(name))
    : []
  return [...files, ...tables, ...languages].filter((file) => file !== definition)
})

/** Those that no other includes. Files that include one another leave none over, and importing one of them says so. */
export function withoutParts(definitions: File[]): File[] {
  const parts = new Set(definitions.flatMap(partsOf))
  const wholes = definitions.filter((file) => !parts.has(file))
  const reached = new Set([...wholes, ...wholes.flatMap(partsOf)])
  for (const file of definitions) {
    if (reached.has(file)) continue
    wholes.push(file)
    for (const part of partsOf(file)) reached.add(part)
  }
  return wholes
}

export interface SideTables {
  joins: File[]
  roles: File[]
  /** Tables of ids and names, of which one may list the roles. */
  names: File[]
  /** Those that speak of access, and are no table that is understood. */
  unknown: File[]
}

const namesAccess = ({ name }: File): boolean =>
  /\.(xml|json|jsonl|ndjson|csv|tsv|txt|xlsx?)$/i.test(name) &&
  /role|permission|(?<!copy)rights|privilege|(menu|page|nav)\W?_?(access|acl|auth)/i.test(name)

/** A table of users' roles says nothing of a menu. */
const isAboutUsers = (file: File): boolean =>
  /user|account/.test(fieldKey(glanceAt(file, 200))) && !/menu/i.test(file.name)

export function sideTablesAmong(files: File[]): SideTables {
  const readable = files.filter(
    (file) =>
      file.name.toLowerCase() !== 'import.json' &&
      (file.isGiven || MAY_BE_MENU.test(file.name) || /\.sql$/i.test(file.name) || namesAccess(file)),
  )
  const ofKind = (kind: string): File[] => readable.filter((file) => kindOf(file) === kind)
  const [joins, roles] = [ofKind('join'), ofKind('roles')]
  const unknown = [...ofKind('other'), ...ofKind('names')].filter((file) => namesAccess(file) && !isAboutUsers(file))
  return { joins, roles, names: joins.length ? ofKind('names').filter((file) => !unknown.includes(file)) : [], unknown }
}

export const sideTablesIn = once((folder: Folder): SideTables => sideTablesAmong(folder.files))

const sideTableSet = once((folder: Folder): Set<File> => new Set(Object.values(sideTablesIn(folder)).flat()))

const NEVER_A_MENU =
  /^[.~#]|^(import|package(-lock)?|tsconfig.*|appsettings.*|launchsettings|libman|bundleconfig)\.json$|^(robots|readme|licen[cs]e)\.txt$|\.(resx|cs|vb|asax|csproj|vbproj|sln)$/i

/** Whether a file could be a definition, as far as it and the tables beside it can tell. */
export function mayBeDefinition(file: File): boolean {
  if (NEVER_A_MENU.test(file.name)) return false
  if (OUTSIDE_FILE.test(file.name) && !file.isGiven) {
    // Beside a menu of the same name, it is what that was made from or into.
    const stem = file.name.replace(/\w+$/, '')
    if (['json', 'xml', 'csv', 'sitemap'].some((ending) => file.folder.file(stem + ending))) return false
    return (
      kindOf(file) === 'menu' ||
      (USUAL_NAME.test(file.name) && kindOf(file) === 'other' && !/\.html?$/i.test(file.name))
    )
  }
  if (!(file.isGiven || MAY_BE_MENU.test(file.name))) return false
  if (/\.config$|^sitemap\.xml$/i.test(file.name)) return isSiteMap(file)
  return (
    !sideTableSet(file.folder).has(file) && !(/role/i.test(file.name) && isAboutUsers(file) && kindOf(file) === 'other')
  )
}

/** The folders of an application or a folder menu, without those of the applications and menus inside it. */
export const foldersUnder = once((root: Folder): Folder[] => {
  const own = root.files.filter(isSiteMap)
  const parts = new Set(own.flatMap(partsOf))
  const isApplication = own.some(applicationOf) || !own.length
  const isOtherMenu = (folder: Folder): boolean =>
    !isApplication && folder.parent === root && folder.files.some((file) => isSiteMap(file) && !parts.has(file))
  return walk(root, (folder) => !isCertainRoot(folder) && !isOtherMenu(folder))
})

/** The `.resx` files under a root, by the first word of their name in lower case. */
export const resourcesUnder = once((root: Folder): Map<string, File[]> => {
  const byWord = new Map<string, File[]>()
  for (const file of foldersUnder(root).flatMap(({ files }) => files)) {
    if (/\.resx$/i.test(file.name)) appendToList(byWord, file.name.toLowerCase().split('.')[0] ?? '', file)
  }
  return byWord
})

export const hasRulesUnder = once((root: Folder): boolean =>
  foldersUnder(root).some((folder) =>
    /<(allow|deny)\s|accessType\s*=|<authorization\s+configSource/i.test(configOf(folder)),
  ),
)

/** Whether anything lies with a definition that could be a part of it. */
export const hasSideFiles = (definition: File): boolean =>
  foldersUnder(definition.folder).some(({ files }) =>
    files.some((file) => file !== definition && (MAY_BE_MENU.test(file.name) || /\.resx$/i.test(file.name))),
  )
