// The parts route returns all of a page's fragments as one JSON object. Each fragment is called a part.
import { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { RenderOptions } from '../../engine/render-options.ts'
import { RenderPlan } from '../../engine/render-plan.ts'
import type { RequestContext } from '../../engine/request-context.ts'
import { FingerpostError } from '../../menu/error.ts'
import { type Chunks, JSON_STRING } from '../../render/output.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { type Identity, identify } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import { toErrorComment } from '../problems.ts'
import { createCorsErrorResponse } from './cors.ts'
import { getMenuQuery, type MenuQuery, PAGE_HEADERS } from './menu-query.ts'
import { CONTENT_TYPES, type ResponsePlan, respond } from './respond.ts'

const MAX_PARTS = 16

/** A part that fails becomes an HTML comment that names the error, so that the other parts are still served. */
type ErrorComment = string

interface LoadedPart {
  key: string
  options: RenderOptions
  menu: PreparedMenu | ErrorComment
}

function loadPart(
  { key, menuName, query: { options, roles } }: MenuQuery['parts'][number],
  isolate: Isolate,
  background: BackgroundTasks,
): LoadedPart | Promise<LoadedPart> {
  try {
    if (roles !== undefined)
      throw new FingerpostError('bad-parameter', 'The parameter "roles" stands outside the parts.')
    const menu = isolate.menus.find(menuName, background)
    if (menu instanceof Promise) return menu.catch(toErrorComment).then((loaded) => ({ key, options, menu: loaded }))
    return { key, options, menu }
  } catch (error) {
    return { key, options, menu: toErrorComment(error) }
  }
}

function planPart({ menu, options }: LoadedPart, context: RequestContext): RenderPlan | ErrorComment {
  try {
    return menu instanceof PreparedMenu ? menu.plan(options, context) : menu
  } catch (error) {
    return toErrorComment(error)
  }
}

/** The JSON is written by hand, so that pre-rendered HTML that is already escaped for JSON can be reused. */
function renderParts(keys: string[], plans: (RenderPlan | ErrorComment)[]): Chunks {
  const chunks: Chunks = []
  for (const [index, plan] of plans.entries()) {
    const before = index === 0 ? '{' : '",'
    chunks.push(`${before}${JSON.stringify(keys[index])}:"`)
    const fragment = plan instanceof RenderPlan ? plan.render('html', JSON_STRING) : [JSON_STRING.escape(plan)]
    for (const chunk of fragment) chunks.push(chunk)
  }
  chunks.push('"}')
  return chunks
}

function planParts(parts: LoadedPart[], context: RequestContext): ResponsePlan {
  const keys = parts.map(({ key }) => key)
  const plans = parts.map((part) => planPart(part, context))
  const renderPlans = plans.filter((plan) => plan instanceof RenderPlan)
  return {
    contentType: CONTENT_TYPES.json,
    renderPlans,
    formatKey: JSON.stringify(keys),
    vary: parts.every(({ options }) => options.path) ? '' : PAGE_HEADERS,
    hasErrors: renderPlans.length < parts.length,
    render: () => renderParts(keys, plans),
  }
}

/** There is no key if a part has failed, or may hold something of one visitor's. */
function getUrlAndVisitorKey(url: string, parts: LoadedPart[], context: RequestContext): string | undefined {
  let key = url
  for (const { menu, options } of parts) {
    const contextKey = menu instanceof PreparedMenu && menu.getContextKey(options, context)
    if (!contextKey) return undefined
    key += `\n${contextKey}`
  }
  return key
}

function findEarliestChange(parts: LoadedPart[]): number {
  let until = Number.POSITIVE_INFINITY
  for (const { menu } of parts) {
    if (menu instanceof PreparedMenu) until = Math.min(until, menu.until)
  }
  return until
}

/** Serves `GET /menus/?part.<key>=<menu>?<parameters>`. */
export function serveParts(
  { headers, url }: Request,
  isolate: Isolate,
  background: BackgroundTasks,
): Response | Promise<Response> {
  const query = getMenuQuery(url, isolate.queries)

  const send = (identity: Identity, parts: LoadedPart[], isMenuHit: boolean): Response => {
    const context = { visitor: identity.visitor, headers }
    const urlAndVisitorKey = query.isRepeat ? getUrlAndVisitorKey(url, parts, context) : undefined
    const planResponse = (): ResponsePlan => planParts(parts, context)
    return respond(
      { headers, identity, urlAndVisitorKey, until: findEarliestChange(parts), isMenuHit, planResponse },
      isolate,
    )
  }
  const sendError = (error: unknown): Response => createCorsErrorResponse(error, 'json', headers, isolate.settings)

  try {
    const count = query.parts.length
    if (count === 0 || count > MAX_PARTS) {
      throw new FingerpostError(
        'bad-parameter',
        `Ask for 1 to ${MAX_PARTS} parts, such as part.top=main, not ${count}.`,
      )
    }
    const identity = identify(headers, query.roles, isolate, background)
    const parts = query.parts.map((part) => loadPart(part, isolate, background))
    const isMenuHit = parts.every((part): part is LoadedPart => !(part instanceof Promise))
    if (isMenuHit && !(identity instanceof Promise)) return send(identity, parts, true)
    return Promise.all([identity, ...parts])
      .then(([verified, ...loaded]) => send(verified, loaded, isMenuHit))
      .catch(sendError)
  } catch (error) {
    return sendError(error)
  }
}
