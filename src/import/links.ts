import { getScheme, isSafeUrl, splitUrl } from '../menu/links/url.ts'

export const UNSAFE = Symbol('unsafe link')

function withoutDotSegments(path: string): string {
  if (!/\/\/|\/\.\.?(\/|$)/.test(path)) return path
  const kept: string[] = []
  for (const segment of path.split('/')) {
    if (segment === '..') kept.pop()
    else if (segment && segment !== '.') kept.push(segment)
  }
  return `/${kept.join('/')}${kept.length && /\/\.{0,2}$/.test(path) ? '/' : ''}`
}

/**
 * The one link resolver. `~/x` and bare `x` go under `base`, since a fragment's relative link would
 * otherwise change with the page that it is in. Nothing for what is no link, such as `#`.
 */
export function resolveLink(written: string, base = '/'): string | undefined | typeof UNSAFE {
  const url = written.replace(/\p{Cc}/gu, '').trim()
  if (url === '' || url === '#') return undefined
  if (!isSafeUrl(url)) return UNSAFE
  if (url[0] !== '/' && (getScheme(url) || url[0] === '#' || url[0] === '?')) return url
  if (/^\/\/[^/\\]/.test(url)) return url
  const pathEnd = url.search(/[?#]|$/)
  const path = url.slice(0, pathEnd).replaceAll('\\', '/')
  if (path[0] === '/') return withoutDotSegments(path) + url.slice(pathEnd)
  const root = splitUrl(base.replace(/^~/, '').replaceAll('\\', '/'))
  return root.origin + withoutDotSegments(`/${root.path}/${path.replace(/^~(\/|$)/, '')}`) + url.slice(pathEnd)
}
