// Which files are menus, and what each is called. The command, the editor and an upload all ask here.
import { applicationOf, isProject, mayBeRoot, possibleRoots, subfoldersOf, walk } from './application.ts'
import type { File, Folder } from './folder.ts'
import { isSiteMap, kindOf, resemblesMenu, USUAL_NAME } from './glance.ts'
import { OUTSIDE_FILE } from './outside.ts'
import { mayBeDefinition, partsOf, providersOf, resolveFile, statedDefinition, withoutParts } from './side-files.ts'

export interface FoundMenu {
  name: string
  definition: File
}

export const toMenuName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z0-9_-]+/g, '-')
    .slice(0, 64) || 'menu'

const stemOf = ({ name }: File): string => name.replace(/(?<=.)\.[^.]+$/, '')

export const menuOfFile = (definition: File): FoundMenu => ({ name: toMenuName(stemOf(definition)), definition })

const rankOf = (file: File): number =>
  (USUAL_NAME.test(file.name) ? 0 : isSiteMap(file) ? 1 : resemblesMenu(file) ? 2 : /\.txt$/i.test(file.name) ? 6 : 5) +
  (OUTSIDE_FILE.test(file.name) ? 2.5 : 0)

const likeliestFirst = (files: File[]): File[] => files.toSorted((one, other) => rankOf(one) - rankOf(other))

const isNamedMenu = (file: File): boolean => /menu|nav/i.test(`${file.folder.name}/${file.name}`)

const definitionsIn = (folders: Folder[]): File[] => folders.flatMap(({ files }) => files.filter(mayBeDefinition))

/** An application's definitions, its default first. Only where it has no site map do other menu files count. */
function definitionsOfApplication(root: Folder): File[] {
  const stated = statedDefinition(root)
  if (stated) return [stated]
  const folders = walk(root)
  const named = providersOf(root).flatMap(({ path }) => resolveFile(path, root, root) ?? [])
  const siteMaps = folders.flatMap(({ files }) => files.filter((file) => isSiteMap(file) && mayBeDefinition(file)))
  const own = (file: File): number => Number(root.ancestry.includes(applicationOf(file) ?? root))
  const all = [...new Set([...named, ...likeliestFirst(siteMaps).sort((one, other) => own(other) - own(one))])]
  if (all.length) return withoutParts(all)
  const mayBeMenu = (file: File): boolean => file.folder === root || isNamedMenu(file)
  const others = folders.flatMap(({ files }) => files.filter((file) => mayBeMenu(file) && mayBeDefinition(file)))
  return likeliestFirst(withoutParts(others.filter(resemblesMenu)))
}

/** Gives each definition the first of its names that is free. */
function named(definitions: File[], namesOf: (definition: File) => string[]): FoundMenu[] {
  const taken = new Set<string>()
  return definitions.map((definition) => {
    const names = namesOf(definition).map(toMenuName)
    let name = names.find((wanted) => !taken.has(wanted)) ?? ''
    for (let count = 2; !name || taken.has(name); count++) name = `${names.at(-1)?.slice(0, 56)}-${count}`
    taken.add(name)
    return { name, definition }
  })
}

/** As in a plain folder, a menu that has a subfolder to itself goes by that subfolder's name. */
function menusOfApplication(root: Folder): FoundMenu[] {
  const definitions = definitionsOfApplication(root)
  const subfolderOf = ({ folder }: File): Folder | undefined => folder.ancestry.find(({ parent }) => parent === root)
  const counts = new Map<Folder | undefined, number>()
  for (const subfolder of definitions.map(subfolderOf)) counts.set(subfolder, (counts.get(subfolder) ?? 0) + 1)
  return named(definitions, (file) => {
    const subfolder = subfolderOf(file)
    const isFolderMenu = subfolder && (counts.get(subfolder) === 1 || USUAL_NAME.test(file.name))
    return [...(isFolderMenu ? [subfolder.name] : []), stemOf(file), `${file.folder.name}-${stemOf(file)}`]
  })
}

/** The menus of one subfolder: its own, or those of the applications in it. */
function menusOfSubfolder(subfolder: Folder, counts: (file: File) => boolean): FoundMenu[] {
  const asFolderMenu = (files: File[]): FoundMenu[] =>
    likeliestFirst(withoutParts(files))
      .slice(0, 1)
      .map((definition) => ({ name: toMenuName(subfolder.name), definition }))
  const folders = walk(subfolder, ({ parent }) => !parent || !mayBeRoot(parent))
  const plain = definitionsIn(folders.filter((folder) => !mayBeRoot(folder))).filter(counts)
  if (plain.some((file) => file.folder === subfolder && isSiteMap(file))) return asFolderMenu(plain)
  const ofApplications = folders.filter(mayBeRoot).flatMap((root) => {
    const definitions = definitionsOfApplication(root)
    return named(definitions, (file) => [root.name, `${root.name}-${stemOf(file)}`, `${root.name}-${file.folder.name}`])
  })
  return ofApplications.length ? ofApplications : asFolderMenu(plain)
}

/** Source code has many files that are no menus, so there only what looks like one counts. */
function isSource(folder: Folder): boolean {
  if (folder.name === 'menus') return false
  if (possibleRoots(folder).length && folder.files.some(isSiteMap)) return true
  return walk(folder, ({ parent }) => !parent || !isProject(parent)).some(
    (inner) => isProject(inner) || inner.files.some(({ name }) => /\.slnx?$/i.test(name)),
  )
}

/** Each file `<name>.<ext>` and each folder `<name>/` that is not a part of another. */
function menusOfPlainFolder(folder: Folder): FoundMenu[] {
  const isWanted = (file: File): boolean =>
    isSiteMap(file) || (resemblesMenu(file) && (file.folder === folder || isNamedMenu(file)))
  const counts = isSource(folder) ? isWanted : (): boolean => true
  const own = withoutParts(definitionsIn([folder]).filter(counts))
  const used = new Set(own.flatMap(partsOf).flatMap((part) => part.folder.ancestry))
  const inside = subfoldersOf(folder).flatMap((subfolder) =>
    used.has(subfolder) ? [] : menusOfSubfolder(subfolder, counts),
  )
  // Applications in two places may share a name, and their folders cannot simply be renamed.
  const names = new Map(inside.map(({ definition, name }) => [definition, name]))
  const apart = named([...names.keys()], (file) => [
    names.get(file) ?? '',
    `${applicationOf(file)?.parent?.name}-${names.get(file)}`,
  ])
  return [...own.map(menuOfFile), ...apart]
}

const isApplication = (folder: Folder): boolean => mayBeRoot(folder) && folder.name !== 'menus'

/** The menus of an application, or of a plain folder. */
export const findMenus = (folder: Folder): FoundMenu[] =>
  isApplication(folder) ? menusOfApplication(folder) : menusOfPlainFolder(folder)

/** Of a folder's menus, the one that stands for the folder. */
export const mainDefinition = (folder: Folder, menus: FoundMenu[]): File | undefined =>
  isApplication(folder) ? menus[0]?.definition : likeliestFirst(menus.map(({ definition }) => definition))[0]

/** Of the files of an upload, the first that looks like a menu and is no other's side file. */
export function definitionAmong(files: File[]): File | undefined {
  if (files.length < 2) return files[0]
  const wholes = withoutParts(files.filter(mayBeDefinition))
  const isApplicationFile = (file: File): boolean => kindOf(file) !== 'site map' && applicationOf(file) !== undefined
  const isDoubtful = (file: File): boolean => isApplicationFile(file) || OUTSIDE_FILE.test(file.name)
  return wholes.find((file) => !isDoubtful(file) || resemblesMenu(file)) ?? wholes[0] ?? files[0]
}
