import { build } from '#build'
import { ANONYMOUS } from '../../menu/access/visitor.ts'
import { FingerpostError } from '../../menu/error.ts'
import { hash } from '../../menu/hash.ts'
import { splitUrl, type UrlComponents } from '../../menu/links/url.ts'
import type { MenuInfo } from '../../menu/menu-info.ts'
import { getDefaultLocale } from '../../menu/model.ts'
import { encodeUtf8 } from '../../render/output.ts'
import { planSitemap, renderSitemap, renderSitemapIndex } from '../../render/sitemap.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { matchesEtag } from '../headers.ts'
import type { Isolate } from '../isolate.ts'
import { addCorsHeaders } from './cors.ts'
import { getCacheControl } from './http-caching.ts'

/** A sitemap that is too large for one file has several pages, and the parameter `part` asks for one of them. */
function readPageNumber(url: string): number | undefined {
  const text = new URL(url).searchParams.get('part')
  if (text === null) return undefined
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text)
  throw new FingerpostError('bad-parameter', 'The parameter "part" must be a number from 1 up.')
}

/** A site that proxies the sitemap names its own URL in `X-Page-Url`, so that the index can point there. */
function findPublicUrl({ headers, url }: Request, { menu, site }: MenuInfo): UrlComponents {
  const proxied = splitUrl(headers.get('x-page-url') ?? '')
  const ownOrigins = [menu.origin, ...site.roots.map((root) => root.origin)]
  return proxied.origin && ownOrigins.includes(proxied.origin) ? proxied : splitUrl(url)
}

const sumByteLengths = (arrays: ArrayBufferView[]): number =>
  arrays.reduce((sum, { byteLength }) => sum + byteLength, 0)

/** Serves `GET /menus/{name}/sitemap.xml`. It lists what an anonymous visitor sees, whoever asks. */
export async function serveSitemap(
  name: string,
  request: Request,
  { menus, settings }: Isolate,
  background: BackgroundTasks,
): Promise<Response> {
  const prepared = await menus.find(name, background)
  const { menu } = prepared.info
  const pageNumber = readPageNumber(request.url)
  const publicUrl = findPublicUrl(request, prepared.info)
  const sitemapUrl = publicUrl.origin + publicUrl.path
  const origin = menu.origin ?? publicUrl.origin
  const key = `${prepared.key} sitemap ${origin}`
  const identity = { visitor: ANONYMOUS, isPersonal: request.headers.has('authorization') }
  const headers = {
    'content-type': 'application/xml; charset=utf-8',
    'cache-control': getCacheControl(identity, prepared.until, settings),
    etag: `"${hash(`${build} ${key} ${sitemapUrl} ${pageNumber}`)}"`,
    vary: 'X-Page-Url',
  }
  addCorsHeaders(headers, request.headers, settings, false)
  if (matchesEtag(request.headers.get('if-none-match'), headers.etag))
    return new Response(null, { status: 304, headers })

  const { tree } = prepared.findTree(getDefaultLocale(menu), ANONYMOUS, true)
  const pages = menus.cache.getOrCreate(key, () => planSitemap(tree, origin), sumByteLengths)
  if (pageNumber === undefined && pages.length > 1) {
    const pageUrls = pages.map((_, index) => `${sitemapUrl}?part=${index + 1}`)
    return new Response(renderSitemapIndex(pageUrls), { headers })
  }
  const page = pages[(pageNumber ?? 1) - 1]
  if (!page) throw new FingerpostError('route-not-found', `The sitemap has no part ${pageNumber}.`)
  const body = menus.cache.getOrCreate(
    `${key} ${pageNumber ?? 1}`,
    () => encodeUtf8(renderSitemap(tree, origin, page)),
    ({ length }) => length,
  )
  return new Response(body, { headers })
}
