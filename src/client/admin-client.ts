import type { Change } from '../menu/changes/difference.ts'
import {
  type ErrorCode,
  FingerpostError,
  getErrorMessage,
  type ReportedDiagnostic,
  UNAUTHORIZED_REASONS,
} from '../menu/error.ts'
import type { Menu } from '../menu/model.ts'
import { isRecord } from '../menu/record.ts'
import {
  formatRevisionTag,
  type MenuSummary,
  type PublishReceipt,
  type PublishResult,
  REVISION_HEADER,
  type Revision,
} from '../menu/revision.ts'
import type { AccessToken, Editor } from '../menu/rights.ts'

type Query = Record<string, string | number | boolean | undefined>

export interface PublishOptions {
  dryRun?: boolean
  document?: boolean
  draft?: boolean
  /** The draft asks for release. */
  waiting?: 'true' | 'false'
  at?: string
  message?: string
  source?: string
  /** The live revision that the change builds on, or 0 for none. Any other is refused. */
  base?: number
}

export interface LiveMenu {
  /** 0 for a raw definition in KV. */
  revision: number
  menu: Menu
}

const condition = (base: number | undefined): Record<string, string> =>
  base === undefined ? {} : base ? { 'if-match': formatRevisionTag(base) } : { 'if-none-match': '*' }

/** Enough of a check to tell Fingerpost's answer from that of a sign-in page or another service. */
type Shape = (body: Record<string, unknown>) => boolean

const isList = (value: unknown): boolean => Array.isArray(value) && value.every(isRecord)
const listOf =
  (key: string): Shape =>
  (body) =>
    isList(body[key])
const hasStatus: Shape = ({ status }) => typeof status === 'string'

const diagnosticsIn = (value: unknown): ReportedDiagnostic[] =>
  Array.isArray(value) ? value.filter((one) => typeof one?.message === 'string' && typeof one.code === 'string') : []

/** The admin API, for the editor and the command. Every failure is a `FingerpostError`. */
export class AdminClient {
  /** The Worker's URL, without a last slash. */
  readonly url: string
  private readonly token: string

  /** Without a token, the browser's own cookies say who is asking. */
  constructor(url: string, token: string) {
    this.url = url.replace(/\/+$/, '')
    this.token = token
  }

  me(): Promise<Editor> {
    return this.json(listOf('grants'), 'GET', '/me')
  }

  async tokens(): Promise<AccessToken[]> {
    return (await this.json<{ tokens: AccessToken[] }>(listOf('tokens'), 'GET', '/tokens')).tokens
  }

  /** Gives its secret. */
  async addToken(wanted: Omit<AccessToken, 'createdAt'>): Promise<string> {
    const hasSecret: Shape = ({ token }) => typeof token === 'string'
    return (await this.json<{ token: string }>(hasSecret, 'POST', '/tokens', {}, { body: JSON.stringify(wanted) }))
      .token
  }

  async revokeToken(name: string): Promise<void> {
    await this.send('DELETE', `/tokens/${encodeURIComponent(name)}`)
  }

  async decline(name: string, revision: number): Promise<void> {
    await this.send('DELETE', `/menus/${name}/revisions/${revision}/request`)
  }

  async list(): Promise<MenuSummary[]> {
    return (await this.json<{ menus: MenuSummary[] }>(listOf('menus'), 'GET', '/menus')).menus
  }

  /** Nothing while the menu is off line. */
  async live(name: string): Promise<LiveMenu | undefined> {
    try {
      const response = await this.send('GET', `/menus/${name}`)
      const stated = /\d+/.exec(response.headers.get(REVISION_HEADER) ?? response.headers.get('etag') ?? '')?.[0]
      const menu = await this.read<Menu>(listOf('items'), response)
      if (stated) return { revision: Number(stated), menu }
      // Something on the way has removed the headers.
      const revision = (await this.list()).find((summary) => summary.name === name)?.live?.revision ?? 0
      return { revision, menu: revision ? await this.revision(name, revision) : menu }
    } catch (error) {
      if (error instanceof FingerpostError && error.code === 'menu-not-found') return undefined
      throw error
    }
  }

  revision(name: string, revision: number): Promise<Menu> {
    return this.json(listOf('items'), 'GET', `/menus/${name}/revisions/${revision}`)
  }

  history(
    name: string,
    page: { before?: number; limit?: number } = {},
  ): Promise<{ revisions: Revision[]; next: number | null }> {
    return this.json(listOf('revisions'), 'GET', `/menus/${name}/revisions`, page)
  }

  /** The whole history below a number, newest first. */
  async *revisions(name: string, below?: number): AsyncGenerator<Revision> {
    for (let before = below; ; ) {
      const { revisions, next } = await this.history(name, { before, limit: 500 })
      yield* revisions
      if (!next || !(next < (before ?? Number.POSITIVE_INFINITY))) return
      before = next
    }
  }

  /** Adds a revision from a backup, and gives its number. */
  async restore(name: string, document: object, about: Query): Promise<number> {
    const hasNumber: Shape = ({ revision }) => typeof revision === 'number'
    return (
      await this.json<{ revision: number }>(hasNumber, 'POST', `/menus/${name}/revisions`, about, {
        body: JSON.stringify(document),
      })
    ).revision
  }

  async difference(name: string, revision: number, from?: number): Promise<Change[]> {
    return (
      await this.json<{ difference: Change[] }>(
        listOf('difference'),
        'GET',
        `/menus/${name}/revisions/${revision}/difference`,
        { from },
      )
    ).difference
  }

  publish(name: string, definition: Menu | FormData, { base, ...query }: PublishOptions): Promise<PublishResult> {
    const body = definition instanceof FormData ? definition : JSON.stringify(definition)
    return this.json(hasStatus, 'PUT', `/menus/${name}`, query, { body, headers: condition(base) })
  }

  activate(name: string, revision: number, base?: number): Promise<PublishReceipt> {
    return this.json(
      hasStatus,
      'POST',
      `/menus/${name}/revisions/${revision}/activate`,
      {},
      { headers: condition(base) },
    )
  }

  async cancel(name: string, revision: number): Promise<void> {
    await this.send('DELETE', `/menus/${name}/revisions/${revision}/schedule`)
  }

  async withdraw(name: string): Promise<void> {
    await this.send('DELETE', `/menus/${name}`)
  }

  private async json<T>(fits: Shape, ...request: Parameters<AdminClient['send']>): Promise<T> {
    return this.read(fits, await this.send(...request))
  }

  private async read<T>(fits: Shape, response: Response): Promise<T> {
    const body: unknown = await response.json().catch(() => undefined)
    if (isRecord(body) && fits(body)) return body as T
    throw new FingerpostError('unavailable', `${this.url} did not answer as Fingerpost does.`)
  }

  private async send(
    method: string,
    path: string,
    query: Query = {},
    init: { body?: string | FormData; headers?: Record<string, string> } = {},
  ): Promise<Response> {
    const search = new URLSearchParams(
      Object.entries(query).flatMap(([key, value]) => (value ? [[key, String(value)] as [string, string]] : [])),
    )
    const headers = { ...init.headers, ...(this.token && { authorization: `Bearer ${this.token}` }) }
    const response = await fetch(`${this.url}/admin${path}?${search}`, {
      method,
      body: init.body,
      headers,
      redirect: 'error',
    }).catch((error: Error) => {
      throw new FingerpostError(
        'unavailable',
        `${this.url} cannot be reached: ${getErrorMessage(error.cause ?? error)}`,
      )
    })
    if (response.ok) return response
    const body: unknown = await response.json().catch(() => undefined)
    const { code, detail, errors, warnings, reason } = isRecord(body) ? body : ({} as Record<string, unknown>)
    const message = typeof detail === 'string' ? detail : `${this.url} answered ${response.status}.`
    throw new FingerpostError(
      typeof code === 'string' ? (code as ErrorCode) : 'unavailable',
      message,
      diagnosticsIn(errors),
      diagnosticsIn(warnings),
      UNAUTHORIZED_REASONS.find((known) => known === reason),
    )
  }
}
