import { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { RenderOptions, RequestContext } from '../../engine/render-options.ts'
import { RenderPlan } from '../../engine/render-plan.ts'
import { FingerpostError } from '../../menu/error.ts'
import { type Chunks, JSON_STRING } from '../../render/output.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import { type Identity, identify } from '../identity/identify.ts'
import type { Isolate } from '../isolate.ts'
import { failureComment } from '../problems.ts'
import { refuseRead } from './cors.ts'
import { PAGE_HEADERS, type Query, queryOf } from './parameters.ts'
import { CONTENT_TYPES, type Decided, respond } from './respond.ts'

const MAX_PARTS = 16

interface Part {
  key: string
  question: RenderOptions
  /** A string is the comment that stands for a part that has failed. */
  menu: PreparedMenu | string
}

function findMenu(
  name: string,
  own: Query,
  isolate: Isolate,
  background: BackgroundTasks,
): Part['menu'] | Promise<Part['menu']> {
  try {
    if (own.roles !== undefined)
      throw new FingerpostError('bad-parameter', 'The parameter "roles" stands outside the parts.')
    const menu = isolate.menus.find(name, background)
    return menu instanceof Promise ? menu.catch(failureComment) : menu
  } catch (error) {
    return failureComment(error)
  }
}

function decide(parts: Part[], asker: RequestContext): Decided {
  const outcomes = parts.map(({ menu, question }) => {
    try {
      return menu instanceof PreparedMenu ? menu.plan(question, asker) : menu
    } catch (error) {
      return failureComment(error)
    }
  })
  const decisions = outcomes.filter((outcome) => outcome instanceof RenderPlan)
  const draw = (): Chunks => {
    const pieces: Chunks = []
    for (const [at, outcome] of outcomes.entries()) {
      pieces.push(`${at ? '",' : '{'}${JSON.stringify(parts[at]?.key)}:"`)
      if (typeof outcome === 'string') pieces.push(JSON_STRING.escape(outcome))
      else for (const piece of outcome.render('html', JSON_STRING)) pieces.push(piece)
    }
    pieces.push('"}')
    return pieces
  }
  return {
    contentType: CONTENT_TYPES.json,
    decisions,
    frame: JSON.stringify(parts.map(({ key }) => key)),
    vary: parts.every(({ question }) => question.path) ? '' : PAGE_HEADERS,
    isWhole: decisions.length === parts.length,
    draw,
  }
}

/** `GET /menus/?part.<key>=<menu>?<parameters>`: all of a page's fragments in one answer. */
export function readParts(
  { headers: request, url }: Request,
  isolate: Isolate,
  background: BackgroundTasks,
): Response | Promise<Response> {
  const { roles, parts: written, isRepeat } = queryOf(url, isolate.queries)
  const answer = (identity: Identity, parts: Part[], isMenuHit: boolean): Response => {
    const asker = { visitor: identity.visitor, headers: request }
    let key: string | false | undefined = isRepeat && url
    let until = Number.POSITIVE_INFINITY
    for (const { menu, question } of parts) {
      const variant: string | false | undefined = key && typeof menu !== 'string' && menu.variantOf(question, asker)
      key = variant && `${key}\n${variant}`
      if (typeof menu !== 'string') until = Math.min(until, menu.until)
    }
    return respond({ request, identity, key, until, isMenuHit, decide: () => decide(parts, asker) }, isolate)
  }
  const refuse = (error: unknown): Response => refuseRead(error, 'json', request, isolate.settings)

  try {
    if (!written.length || written.length > MAX_PARTS) {
      throw new FingerpostError(
        'bad-parameter',
        `Ask for 1 to ${MAX_PARTS} parts, such as part.top=main, not ${written.length}.`,
      )
    }
    const identity = identify(request, roles, isolate, background)
    const parts = written.map(({ key, menu: name, query }): Part | Promise<Part> => {
      const { question } = query
      const menu = findMenu(name, query, isolate, background)
      return menu instanceof Promise
        ? menu.then((loaded) => ({ key, question, menu: loaded }))
        : { key, question, menu }
    })
    const isMenuHit = !parts.some((part) => part instanceof Promise)
    if (isMenuHit && !(identity instanceof Promise)) return answer(identity, parts as Part[], true)
    return Promise.all([identity, ...parts])
      .then(([who, ...loaded]) => answer(who, loaded, isMenuHit))
      .catch(refuse)
  } catch (error) {
    return refuse(error)
  }
}
