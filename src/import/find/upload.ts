import { applicationOf, configOf, walk } from './application.ts'
import type { File, SourceFile } from './folder.ts'
import { glanceAt, isSiteMap, kindOf, matchesIn } from './glance.ts'
import { partsOf, resourcesUnder, rootOf, settingsOf, sideTablesIn } from './side-files.ts'

/** The resources that some site maps can name. One whose nodes have routes and no titles may use any. */
function resourcesFor(siteMaps: File[], all: Map<string, File[]>): File[] {
  const text = siteMaps.map((file) => `${file.name} ${glanceAt(file)}`).join(' ')
  if (/<siteMapNode(?![^>]*\stitle\s*=)[^>]*\s(controller|area)\s*=/i.test(text)) return [...all.values()].flat()
  const words = [
    'web',
    'menuresources',
    ...siteMaps.map(({ name }) => name),
    ...matchesIn(text, /\$resources\s*:([^,"']*)/gi),
  ]
  return [...new Set(words.flatMap((word) => word.trim().toLowerCase().split('.')))].flatMap(
    (word) => all.get(word) ?? [],
  )
}

/** What a Worker needs of a folder to read one definition, which comes first. Source code is never among it. */
export function filesToUpload(definition: File): SourceFile[] {
  const root = rootOf(definition)
  const parts = [definition, ...partsOf(definition)]
  const configs = walk(root).flatMap((folder) => {
    const outside = matchesIn(configOf(folder), /<(?:authorization|siteMap)\s[^>]*configSource\s*=\s*["']([^"']+)/gi)
    return ['web.config', ...outside].flatMap((path) => folder.filesAt(path))
  })
  const tables = parts.flatMap((part) => (isSiteMap(part) ? [] : Object.values(sideTablesIn(part.folder)).flat()))
  const resources = isSiteMap(definition) ? resourcesFor(parts.filter(isSiteMap), resourcesUnder(root)) : []
  const sides = kindOf(definition) === 'document' ? [] : [...parts, ...configs, ...tables, ...resources]
  const settings = settingsOf(definition) ?? []
  const files = [...new Set([definition, sides, settings].flat())].map(({ path, bytes }) => ({ path, bytes: bytes() }))
  if (!applicationOf(definition)) return files
  // An empty file marks the root, since what showed it here may be code.
  const folders = root.ancestry.reverse().map(({ name }) => name)
  return [...files, { path: [...folders, 'Global.asax'].filter(Boolean).join('/'), bytes: new Uint8Array() }]
}
