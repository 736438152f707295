// Razor Pages, whose address is their file's path.
import type { Code } from '../../import/dotnet/code.ts'
import type { File } from '../../import/find/folder.ts'
import { appendToList } from '../../menu/lists.ts'
import type { Program } from './program.ts'
import type { Protection } from './protection.ts'
import type { Class } from './syntax.ts'

export const isPageFile = ({ name, folder }: File): boolean =>
  /^[^_].*\.cshtml(\.cs)?$/i.test(name) && folder.ancestry.some((above) => above.name === 'Pages')

/** A page's own `@attribute` lines, as a class that the parser can read. */
export const attributesAsClass = (page: string, at: number): string =>
  `${page
    .split('\n')
    .map((line) => /^\s*@attribute\s+(.*)/.exec(line)?.[1] ?? '')
    .join('\n')} class Page${at} {}`

function pathOf({ name, folder }: File): string {
  const names = folder.ancestry.map((above) => above.name)
  const top = names.indexOf('Pages')
  const area = names[top + 2] === 'Areas' ? names.slice(top + 1, top + 2) : []
  return `/${[...area, ...names.slice(0, top).reverse(), name.replace(/\.cshtml(\.cs)?$/i, '')].join('/')}`
}

export function readPages(files: File[], program: Program, protection: Protection): Code['pages'] {
  const conventions = program.steps.flatMap((step) => {
    const [, verb, area, extent] = /^(Authorize|AllowAnonymousTo)(Area)?(Page|Folder)$/.exec(step.name) ?? []
    if (!verb || step.kind !== 'call') return []
    const count = area ? 2 : 1
    const scope = `/${(program.texts(step.arguments.slice(0, count), step.site) ?? []).join('/')}/`
      .replace(/\/+/g, '/')
      .toLowerCase()
    const covers = (path: string): boolean => (extent === 'Page' ? `${path}/` === scope : path.startsWith(scope))
    return {
      covers,
      filters:
        verb === 'Authorize'
          ? protection.guards.ofPolicy(step.arguments[count]?.value, step.site, step.place)
          : undefined,
    }
  })
  const classesIn = new Map<string | undefined, Class[]>()
  for (const owner of program.classes) appendToList(classesIn, owner.place.file, owner)
  const byPath = new Map<string, File[]>()
  for (const file of files) appendToList(byPath, pathOf(file), file)
  return Array.from(byPath, ([path, own]) => {
    const classes = own.flatMap((file) => classesIn.get(file.path) ?? [])
    const models = classes.filter(
      (owner) => /^Page\d+$/.test(owner.name) || program.basesOf(owner).some((base) => /Page/.test(base)),
    )
    const applying = conventions.filter(({ covers }) => covers(path.toLowerCase()))
    const guards = protection.of(
      'page',
      models.flatMap((model) => program.lineOf(model)),
      [],
      applying.flatMap(({ filters }) => filters ?? []),
    )
    return { path, guards: applying.some(({ filters }) => !filters) ? [] : guards }
  })
}
