import { WorkerEntrypoint } from 'cloudflare:workers'
import { headerSource } from '../../engine/headers.ts'
import type { Asker, Question } from '../../engine/question.ts'
import type { Answer } from '../../render/json.ts'
import type { Background } from '../../store/menu-cache.ts'
import type { Env } from '../env.ts'
import { type Identity, identify, statedIdentity, visitorHeaders } from '../identity/identify.ts'
import { isolateOf } from '../isolate.ts'
import { failureComment } from '../problems.ts'

/** What a page must say about caching if it holds this visitor's menus. */
export interface Audience {
  isPrivate: boolean
  vary: string
}

/** One fragment of a page: its menu, and the parameters that are its own. */
export interface Part extends Omit<Question, 'roles' | 'headers'> {
  menu: string
}

/** Another Worker is trusted to state `roles`. */
export interface NavigationService {
  html(name: string, question?: Question): Promise<string>
  json(name: string, question?: Question): Promise<Answer>
  /** A part that fails is its error comment. */
  parts(parts: Record<string, Part>, question?: Question): Promise<Audience & { fragments: Record<string, string> }>
  audience(headers: Record<string, string>): Promise<Audience>
}

const askerIn = ({ headers = {} }: Question, { visitor }: Identity): Asker => ({
  visitor,
  headers: headerSource(headers),
})

/** The service without the RPC, for an app that has Fingerpost's bindings itself. */
export function localNavigation(env: Env, background: Background): NavigationService {
  const isolate = isolateOf(env)
  const identityOf = async ({ roles, headers = {} }: Question): Promise<Identity> =>
    roles ? statedIdentity(roles) : identify(headerSource(headers), undefined, isolate, background)
  const audienceOf = ({ isPersonal }: Identity): Audience => ({
    isPrivate: isPersonal,
    vary: visitorHeaders(isolate.settings, { language: true, credentials: true }),
  })
  const html = async (name: string, question: Question, identity: Identity): Promise<string> =>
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
  html(name: string, question?: Question): Promise<string> {
    return localNavigation(this.env, this.ctx).html(name, question)
  }

  json(name: string, question?: Question): Promise<Answer> {
    return localNavigation(this.env, this.ctx).json(name, question)
  }

  parts(parts: Record<string, Part>, question?: Question): ReturnType<NavigationService['parts']> {
    return localNavigation(this.env, this.ctx).parts(parts, question)
  }

  audience(headers: Record<string, string>): Promise<Audience> {
    return localNavigation(this.env, this.ctx).audience(headers)
  }
}
