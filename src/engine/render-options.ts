import type { CallerValues } from '../match/placeholder-values.ts'
import type { ViewParameters } from '../match/view-options.ts'
import type { PageParameterName } from '../menu/parameters.ts'
import type { HeaderRecord, HeaderSource } from './headers.ts'

/**
 * What to render, for which page and which visitor. The names are those of the HTTP API's parameters.
 *
 * @example
 * const options: RenderOptions = { path: '/shop/boats', view: 'breadcrumb', locale: 'fr', roles: ['member'] }
 */
export interface RenderOptions extends ViewParameters, Partial<Record<PageParameterName, string>> {
  /** The visitor's roles. Any list, even an empty one, means that the visitor is signed in. */
  roles?: readonly string[]
  /** The values that fill `{name}` in titles and badges. */
  values?: CallerValues
  /** The visitor's request headers, which give their language. A Worker also looks there for a token. */
  headers?: HeaderSource | HeaderRecord
}
