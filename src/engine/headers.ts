import { decode } from '../menu/links/url.ts'

/** A request's headers, as `fetch` has them. */
export interface HeaderSource {
  get(name: string): string | null
}

/** A request's headers, as Node has them. */
export type HeaderRecord = Record<string, string | string[] | undefined>

const isSource = (headers: HeaderSource | HeaderRecord): headers is HeaderSource => typeof headers.get === 'function'

export function toHeaderSource(headers: HeaderSource | HeaderRecord): HeaderSource {
  if (isSource(headers)) return headers
  return {
    get(name) {
      const value = headers[name] ?? Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1]
      return Array.isArray(value) ? value.join(name === 'cookie' ? '; ' : ', ') : (value ?? null)
    },
  }
}

export function getCookie(header: string | null, name: string): string | undefined {
  if (!header?.includes(name)) return undefined
  for (const pair of header.split(';')) {
    const equals = pair.indexOf('=')
    if (equals < 1 || pair.slice(0, equals).trim() !== name) continue
    const value = pair.slice(equals + 1).trim()
    return decode(value.replace(/^"|"$/g, ''))
  }
  return undefined
}
