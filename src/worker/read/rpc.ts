import { WorkerEntrypoint } from 'cloudflare:workers'
import { toHeaderSource } from '../../engine/headers.ts'
import type { RenderOptions, RequestContext } from '../../engine/render-options.ts'
import type { MenuJson } from '../../render/json.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import type { Env } from '../env.ts'
import { type Identity, identify, statedIdentity, visitorHeaders } from '../identity/identify.ts'
import { getIsolate } from '../isolate.ts'
import { failureComment } from '../problems.ts'

/** What a page must say about caching if it holds this visitor's menus. */
export interface Audience {
  isPrivate: boolean
  vary: string
}

/** One fragment of a page: its menu, and the parameters that are its own. */
export interface Part extends Omit<RenderOptions, 'roles' | 'headers'> {
  menu: string
}

/** Another Worker is trusted to state `roles`. */
export interface NavigationService {
  html(name: string, question?: RenderOptions): Promise<string>
  json(name: string, question?: RenderOptions): Promise<MenuJson>
  /** A part that fails is its error comment. */
  parts(
    parts: Record<string, Part>,
    question?: RenderOptions,
  ): Promise<Audience & { fragments: Record<string, string> }>
  audience(headers: Record<string, string>): Promise<Audience>
}

const askerIn = ({ headers = {} }: RenderOptions, { visitor }: Identity): RequestContext => ({
  visitor,
  headers: toHeaderSource(headers),
})

/** The service without the RPC, for an app that has Fingerpost's bindings itself. */
export function localNavigation(env: Env, background: BackgroundTasks): NavigationService {
  const isolate = getIsolate(env)
  const identityOf = async ({ roles, headers = {} }: RenderOptions): Promise<Identity> =>
    roles ? statedIdentity(roles) : identify(toHeaderSource(headers), undefined, isolate, background)
  const audienceOf = ({ isPersonal }: Identity): Audience => ({
    isPrivate: isPersonal,
    vary: visitorHeaders(isolate.settings, { language: true, credentials: true }),
  })
  const html = async (name: string, question: RenderOptions, identity: Identity): Promise<string> =>
    (await isolate.menus.find(name, background)).html(question, askerIn(question, identity))
  return {
    html: async (name, question = {}) => html(name, question, await identityOf(question)),
    json: async (name, question = {}) =>
      (await isolate.menus.find(name, background)).json(question, askerIn(question, await identityOf(question))),
    async parts(parts, question = {}) {
      const identity = await identityOf(question)
      const drawn = Object.entries(parts).map(async ([key, { menu, ...own }]) => [
        key,
        await html(menu, { ...question, ...own, values: { ...question.values, ...own.values } }, identity).catch(
          failureComment,
        ),
      ])
      return { ...audienceOf(identity), fragments: Object.fromEntries(await Promise.all(drawn)) }
    },
    audience: async (headers) => audienceOf(await identityOf({ headers })),
  }
}

/** The entrypoint for service bindings. */
export class Navigation extends WorkerEntrypoint<Env> implements NavigationService {
  html(name: string, question?: RenderOptions): Promise<string> {
    return localNavigation(this.env, this.ctx).html(name, question)
  }

  json(name: string, question?: RenderOptions): Promise<MenuJson> {
    return localNavigation(this.env, this.ctx).json(name, question)
  }

  parts(parts: Record<string, Part>, question?: RenderOptions): ReturnType<NavigationService['parts']> {
    return localNavigation(this.env, this.ctx).parts(parts, question)
  }

  audience(headers: Record<string, string>): Promise<Audience> {
    return localNavigation(this.env, this.ctx).audience(headers)
  }
}
