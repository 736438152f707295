import { parseQuery } from '../../menu/url.ts'
import { keepShape } from '../../render/shapes.ts'
import type { Background, Edition } from '../../store/menu-cache.ts'
import type { Env } from '../env.ts'
import { joinHeaders, matchesTag, prefersJson } from '../headers.ts'
import { type Identity, identify } from '../identity/identify.ts'
import { problem } from '../problems.ts'
import { type Format, findEdition, Reply } from './answer.ts'
import { addCors } from './cors.ts'
import { cacheControl } from './http-caching.ts'

const CONTENT_TYPES = { html: 'text/html; charset=utf-8', json: 'application/json' }

export function parametersOf(url: string): Record<string, string | undefined> {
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
      headers['fingerpost-reason'] = identity.reason ?? ''
      headers['access-control-expose-headers'] = 'Fingerpost-Warning, Fingerpost-Reason'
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
    const identity = identify(request, parameters.roles, env, background)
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
