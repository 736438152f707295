import type { GivenValues } from '../match/filling.ts'
import type { Parameters } from '../match/options.ts'
import { matchAcceptLanguage, matchLocale } from '../menu/locale.ts'
import { ANONYMOUS, signedInWith, type Visitor } from '../menu/visitor.ts'
import { cookieIn, type HeaderRecord, type HeaderSource, headerSource } from './headers.ts'

/** What is asked of a menu: the read routes' parameters. */
export interface Question extends Parameters {
  path?: string
  locale?: string
  /** With these, even none, the visitor is signed in. */
  roles?: readonly string[]
  /** Fill `{name}` in titles and badges. */
  values?: GivenValues
  /** The visitor's request headers, for their language. A Worker also looks there for a token. */
  headers?: HeaderSource | HeaderRecord
}

const LOCALE_COOKIES = ['_culture', '.AspNetCore.Culture']

/** Who asks a question, and the headers that they came with. */
export interface Asker {
  visitor: Visitor
  headers: HeaderSource | undefined
}

export const askerOf = ({ roles, headers }: Question): Asker => ({
  visitor: roles ? signedInWith(roles) : ANONYMOUS,
  headers: headers && headerSource(headers),
})

export const pageUrlIn = ({ headers }: Asker): string =>
  headers?.get('x-page-url') || headers?.get('hx-current-url') || ''

/** The locale that a visitor's cookie or browser asks for. */
export function preferredLocale({ headers }: Asker, locales: string[], cookie?: string): string | undefined {
  if (!headers || locales.length === 1) return undefined
  const cookies = headers.get('cookie')
  for (const name of cookie ? [cookie] : LOCALE_COOKIES) {
    const value = cookieIn(cookies, name)
    // ASP.NET Core writes `c=fr-FR|uic=fr`, of which the second is the language of the interface.
    const locale = value && matchLocale(/(?:^|\|)uic=([^|]+)/.exec(value)?.[1] ?? value.replace(/^c=/, ''), locales)
    if (locale) return locale
  }
  const accepted = headers.get('accept-language')
  return accepted ? matchAcceptLanguage(accepted, locales) : undefined
}
