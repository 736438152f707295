import { ANONYMOUS, createSignedInVisitor, type Visitor } from '../menu/access/visitor.ts'
import { matchAcceptLanguage, matchLocale } from '../menu/locale.ts'
import { getCookie, type HeaderSource, toHeaderSource } from './headers.ts'
import type { RenderOptions } from './render-options.ts'

const DEFAULT_LOCALE_COOKIES = ['_culture', '.AspNetCore.Culture']

/** The visitor who made a request, and the headers that they sent. */
export interface RequestContext {
  visitor: Visitor
  headers: HeaderSource | undefined
}

export const createRequestContext = ({ roles, headers }: RenderOptions): RequestContext => ({
  visitor: roles ? createSignedInVisitor(roles) : ANONYMOUS,
  headers: headers && toHeaderSource(headers),
})

/** A proxy or htmx names the page in a header. The result is empty if neither has. */
export const getPageUrlHeader = ({ headers }: RequestContext): string =>
  headers?.get('x-page-url') || headers?.get('hx-current-url') || ''

/** ASP.NET Core writes `c=fr-FR|uic=fr`, where `uic` is the language of the interface. Others write only the tag. */
function parseLocaleCookie(value: string): string {
  return /(?:^|\|)uic=([^|]+)/.exec(value)?.[1] ?? value.replace(/^c=/, '')
}

/** Finds the locale that a visitor's cookie asks for, or else their `Accept-Language` header. */
export function negotiateLocale(
  { headers }: RequestContext,
  locales: string[],
  cookieName?: string,
): string | undefined {
  if (!headers || locales.length === 1) return undefined
  const cookies = headers.get('cookie')
  for (const name of cookieName ? [cookieName] : DEFAULT_LOCALE_COOKIES) {
    const value = getCookie(cookies, name)
    const locale = value && matchLocale(parseLocaleCookie(value), locales)
    if (locale) return locale
  }
  const acceptLanguage = headers.get('accept-language')
  return acceptLanguage ? matchAcceptLanguage(acceptLanguage, locales) : undefined
}
