import type { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { ResponseFormat } from '../../engine/render-plan.ts'
import { UTF8 } from '../../render/output.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { joinHeaders, prefersJson } from '../headers.ts'
import { type Identity, identify } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import { refuseRead } from './cors.ts'
import { PAGE_HEADERS, queryOf } from './parameters.ts'
import { CONTENT_TYPES, type Decided, respond } from './respond.ts'

/** `GET /menus/{name}`, `.html` or `.json`. A warm request awaits nothing. */
export function readMenu(
  file: string,
  { headers: request, url }: Request,
  isolate: Isolate,
  background: BackgroundTasks,
): Response | Promise<Response> {
  const extension = file.endsWith('.html') ? 'html' : file.endsWith('.json') ? 'json' : undefined
  const format: ResponseFormat = extension ?? (prefersJson(request.get('accept')) ? 'json' : 'html')
  const { question, roles, isRepeat } = queryOf(url, isolate.queries)

  const answer = (identity: Identity, menu: PreparedMenu, isMenuHit: boolean): Response => {
    const asker = { visitor: identity.visitor, headers: request }
    const decide = (): Decided => {
      const decision = menu.plan(question, asker)
      return {
        contentType: CONTENT_TYPES[format],
        decisions: [decision],
        frame: format,
        vary: joinHeaders(extension ? '' : 'Accept', question.path ? '' : PAGE_HEADERS),
        isWhole: true,
        draw: () => decision.render(format, UTF8),
      }
    }
    const variant = isRepeat && menu.variantOf(question, asker)
    const key = variant && `${url} ${format}\n${variant}`
    return respond({ request, identity, key, until: menu.until, isMenuHit, decide }, isolate)
  }
  const refuse = (error: unknown): Response => refuseRead(error, format, request, isolate.settings)

  try {
    const identity = identify(request, roles, isolate, background)
    const menu = isolate.menus.find(extension ? file.slice(0, -5) : file, background)
    const isMenuHit = !(menu instanceof Promise)
    if (isMenuHit && !(identity instanceof Promise)) return answer(identity, menu, true)
    return Promise.all([identity, menu])
      .then(([who, loaded]) => answer(who, loaded, isMenuHit))
      .catch(refuse)
  } catch (error) {
    return refuse(error)
  }
}
