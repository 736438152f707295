import type { CallerValues } from '../match/placeholder-values.ts'
import type { ViewParameters } from '../match/view-options.ts'
import { ANONYMOUS, createSignedInVisitor, type Visitor } from '../menu/access/visitor.ts'
import { matchAcceptLanguage, matchLocale } from '../menu/locale.ts'
import type { PageParameterName } from '../menu/parameters.ts'
import { getCookie, type HeaderRecord, type HeaderSource, toHeaderSource } from './headers.ts'

/** What is asked of a menu: the read routes' parameters. */
export interface RenderOptions extends ViewParameters, Partial<Record<PageParameterName, string>> {
  /** With these, even none, the visitor is signed in. */
  roles?: readonly string[]
  /** Fill `{name}` in titles and badges. */
  values?: CallerValues
  /** The visitor's request headers, for their language. A Worker also looks there for a token. */
  headers?: HeaderSource | HeaderRecord
}

const LOCALE_COOKIES = ['_culture', '.AspNetCore.Culture']

/** Who asks a question, and the headers that they came with. */
export interface RequestContext {
  visitor: Visitor
  headers: HeaderSource | undefined
}

export const createRequestContext = ({ roles, headers }: RenderOptions): RequestContext => ({
  visitor: roles ? createSignedInVisitor(roles) : ANONYMOUS,
  headers: headers && toHeaderSource(headers),
})

export const getPageUrlHeader = ({ headers }: RequestContext): string =>
  headers?.get('x-page-url') || headers?.get('hx-current-url') || ''

/** The locale that a visitor's cookie or browser asks for. */
export function negotiateLocale({ headers }: RequestContext, locales: string[], cookie?: string): string | undefined {
  if (!headers || locales.length === 1) return undefined
  const cookies = headers.get('cookie')
  for (const name of cookie ? [cookie] : LOCALE_COOKIES) {
    const value = getCookie(cookies, name)
    // ASP.NET Core writes `c=fr-FR|uic=fr`, of which the second is the language of the interface.
    const locale = value && matchLocale(/(?:^|\|)uic=([^|]+)/.exec(value)?.[1] ?? value.replace(/^c=/, ''), locales)
    if (locale) return locale
  }
  const accepted = headers.get('accept-language')
  return accepted ? matchAcceptLanguage(accepted, locales) : undefined
}
