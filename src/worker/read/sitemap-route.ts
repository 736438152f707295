import { build } from '#build'
import { ANONYMOUS } from '../../menu/access/visitor.ts'
import { FingerpostError } from '../../menu/error.ts'
import { hash } from '../../menu/hash.ts'
import { splitUrl } from '../../menu/links/url.ts'
import { getDefaultLocale } from '../../menu/model.ts'
import { type Bytes, encodeUtf8 } from '../../render/output.ts'
import { planSitemap, renderSitemap, renderSitemapIndex, type SitemapPlan } from '../../render/sitemap.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { matchesTag } from '../headers.ts'
import type { Isolate } from '../isolate.ts'
import { addCors } from './cors.ts'
import { cacheControl } from './http-caching.ts'

/** `GET /menus/{name}/sitemap.xml`: what an anonymous visitor sees, whoever asks. */
export async function readSitemap(
  name: string,
  { headers: request, url }: Request,
  { menus, settings }: Isolate,
  background: BackgroundTasks,
): Promise<Response> {
  const prepared = await menus.find(name, background)
  const { menu, site } = prepared.info
  const part = new URL(url).searchParams.get('part') ?? undefined
  if (part !== undefined && !/^[1-9]\d{0,3}$/.test(part)) {
    throw new FingerpostError('bad-parameter', 'The parameter "part" must be a number from 1 up.')
  }
  // A site that passes the file on from its own root says so, and an index then points there.
  const passedOn = splitUrl(request.get('x-page-url') ?? '')
  const own =
    passedOn.origin && [menu.origin, ...site.roots.map((root) => root.origin)].includes(passedOn.origin)
      ? passedOn
      : splitUrl(url)
  const origin = menu.origin ?? own.origin
  const key = `${prepared.key} sitemap ${origin}`
  const headers = {
    'content-type': 'application/xml; charset=utf-8',
    'cache-control': cacheControl(
      { visitor: ANONYMOUS, isPersonal: request.has('authorization') },
      prepared.until,
      settings,
    ),
    etag: `"${hash(`${build} ${key} ${own.origin}${own.path} ${part}`)}"`,
    vary: 'X-Page-Url',
  }
  addCors(headers, request, settings, false)
  if (matchesTag(request.get('if-none-match'), headers.etag)) return new Response(null, { status: 304, headers })

  const { cache: memory } = menus
  const { tree } = prepared.findTree(getDefaultLocale(menu), ANONYMOUS, true)
  const bytesOf = (arrays: ArrayBufferView[]): number => arrays.reduce((sum, { byteLength }) => sum + byteLength, 0)
  const plan = memory.getOrCreate<SitemapPlan>(key, () => planSitemap(tree, origin), bytesOf)
  if (part === undefined && plan.length > 1) {
    return new Response(renderSitemapIndex(plan.map((_, at) => `${own.origin}${own.path}?part=${at + 1}`)), { headers })
  }
  const urls = plan[Number(part ?? 1) - 1]
  if (!urls) throw new FingerpostError('route-not-found', `The sitemap has no part ${part}.`)
  const file = memory.getOrCreate<Bytes>(
    `${key} ${part ?? 1}`,
    () => encodeUtf8(renderSitemap(tree, origin, urls)),
    ({ length }) => length,
  )
  return new Response(file, { headers })
}
