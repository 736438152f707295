// The last step of the menu and parts routes: find the response in the cache, or render it and add its headers.
import { build } from '#build'
import type { HeaderSource } from '../../engine/headers.ts'
import type { RenderPlan } from '../../engine/render-plan.ts'
import { hash } from '../../menu/hash.ts'
import type { Chunks } from '../../render/output.ts'
import { joinHeaders, matchesEtag } from '../headers.ts'
import { getVisitorVary, type Identity } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import type { Settings } from '../settings.ts'
import { createResponse } from './body.ts'
import { addCorsHeaders, getTrustedOrigin } from './cors.ts'
import { getCacheControl } from './http-caching.ts'
import { type CachedResponse, toCachedResponse } from './response-cache.ts'

export const CONTENT_TYPES = { html: 'text/html; charset=utf-8', json: 'application/json' }

/** A request whose visitor is known and whose menus are loaded. */
export interface MenuRequest {
  headers: HeaderSource
  identity: Identity
  /** Requests with the same key get the same body. A new URL has none, nor has a body that may be one visitor's. */
  urlAndVisitorKey: string | undefined
  /** The time at which a schedule or an item's date next changes the response. */
  until: number
  /** The menus were in memory. `Server-Timing` reports this. */
  isMenuHit: boolean
  /** It is called only if no response is cached under the key. */
  planResponse(): ResponsePlan
}

/** Everything that decides a response, before its body is rendered. */
export interface ResponsePlan {
  contentType: string
  /** There is one for each menu in the body. */
  renderPlans: RenderPlan[]
  /** It stands for what the body depends on besides the render plans: the format, or the keys of the parts. */
  formatKey: string
  /** The request headers that chose the format or the page. */
  vary: string
  /** A part of the body is an error comment, so nobody may cache the response. */
  hasErrors: boolean
  render(): Chunks
}

const describeHit = (isHit: boolean): string => (isHit ? 'hit' : 'miss')

function getServerTiming(isMenuHit: boolean, plans: RenderPlan[]): string {
  const isTreeHit = plans.every((plan) => plan.isTreeHit)
  const timing = `menu;desc=${describeHit(isMenuHit)}, tree;desc=${describeHit(isTreeHit)}`
  if (plans.every((plan) => plan.isPrerenderedHit === undefined)) return timing
  // The released name of this metric is `template`.
  return `${timing}, template;desc=${describeHit(plans.every((plan) => plan.isPrerenderedHit !== false))}`
}

function getVary({ vary, renderPlans }: ResponsePlan, settings: Settings): string {
  const language = renderPlans.some((plan) => plan.isNegotiated)
  const credentials = renderPlans.some(({ marked: { tree } }) => tree.info.isRestricted || tree.info.usesClaims)
  return joinHeaders(vary, getVisitorVary(settings, { language, credentials }))
}

/** Plans with the same key have the same body, so the ETag is known without rendering. */
function getBodyKey({ formatKey, renderPlans }: ResponsePlan): string {
  let key = formatKey
  for (const plan of renderPlans) key += `\n${plan.key}`
  return key
}

/** The CORS and `Cache-Control` headers depend on these, so they are in every key of the response cache. */
function getHeadersKey({ headers, identity, until }: MenuRequest, settings: Settings): string {
  return `${identity.isPersonal} ${getTrustedOrigin(headers, settings)} ${Number.isFinite(until)}`
}

function buildHeaders(
  request: MenuRequest,
  plan: ResponsePlan,
  etag: string,
  vary: string,
  settings: Settings,
): Record<string, string> {
  const { identity } = request
  const headers: Record<string, string> = {
    'content-type': plan.contentType,
    'cache-control': plan.hasErrors ? 'private, no-store' : getCacheControl(identity, request.until, settings),
    etag,
    'server-timing': getServerTiming(request.isMenuHit, plan.renderPlans),
    'x-content-type-options': 'nosniff',
  }
  if (vary) headers.vary = vary
  if (identity.rejection) {
    headers['fingerpost-warning'] = identity.rejection.code
    headers['fingerpost-reason'] = identity.rejection.message
    headers['access-control-expose-headers'] = 'Fingerpost-Warning, Fingerpost-Reason'
  }
  addCorsHeaders(headers, request.headers, settings, identity.isPersonal)
  return headers
}

function sendCached({ chunks, etag, init }: CachedResponse, request: MenuRequest, settings: Settings): Response {
  // The lifetime counts down to the next change, so it cannot be cached with the other headers.
  if (Number.isFinite(request.until)) {
    init.headers.set('cache-control', getCacheControl(request.identity, request.until, settings))
  }
  const isNotModified = matchesEtag(request.headers.get('if-none-match'), etag)
  return isNotModified ? new Response(null, { status: 304, headers: init.headers }) : createResponse(chunks, init)
}

/**
 * A response is cached under two keys. The request's key is quick to build, and finds a repeated URL. The plan's key
 * needs the page to be matched first, but also finds other URLs that mark the same item. Failing both, it is rendered.
 */
export function respond(request: MenuRequest, { settings, responses }: Isolate): Response {
  const { identity, urlAndVisitorKey } = request
  const headersKey = getHeadersKey(request, settings)
  const requestKey = urlAndVisitorKey && !identity.rejection ? `${headersKey}\n${urlAndVisitorKey}` : undefined
  const cachedByRequest = requestKey && responses.get(requestKey)
  if (cachedByRequest) return sendCached(cachedByRequest, request, settings)

  const responsePlan = request.planResponse()
  const bodyKey = getBodyKey(responsePlan)
  const vary = getVary(responsePlan, settings)
  const isHealthy = !responsePlan.hasErrors && !identity.rejection
  const isShareable = isHealthy && !responsePlan.renderPlans.some(({ hasVisitorValues }) => hasVisitorValues)
  const responsePlanKey = isShareable ? `${headersKey} ${vary}\n${bodyKey}` : undefined
  const cachedByPlan = responsePlanKey && responses.get(responsePlanKey)
  if (cachedByPlan) {
    if (requestKey) responses.offer(requestKey, () => ({ value: cachedByPlan, bytes: 0 }))
    return sendCached(cachedByPlan, request, settings)
  }

  const etag = `"${hash(`${build} ${bodyKey}`)}"`
  if (isHealthy && matchesEtag(request.headers.get('if-none-match'), etag)) {
    return new Response(null, { status: 304, headers: buildHeaders(request, responsePlan, etag, vary, settings) })
  }
  const chunks = responsePlan.render()
  const headers = buildHeaders(request, responsePlan, etag, vary, settings)
  // A cached response repeats its `Server-Timing`, so one that reports a miss is not stored.
  if (responsePlanKey && !headers['server-timing']?.includes('miss')) {
    responses.offer(responsePlanKey, () => toCachedResponse(chunks, etag, headers))
  }
  return createResponse(chunks, { headers })
}
