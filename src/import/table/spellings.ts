// How frameworks and databases spell an object's fields, in usual names.
import { isRecord } from '../../menu/record.ts'
import { fieldKey, isParentKey } from '../fields/names.ts'
import { hasLink, hasTitle } from '../fields/nested.ts'

type Members = Record<string, unknown>

/** MongoDB's `{ "$oid": … }` and its like. */
function unboxed(value: unknown): unknown {
  const [key, other] = isRecord(value) ? Object.keys(value) : []
  return key && !other && /^\$(oid|date|number\w+|uuid)$/.test(key) ? Object.values(value as Members)[0] : value
}

function rename(record: Members, name: string, ...others: string[]): void {
  const other = others.find((key) => typeof record[key] === 'string' || (key === 'titles' && isRecord(record[key])))
  if (!other) return
  record[name] = record[other]
  delete record[other]
}

/** Vue's routes: `name` is the route's, and what is shown is in `meta`. */
function liftMeta(record: Members): void {
  if (!isRecord(record.meta) || !record.meta.title || record.title) return
  const { title, icon, ...meta } = record.meta
  Object.assign(record, { title, icon: record.icon ?? icon, meta: Object.keys(meta).length ? meta : undefined })
}

function fromPrimeNg(record: Members): void {
  const { routerLink, queryParams, fragment, label } = record
  if (typeof label === 'string') rename(record, 'tooltip', 'title')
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

export function respelt(given: Members): Members {
  // GraphQL and JSON:API keep the fields one level down.
  const box = hasTitle(given) || hasLink(given) ? undefined : ['node', 'attributes'].find((key) => hasTitle(given[key]))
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
  if (record.routerLink) fromPrimeNg(record)
  if ('uiRouterKey' in record) fromStrapi(record)
  if (!hasTitle(record)) rename(record, 'title', 'titles', 'menuHeader', 'heading', 'header', 'section')
  if (!hasTitle(record) && hasLink(record)) rename(record, 'title', 'page')
  if (!hasLink(record)) rename(record, 'url', 'to', 'permalink')
  return record
}
