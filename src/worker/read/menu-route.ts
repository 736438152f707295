import type { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { ResponseFormat } from '../../engine/render-plan.ts'
import { UTF8 } from '../../render/output.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { joinHeaders, prefersJson } from '../headers.ts'
import { type Identity, identify } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import { createCorsErrorResponse } from './cors.ts'
import { getMenuQuery, PAGE_HEADERS } from './menu-query.ts'
import { CONTENT_TYPES, type ResponsePlan, respond } from './respond.ts'

function splitFileName(fileName: string): { name: string; extension?: ResponseFormat } {
  if (fileName.endsWith('.html')) return { name: fileName.slice(0, -'.html'.length), extension: 'html' }
  if (fileName.endsWith('.json')) return { name: fileName.slice(0, -'.json'.length), extension: 'json' }
  return { name: fileName }
}

/** Serves `GET /menus/{name}`, with `.html`, `.json` or neither. */
export function serveMenu(
  fileName: string,
  { headers, url }: Request,
  isolate: Isolate,
  background: BackgroundTasks,
): Response | Promise<Response> {
  const { name, extension } = splitFileName(fileName)
  const format = extension ?? (prefersJson(headers.get('accept')) ? 'json' : 'html')
  const { options, roles, isRepeat } = getMenuQuery(url, isolate.queries)

  const send = (identity: Identity, menu: PreparedMenu, isMenuHit: boolean): Response => {
    const context = { visitor: identity.visitor, headers }
    const planResponse = (): ResponsePlan => {
      const renderPlan = menu.plan(options, context)
      return {
        contentType: CONTENT_TYPES[format],
        renderPlans: [renderPlan],
        formatKey: format,
        vary: joinHeaders(extension ? '' : 'Accept', options.path ? '' : PAGE_HEADERS),
        hasErrors: false,
        render: () => renderPlan.render(format, UTF8),
      }
    }
    const contextKey = isRepeat ? menu.getContextKey(options, context) : undefined
    const urlAndVisitorKey = contextKey && `${url} ${format}\n${contextKey}`
    return respond({ headers, identity, urlAndVisitorKey, until: menu.until, isMenuHit, planResponse }, isolate)
  }
  const sendError = (error: unknown): Response => createCorsErrorResponse(error, format, headers, isolate.settings)

  try {
    const identity = identify(headers, roles, isolate, background)
    const menu = isolate.menus.find(name, background)
    const isMenuHit = !(menu instanceof Promise)
    // Once the menu and the visitor's token are cached, a request awaits nothing.
    if (isMenuHit && !(identity instanceof Promise)) return send(identity, menu, true)
    return Promise.all([identity, menu])
      .then(([verified, loaded]) => send(verified, loaded, isMenuHit))
      .catch(sendError)
  } catch (error) {
    return sendError(error)
  }
}
