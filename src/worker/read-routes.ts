import { build } from '#assets'
import { FingerpostError } from '../menu/error.ts'
import { hash } from '../menu/hash.ts'
import { defaultLocale } from '../menu/model.ts'
import { parseQuery, splitUrl } from '../menu/url.ts'
import { ANONYMOUS } from '../menu/visitor.ts'
import { utf8 } from '../render/output.ts'
import { keepShape } from '../render/shapes.ts'
import { drawSitemap } from '../render/sitemap.ts'
import type { Background, Edition } from '../store/menu-cache.ts'
import { type Format, findEdition, findTree, Reply } from './answer.ts'
import { addCors } from './cors.ts'
import { cacheOf, type Env } from './env.ts'
import { joinHeaders, matchesTag, prefersJson } from './headers.ts'
import { cacheControl } from './http-caching.ts'
import { type Identity, identify } from './identity.ts'
import { problem } from './problems.ts'

const CONTENT_TYPES = { html: 'text/html; charset=utf-8', json: 'application/json' }

function parametersOf(url: string): Record<string, string | undefined> {
  const parameters: Record<string, string | undefined> = Object.create(null)
  const start = url.indexOf('?')
  if (start >= 0) for (const [name, value] of parseQuery(url.slice(start))) parameters[name] ??= value
  return parameters
}

/** `GET /menus/{name}`, `.html` or `.json`. A warm request awaits nothing. */
export function readMenu(
  file: string,
  { headers: request, url }: Request,
  env: Env,
  background: Background,
): Response | Promise<Response> {
  const extension = file.endsWith('.html') ? 'html' : file.endsWith('.json') ? 'json' : undefined
  const format: Format = extension ?? (prefersJson(request.get('accept')) ? 'json' : 'html')
  const name = extension ? file.slice(0, -5) : file
  const parameters = parametersOf(url)

  const respond = (identity: Identity, edition: Edition, isMenuHit: boolean): Response => {
    const reply = new Reply({ name, format, parameters, headers: request, visitor: identity.visitor }, edition, env)
    const { etag } = reply
    const body = !identity.warning && matchesTag(request.get('if-none-match'), etag) ? null : reply.draw()
    const headers: Record<string, string> = {
      'content-type': CONTENT_TYPES[format],
      'cache-control': cacheControl(identity, edition, env),
      etag,
      'server-timing': reply.timing(isMenuHit),
      'x-content-type-options': 'nosniff',
    }
    const vary = extension ? reply.vary : joinHeaders('Accept', reply.vary)
    if (vary) headers.vary = vary
    if (identity.warning) {
      headers['fingerpost-warning'] = identity.warning
      headers['access-control-expose-headers'] = 'Fingerpost-Warning'
    }
    addCors(headers, request, env, identity.isPersonal)
    keepShape('request', [reply, headers, respond])
    return new Response(body, { status: body ? 200 : 304, headers })
  }

  const refuse = (error: unknown): Response => {
    const headers = {}
    addCors(headers, request, env, false)
    return problem(error, format, headers)
  }

  try {
    const identity = identify(request, parameters.roles, env)
    const edition = findEdition(name, env, background)
    const isMenuHit = !(edition instanceof Promise)
    if (isMenuHit && !(identity instanceof Promise)) return respond(identity, edition, true)
    return Promise.all([identity, edition])
      .then(([who, loaded]) => respond(who, loaded, isMenuHit))
      .catch(refuse)
  } catch (error) {
    return refuse(error)
  }
}

/** `GET /menus/{name}/sitemap.xml`: what an anonymous visitor sees, whoever asks. */
export async function readSitemap(
  name: string,
  { headers: request, url }: Request,
  env: Env,
  background: Background,
): Promise<Response> {
  const edition = await findEdition(name, env, background)
  const { menu } = edition.survey
  const { part } = parametersOf(url)
  if (part !== undefined && !/^[1-9]\d{0,3}$/.test(part)) {
    throw new FingerpostError('bad-parameter', 'The parameter "part" must be a number from 1 up.')
  }
  const own = splitUrl(url)
  const key = `${edition.key} sitemap ${own.origin}${own.path} ${part}`
  const headers = {
    'content-type': 'application/xml; charset=utf-8',
    'cache-control': cacheControl({ visitor: ANONYMOUS, isPersonal: request.has('authorization') }, edition, env),
    etag: `"${hash(build + key)}"`,
  }
  addCors(headers, request, env, false)
  if (matchesTag(request.get('if-none-match'), headers.etag)) return new Response(null, { status: 304, headers })
  // Crawlers come seldom, so the file is not worth room in the cache.
  const { tree } = findTree(edition, defaultLocale(menu), ANONYMOUS, cacheOf(env).memory)
  const partUrl = (number: number): string => `${own.origin}${own.path}?part=${number}`
  const xml = drawSitemap(tree, menu.origin ?? own.origin, partUrl, part ? Number(part) : undefined)
  if (xml === undefined) throw new FingerpostError('route-not-found', `The sitemap has no part ${part}.`)
  return new Response(utf8(xml), { headers })
}
