import { getCookie } from '../../engine/headers.ts'
import { isRecord } from '../../menu/record.ts'

const MAX_CHUNKS = 16

function joinChunks(header: string | null, prefix: string, first: number, count = MAX_CHUNKS): string | undefined {
  let joined = ''
  for (let index = 0; index < Math.min(count, MAX_CHUNKS); index++) {
    const chunk = getCookie(header, prefix + (first + index))
    if (chunk === undefined) break
    joined += chunk
  }
  return joined || undefined
}

/** Supabase keeps a whole session in its cookie, as JSON that may be in base 64. */
function extractTokenFromSession(value: string): string {
  try {
    const json = value.startsWith('base64-') ? atob(value.slice(7).replaceAll('-', '+').replaceAll('_', '/')) : value
    const session: unknown = JSON.parse(json)
    const token = Array.isArray(session) ? session[0] : isRecord(session) && session.access_token
    return typeof token === 'string' ? token : value
  } catch {
    return value
  }
}

/** Reads the token in a cookie. ASP.NET splits a large one into `<name>C1`…, and others into `<name>.0`…. */
export function readTokenCookie(header: string | null, name: string): string | undefined {
  const cookie = getCookie(header, name)
  const count = cookie?.startsWith('chunks') && /^chunks[-:](\d+)$/.exec(cookie)?.[1]
  const value = count
    ? (joinChunks(header, `${name}C`, 1, Number(count)) ?? cookie)
    : cookie || joinChunks(header, `${name}.`, 0)
  return value && /^(base64-|[{[])/.test(value) ? extractTokenFromSession(value) : value
}
