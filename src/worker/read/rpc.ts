import { WorkerEntrypoint } from 'cloudflare:workers'
import { toHeaderSource } from '../../engine/headers.ts'
import type { RenderOptions } from '../../engine/render-options.ts'
import type { RequestContext } from '../../engine/request-context.ts'
import type { MenuJson } from '../../render/json.ts'
import type { BackgroundTasks } from '../../store/menu-cache.ts'
import type { Env } from '../env.ts'
import { createIdentityWithRoles, getVisitorVary, type Identity, identify } from '../identity/identify.ts'
import { getIsolate } from '../isolate.ts'
import { toErrorComment } from '../problems.ts'

/**
 * What a page's own caching headers must say if the page holds this visitor's menus.
 *
 * @example
 * const { isPrivate, vary }: Audience = await env.NAV.audience(Object.fromEntries(request.headers))
 * response.headers.append('vary', vary)
 * if (isPrivate) response.headers.set('cache-control', 'private')
 */
export interface Audience {
  isPrivate: boolean
  vary: string
}

/**
 * One fragment of a page: its menu, and the options that it does not share with the other parts.
 *
 * @example
 * const crumbs: Part = { menu: 'main', view: 'breadcrumb' }
 * const { fragments } = await env.NAV.parts({ top: { menu: 'main' }, crumbs }, { path: request.url })
 */
export interface Part extends Omit<RenderOptions, 'roles' | 'headers'> {
  menu: string
}

/**
 * The methods that another Worker can call. Such a caller is trusted to state the visitor's `roles`.
 *
 * @example
 * interface Bindings { NAV: NavigationService }
 * const html = await env.NAV.html('main', { path: request.url, roles: ['member'] })
 */
export interface NavigationService {
  html(name: string, options?: RenderOptions): Promise<string>
  json(name: string, options?: RenderOptions): Promise<MenuJson>
  /** The fragment of a part that fails is an HTML comment that names the error. */
  parts(parts: Record<string, Part>, options?: RenderOptions): Promise<Audience & { fragments: Record<string, string> }>
  audience(headers: Record<string, string>): Promise<Audience>
}

const toRequestContext = ({ headers = {} }: RenderOptions, { visitor }: Identity): RequestContext => ({
  visitor,
  headers: toHeaderSource(headers),
})

/**
 * The same methods without RPC, for a Worker that has Fingerpost's bindings itself.
 *
 * @example
 * const html = await localNavigation(env, ctx).html('main', { path: request.url })
 */
export function localNavigation(env: Env, background: BackgroundTasks): NavigationService {
  const isolate = getIsolate(env)
  const identifyVisitor = async ({ roles, headers = {} }: RenderOptions): Promise<Identity> =>
    roles ? createIdentityWithRoles(roles) : identify(toHeaderSource(headers), undefined, isolate, background)
  const toAudience = ({ isPersonal }: Identity): Audience => ({
    isPrivate: isPersonal,
    vary: getVisitorVary(isolate.settings, { language: true, credentials: true }),
  })
  const html = async (name: string, options: RenderOptions, identity: Identity): Promise<string> =>
    (await isolate.menus.find(name, background)).html(options, toRequestContext(options, identity))
  return {
    html: async (name, options = {}) => html(name, options, await identifyVisitor(options)),
    json: async (name, options = {}) =>
      (await isolate.menus.find(name, background)).json(
        options,
        toRequestContext(options, await identifyVisitor(options)),
      ),
    async parts(parts, options = {}) {
      const identity = await identifyVisitor(options)
      const rendered = Object.entries(parts).map(async ([key, { menu, ...own }]) => [
        key,
        await html(menu, { ...options, ...own, values: { ...options.values, ...own.values } }, identity).catch(
          toErrorComment,
        ),
      ])
      return { ...toAudience(identity), fragments: Object.fromEntries(await Promise.all(rendered)) }
    },
    audience: async (headers) => toAudience(await identifyVisitor({ headers })),
  }
}

/**
 * The entrypoint for service bindings, which name it as `entrypoint = "Navigation"`.
 *
 * @example
 * export { Navigation, Publisher } from 'fingerpost/worker'
 */
export class Navigation extends WorkerEntrypoint<Env> implements NavigationService {
  html(name: string, options?: RenderOptions): Promise<string> {
    return localNavigation(this.env, this.ctx).html(name, options)
  }

  json(name: string, options?: RenderOptions): Promise<MenuJson> {
    return localNavigation(this.env, this.ctx).json(name, options)
  }

  parts(parts: Record<string, Part>, options?: RenderOptions): ReturnType<NavigationService['parts']> {
    return localNavigation(this.env, this.ctx).parts(parts, options)
  }

  audience(headers: Record<string, string>): Promise<Audience> {
    return localNavigation(this.env, this.ctx).audience(headers)
  }
}
