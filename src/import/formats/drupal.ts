import { isRecord } from '../../menu/record.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import type { Format } from '../context.ts'
import { type Entry, pairsOf, tableOf } from '../table/entries.ts'
import { menuFromTable } from '../table/menu.ts'

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [])
const membersOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {})

function fromLink(link: unknown, place: Entry['place']): Entry {
  const {
    href,
    title,
    hierarchy,
    'drupal-menu-hierarchy': older,
    'machine-name': name,
    'drupal-menu-machine-name': olderName,
    ...others
  } = membersOf(link)
  const steps = (
    listOf(hierarchy ?? older)
      .join('.')
      .match(/\d+/g) ?? []
  ).map(Number)
  const group = String(listOf(name ?? olderName)[0] ?? 'main')
  const idOf = (path: number[]): string => (path.length ? [group, ...path].join('-') : '')
  const fields = {
    id: idOf(steps),
    parent: idOf(steps.slice(0, -1)),
    order: steps.at(-1),
    title,
    url: href,
    target: others.target,
    class: listOf(others.class).join(' '),
  }
  return { fields, place, group, around: pairsOf(others) }
}

/** A link with a `rel` is filed under that, and the others under `item`. */
const fromLinkset = (linkset: unknown[], file: string, pointer: string): Entry[] =>
  linkset.flatMap((set, at) =>
    Object.entries(membersOf(set)).flatMap(([relation, links]) =>
      listOf(links).map((link, index) => {
        const entry = fromLink(link, {
          file,
          pointer: `${appendToPointer(`${pointer}/linkset/${at}`, relation)}/${index}`,
        })
        return { ...entry, fields: { ...entry.fields, rel: relation === 'item' ? '' : relation } }
      }),
    ),
  )

function fromResource(resource: unknown, place: Entry['place']): Entry {
  const { id, attributes } = membersOf(resource)
  const {
    title,
    url,
    link,
    description,
    enabled,
    weight,
    parent,
    menu_name: group,
    options,
    route: _route,
    meta: _meta,
    ...others
  } = membersOf(attributes)
  const address = String(url ?? membersOf(link).uri ?? '')
    .replace(/^route:.*|^(internal|base):/, '')
    .replace(/^entity:/, '/')
  // Core's own resources have bare UUIDs as ids, and name their parents as plugins.
  const plain = (key: unknown): string => String(key ?? '').replace(/^menu_link_content:/, '')
  const { target, class: classes } = membersOf(membersOf(options).attributes)
  const fields = {
    id: plain(id),
    parent: plain(parent),
    title,
    url: address,
    description,
    enabled,
    weight,
    target,
    class: listOf(classes).join(' '),
  }
  return { fields, place, group: String(group ?? 'main'), around: pairsOf(others) }
}

const isResource = (value: unknown): boolean => /^menu_link/.test(String(membersOf(value).type))

/** Looks under `data` too, where an HTTP client's saved response has it. */
function entriesIn(value: unknown, file: string, pointer = ''): Entry[] | undefined {
  const { linkset, data } = membersOf(value)
  if (Array.isArray(linkset)) return fromLinkset(linkset, file, pointer)
  if (!listOf(data).some(isResource)) return pointer ? undefined : entriesIn(data, file, '/data')
  return listOf(data).map((resource, at) => fromResource(resource, { file, pointer: `${pointer}/data/${at}` }))
}

export const drupal: Format = {
  name: 'Drupal',
  read({ json, file }, context) {
    const entries = entriesIn(json?.value, file)
    return entries && menuFromTable(tableOf(entries, context), context)
  },
}
