import { WorkerEntrypoint } from 'cloudflare:workers'
import type { Question } from '../../render/index.ts'
import type { Answer } from '../../render/json.ts'
import type { Background } from '../../store/menu-cache.ts'
import type { Env } from '../env.ts'
import { identify, statedIdentity, visitorHeaders } from '../identity/identify.ts'
import { type Format, findEdition, Reply } from './answer.ts'

/** A question from another Worker, which is trusted to state `roles`. */
export interface RpcQuestion extends Question {
  /** The visitor's request headers, for their language and, without `roles`, their token. */
  headers?: Record<string, string>
}

/** What a page must say about caching if it holds this visitor's menus. */
export interface Audience {
  isPrivate: boolean
  vary: string
}

export interface NavigationService {
  html(name: string, question?: RpcQuestion): Promise<string>
  json(name: string, question?: RpcQuestion): Promise<Answer>
  audience(headers: Record<string, string>): Promise<Audience>
}

/** The service without the RPC, for an app that has Fingerpost's bindings itself. */
export function localNavigation(env: Env, background: Background): NavigationService {
  const ask = async (name: string, format: Format, question: RpcQuestion = {}): Promise<string> => {
    const headers = new Headers(question.headers)
    const { visitor } = question.roles
      ? statedIdentity(question.roles)
      : await identify(headers, undefined, env, background)
    const edition = await findEdition(name, env, background)
    return new TextDecoder().decode(
      new Reply({ name, format, parameters: question, headers, visitor }, edition, env).draw(),
    )
  }
  return {
    html: (name, question) => ask(name, 'html', question),
    json: async (name, question) => JSON.parse(await ask(name, 'json', question)),
    audience: async (headers) => ({
      isPrivate: (await identify(new Headers(headers), undefined, env, background)).isPersonal,
      vary: visitorHeaders(env, { language: true, credentials: true }),
    }),
  }
}

/** The entrypoint for service bindings. */
export class Navigation extends WorkerEntrypoint<Env> implements NavigationService {
  html(name: string, question?: RpcQuestion): Promise<string> {
    return localNavigation(this.env, this.ctx).html(name, question)
  }

  json(name: string, question?: RpcQuestion): Promise<Answer> {
    return localNavigation(this.env, this.ctx).json(name, question)
  }

  audience(headers: Record<string, string>): Promise<Audience> {
    return localNavigation(this.env, this.ctx).audience(headers)
  }
}
