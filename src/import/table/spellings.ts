// How frameworks and databases spell an object's fields, in usual names.
import { isRecord } from '../../menu/record.ts'
import { isLikely, isParentKey } from '../fields/likely-names.ts'
import { fieldKey, URL_NAMES } from '../fields/names.ts'
import { hasLink, hasTitle } from '../fields/nested.ts'

type Members = Record<string, unknown>

const HEADINGS = /^(titles|menuheader|heading|header|section|category)$/
/** Keys that hold all sorts of things, and a link only where the value plainly is one. */
const MAY_HOLD_A_LINK = /^(page|slug|ref|key|index|value|state|location|address|destination)$/

/** MongoDB's `{ "$oid": … }` and its like, and GraphQL's `{ "nodes": […] }`. */
function unboxed(value: unknown): unknown {
  if (!isRecord(value)) return value
  const [key = '', other] = Object.keys(value).filter((name) => !/^(__typename|pageInfo|totalCount)$/.test(name))
  const isBox =
    /^\$(oid|date|number\w+|uuid)$/.test(key) ||
    (/^(nodes|edges|data|\$values)$/.test(key) && Array.isArray(value[key]))
  return isBox && !other ? value[key] : value
}

/** Gives a name to the first member that passes a test. */
function rename(record: Members, name: string, test: (key: string, value: unknown) => boolean): void {
  const found = Object.keys(record).find((key) => record[key] && test(fieldKey(key), record[key]))
  if (!found) return
  record[name] = record[found]
  delete record[found]
}

/** Vue's routes: `name` is the route's, and what is shown is in `meta`. */
function liftMeta(record: Members): void {
  if (!isRecord(record.meta) || !record.meta.title || record.title) return
  const { title, icon, ...meta } = record.meta
  Object.assign(record, { title, icon: record.icon ?? icon, meta: Object.keys(meta).length ? meta : undefined })
}

/** A link that is an object, with its address and its target in it. */
function liftLink(record: Members): void {
  const key = Object.keys(record).find(
    (name) => [...URL_NAMES, 'aattr'].includes(fieldKey(name)) && hasLink(record[name]),
  )
  if (!key) return
  const link = record[key] as Members
  delete record[key]
  for (const [name, value] of Object.entries(link)) record[name in record ? `${key}.${name}` : name] = value
}

function fromPrimeNg(record: Members): void {
  const { routerLink, queryParams, fragment, label } = record
  if (typeof label === 'string') rename(record, 'tooltip', (key) => key === 'title')
  const query = isRecord(queryParams) ? `?${new URLSearchParams(queryParams as Record<string, string>)}` : ''
  record.path = [routerLink].flat().join('/').replace(/^\/+/, '/') + query + (fragment ? `#${fragment}` : '')
  for (const key of ['routerLink', 'queryParams', 'fragment']) delete record[key]
}

function fromStrapi(record: Members): void {
  const { type, path, externalPath, menuAttached, audience } = record
  record.path = type === 'EXTERNAL' ? externalPath || path : path
  Object.assign(record, {
    inMenu: menuAttached,
    roles: record.roles ?? audience,
    'fp:folder': type === 'WRAPPER' || undefined,
  })
  for (const key of ['externalPath', 'menuAttached', 'audience', 'related', 'master']) delete record[key]
}

/** Drupal's REST menu items, whose `uri` is an inner name. */
function fromDrupal(record: Members): void {
  record.url = record.external ? record.absolute : record.relative
  for (const key of ['uri', 'absolute', 'relative']) delete record[key]
}

function nameTexts(record: Members): void {
  const isText = (value: unknown): value is string => typeof value === 'string'
  const isPath = (value: unknown): boolean => isText(value) && /^(~?\/|#\/)\S*$/.test(value)
  if (!hasLink(record)) {
    rename(record, 'url', (key, value) =>
      MAY_HOLD_A_LINK.test(key)
        ? isPath(value)
        : isText(value) && (/^(to|permalink)$/.test(key) || isLikely('url', key)),
    )
  }
  if (!hasTitle(record)) {
    rename(record, 'title', (key, value) =>
      isText(value)
        ? isLikely('title', key) || HEADINGS.test(key) || (key === 'page' && hasLink(record))
        : key === 'titles' && isRecord(value),
    )
  }
}

export function respelt(given: Members): Members {
  // GraphQL, JSON:API and Django keep the fields one level down.
  const isBox = (key: string): boolean => hasTitle(given[key])
  const box = hasTitle(given) || hasLink(given) ? undefined : ['node', 'attributes', 'fields'].find(isBox)
  const { [box ?? '']: inner, ...outer } = given
  const record: Members = box ? { ...outer, ...(inner as Members) } : { ...given }
  for (const [key, member] of Object.entries(record)) {
    if (!isRecord(member)) continue
    const id = isParentKey(fieldKey(key)) ? (member.id ?? member._id) : undefined
    record[key] = unboxed(unboxed(id ?? member))
  }
  // In CoreUI it marks a heading.
  if (typeof record.title === 'boolean') delete record.title
  liftMeta(record)
  liftLink(record)
  if (record.routerLink) fromPrimeNg(record)
  if ('uiRouterKey' in record) fromStrapi(record)
  if ('relative' in record && 'absolute' in record) fromDrupal(record)
  nameTexts(record)
  return record
}

const isLinkMap = (value: unknown, depth = 0): boolean =>
  isRecord(value) &&
  depth < 8 &&
  Object.keys(value).length > 0 &&
  Object.entries(value).every(
    ([key, member]) =>
      !URL_NAMES.includes(key) &&
      (typeof member === 'string' ? /^(\/|https?:)/.test(member) : isLinkMap(member, depth + 1)),
  )

/** Rows from a map of titles to links, as Hexo's themes have. An icon may follow a link after `||`. */
export function rowsOfLinkMap(value: unknown): [title: string, record: Members][] | undefined {
  if (!isLinkMap(value)) return undefined
  return Object.entries(value as Members).map(([title, member]) => {
    if (typeof member !== 'string') return [title, { title, children: rowsOfLinkMap(member)?.map(([, row]) => row) }]
    const [url, icon] = member.split('||')
    return [title, { title, url, icon }]
  })
}
