// What the fragment, JSON and parts routes share: from a decided answer to a response.
import { build } from '#build'
import type { HeaderSource } from '../../engine/headers.ts'
import type { RenderPlan } from '../../engine/render-plan.ts'
import { hash } from '../../menu/hash.ts'
import type { Chunks } from '../../render/output.ts'
import { joinHeaders, matchesTag } from '../headers.ts'
import { type Identity, visitorHeaders } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import type { Settings } from '../settings.ts'
import { responseOf } from './body.ts'
import { addCors, trustedOrigin } from './cors.ts'
import { cacheControl } from './http-caching.ts'
import { type ReadyAnswer, readyAnswer } from './ready-answer.ts'

export const CONTENT_TYPES = { html: 'text/html; charset=utf-8', json: 'application/json' }

/** One request to a read route, once its visitor is known and its menus are loaded. */
export interface Reading {
  request: HeaderSource
  identity: Identity
  /** Holds all that decides the body. There is none for a new URL, or where the body may be one visitor's. */
  key: string | false | undefined
  /** When the answer changes by the clock. */
  until: number
  isMenuHit: boolean
  /** Called only where no answer is remembered under the key. */
  decide(): Decided
}

export interface Decided {
  contentType: string
  decisions: RenderPlan[]
  /** What the body depends on besides its decisions. */
  frame: string
  /** The request headers that chose the format or the page. */
  vary: string
  /** No part of it is a failure, so it may be kept. */
  isWhole: boolean
  draw(): Chunks
}

function timing(isMenuHit: boolean, decisions: RenderPlan[]): string {
  const outcome = (isHit: boolean): string => (isHit ? 'hit' : 'miss')
  const templates = decisions.flatMap(({ isPrerenderedHit: isTemplateHit }) => isTemplateHit ?? [])
  return (
    `menu;desc=${outcome(isMenuHit)}, tree;desc=${outcome(decisions.every(({ isTreeHit }) => isTreeHit))}` +
    (templates.length ? `, template;desc=${outcome(!templates.includes(false))}` : '')
  )
}

function headersOf(
  { contentType, decisions, isWhole }: Decided,
  etag: string,
  vary: string,
  { request, identity, until, isMenuHit }: Reading,
  settings: Settings,
): Record<string, string> {
  const headers: Record<string, string> = {
    'content-type': contentType,
    'cache-control': isWhole ? cacheControl(identity, until, settings) : 'private, no-store',
    etag,
    'server-timing': timing(isMenuHit, decisions),
    'x-content-type-options': 'nosniff',
  }
  if (vary) headers.vary = vary
  if (identity.warning) {
    headers['fingerpost-warning'] = identity.warning
    headers['fingerpost-reason'] = identity.reason ?? ''
    headers['access-control-expose-headers'] = 'Fingerpost-Warning, Fingerpost-Reason'
  }
  addCors(headers, request, settings, identity.isPersonal)
  return headers
}

function sendReady(
  { pieces, etag, blank }: ReadyAnswer,
  { request, identity, until }: Reading,
  settings: Settings,
): Response {
  if (Number.isFinite(until)) blank.headers.set('cache-control', cacheControl(identity, until, settings))
  return matchesTag(request.get('if-none-match'), etag)
    ? new Response(null, { status: 304, headers: blank.headers })
    : responseOf(pieces, blank)
}

/** An answer is looked for under its request, then under its decisions, which many pages share, and else drawn. */
export function respond(reading: Reading, { settings, answers }: Isolate): Response {
  const { request, identity, key } = reading
  const audience = `${identity.isPersonal} ${trustedOrigin(request, settings)} ${Number.isFinite(reading.until)}`
  const requestKey = key && !identity.warning && `${audience}\n${key}`
  const byRequest = requestKey && answers.get(requestKey)
  if (byRequest) return sendReady(byRequest, reading, settings)

  const decided = reading.decide()
  let [causes, language, credentials, isOwn] = [decided.frame, false, false, false]
  for (const decision of decided.decisions) {
    causes += `\n${decision.key}`
    language ||= decision.isNegotiated
    credentials ||= decision.marked.tree.info.isRestricted || decision.marked.tree.info.usesClaims
    isOwn ||= decision.hasVisitorValues
  }
  const vary = joinHeaders(decided.vary, visitorHeaders(settings, { language, credentials }))
  const isSound = decided.isWhole && !identity.warning
  const decidedKey = isSound && !isOwn && `${audience} ${vary}\n${causes}`
  const value = decidedKey && answers.get(decidedKey)
  if (value) {
    if (requestKey) answers.offer(requestKey, () => ({ value, bytes: 0 }))
    return sendReady(value, reading, settings)
  }

  // From everything that decides the body, and not from the body.
  const etag = `"${hash(`${build} ${causes}`)}"`
  const pieces = isSound && matchesTag(request.get('if-none-match'), etag) ? undefined : decided.draw()
  const headers = headersOf(decided, etag, vary, reading, settings)
  if (!pieces) return new Response(null, { status: 304, headers })
  if (decidedKey && !headers['server-timing']?.includes('miss'))
    answers.offer(decidedKey, () => readyAnswer(pieces, etag, headers))
  return responseOf(pieces, { headers })
}
