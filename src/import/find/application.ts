// Where an ASP.NET application begins and ends.
import { type File, type Folder, once } from './folder.ts'
import { glanceAt, isSiteMap, matchesIn } from './glance.ts'

export const PROJECT_FILE = /\.(cs|vb)proj$/i

// ASP.NET allows these only in an application's own web.config.
const ROOT_SECTION =
  /<(authentication|siteMap|roleManager|membership|sessionState|machineKey|runtime|system\.codedom|aspNetCore)[\s>/]|targetFramework\s*=/i
// IIS has an `authentication` of its own, which a folder may set.
const IIS_SECURITY = /<security[\s>].*?<\/security>/gis

export const configOf = once((folder: Folder): string =>
  folder
    .filesAt('web.config')
    .map((file) => glanceAt(file))
    .join(''),
)

const hasFile = (folder: Folder, name: RegExp): boolean => folder.files.some((file) => name.test(file.name))

/** Whether it holds an application's source, and not just the files of a menu. */
export const isProject = once(
  (folder: Folder): boolean =>
    hasFile(folder, /^global\.asax/i) ||
    folder.files.some(
      (file) => PROJECT_FILE.test(file.name) && (folder.file('web.config') || /Sdk\.Web/.test(glanceAt(file))),
    ),
)

export const isCertainRoot = once(
  (folder: Folder): boolean => isProject(folder) || ROOT_SECTION.test(configOf(folder).replace(IIS_SECURITY, '')),
)

const hasCodeFolder = (folder: Folder): boolean =>
  !/^areas$/i.test(folder.parent?.name ?? '') &&
  (['App_Start', 'App_Code'].some((name) => folder.folder(name)) ||
    (folder.folder('Controllers')?.files.some(({ name }) => /\.(cs|vb)$/i.test(name)) ?? false) ||
    (folder.folder('App_Data')?.files.some(isSiteMap) ?? false) ||
    hasFile(folder, /^(program|startup)\.cs$/i))

/** A `web.config` alone may be an application's or only a folder's. */
export const mayBeRoot = once(
  (folder: Folder): boolean => isCertainRoot(folder) || Boolean(folder.file('web.config')) || hasCodeFolder(folder),
)

/** Whether something says that a definition's links start at this folder. */
function claims(folder: Folder, definition: File): boolean {
  if (hasCodeFolder(folder) || /<authorization/i.test(configOf(folder))) return true
  const firstSegments = new Set(matchesIn(glanceAt(definition), /["'>,;\t]\s*~?[/\\]*([^"'<>,;\t\n/\\]+)[/\\]/g))
  return [...firstSegments].some((name) => name !== '..' && name !== '.' && folder.folder(name))
}

const endsSearch = (folder: Folder): boolean => folder.findAll('.git').length > 0 || hasFile(folder, /\.slnx?$/i)

/** The folders from this one upward that may be its application's root, the nearest first. */
export const possibleRoots = once((folder: Folder): Folder[] => {
  const above = folder.parent && !isCertainRoot(folder) && !endsSearch(folder) ? possibleRoots(folder.parent) : []
  return mayBeRoot(folder) ? [folder, ...above] : above
})

/** The root of the application that a definition is in; nothing when it is in none. */
export const applicationOf = once((definition: File): Folder | undefined => {
  const { ancestry } = definition.folder
  // Fingerpost's own folder of menus may lie inside an application without being a part of it.
  const shelf = ancestry.findIndex(({ name }) => name === 'menus')
  const all = possibleRoots(definition.folder)
  const inside = all.filter((root) => ancestry.indexOf(root) <= shelf)
  const isShelved =
    shelf >= 0 && (!isSiteMap(definition) || inside.some((root) => root.parent === ancestry[shelf] && configOf(root)))
  const roots = isShelved ? inside : all
  const outermost = roots.at(-1)
  if (roots.length < 2 || (outermost && isCertainRoot(outermost))) return outermost
  return roots.findLast((root) => claims(root, definition)) ?? roots[0]
})

/** Whether a folder holds tools, packages or copies that a build made. Only its name never says so, as pages may have it. */
function isForeign(folder: Folder, start: Folder): boolean {
  const { name, parent } = folder
  if (/^([.#]|node_modules$|bower_components$)/.test(name) || !parent) return true
  if (/^(bin|obj)$/i.test(name)) return parent === start || mayBeRoot(parent) || hasFile(parent, PROJECT_FILE)
  return /^packages$/i.test(name) && folder.folders.some((inner) => /\.\d+\.\d+/.test(inner.name))
}

export const subfoldersOf = (folder: Folder): Folder[] => folder.folders.filter((inner) => !isForeign(inner, folder))

/** A folder and those below it, the nearest first. `enters` may keep the walk out of one. */
export function walk(start: Folder, enters: (folder: Folder) => boolean = () => true): Folder[] {
  const folders = [start]
  const seen = new Set([start.identity])
  for (const { folders: inside } of folders) {
    for (const folder of inside) {
      if (seen.has(folder.identity) || isForeign(folder, start) || !enters(folder)) continue
      seen.add(folder.identity)
      folders.push(folder)
    }
  }
  return folders
}
