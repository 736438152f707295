import type { Change } from '../menu/difference.ts'
import { type Diagnostic, type ErrorCode, FingerpostError, messageOf } from '../menu/error.ts'
import type { Menu } from '../menu/model.ts'
import { type MenuSummary, type PublishResult, type Receipt, type Revision, revisionTag } from '../menu/revision.ts'

type Query = Record<string, string | number | boolean | undefined>

export interface PublishOptions {
  dryRun?: boolean
  document?: boolean
  draft?: boolean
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
  base === undefined ? {} : base ? { 'if-match': revisionTag(base) } : { 'if-none-match': '*' }

/** The admin API, for the editor and the command. Every failure is a `FingerpostError`. */
export class AdminClient {
  /** The Worker's URL, without a last slash. */
  readonly url: string
  private readonly token: string

  constructor(url: string, token: string) {
    this.url = url.replace(/\/+$/, '')
    this.token = token
  }

  async list(): Promise<MenuSummary[]> {
    return (await this.json<{ menus: MenuSummary[] }>('GET', '')).menus
  }

  /** Nothing while the menu is off line. */
  async live(name: string): Promise<LiveMenu | undefined> {
    try {
      const response = await this.send('GET', `/${name}`)
      return {
        revision: Number(/\d+/.exec(response.headers.get('etag') ?? '0')?.[0]),
        menu: (await response.json()) as Menu,
      }
    } catch (error) {
      if (error instanceof FingerpostError && error.code === 'menu-not-found') return undefined
      throw error
    }
  }

  revision(name: string, revision: number): Promise<Menu> {
    return this.json('GET', `/${name}/revisions/${revision}`)
  }

  history(
    name: string,
    page: { before?: number; limit?: number } = {},
  ): Promise<{ revisions: Revision[]; next: number | null }> {
    return this.json('GET', `/${name}/revisions`, page)
  }

  async difference(name: string, revision: number, from?: number): Promise<Change[]> {
    return (await this.json<{ difference: Change[] }>('GET', `/${name}/revisions/${revision}/difference`, { from }))
      .difference
  }

  publish(name: string, definition: Menu | FormData, { base, ...query }: PublishOptions): Promise<PublishResult> {
    const body = definition instanceof FormData ? definition : JSON.stringify(definition)
    return this.json('PUT', `/${name}`, query, { body, headers: condition(base) })
  }

  activate(name: string, revision: number, base?: number): Promise<Receipt> {
    return this.json('POST', `/${name}/revisions/${revision}/activate`, {}, { headers: condition(base) })
  }

  async cancel(name: string, revision: number): Promise<void> {
    await this.send('DELETE', `/${name}/revisions/${revision}/schedule`)
  }

  async withdraw(name: string): Promise<void> {
    await this.send('DELETE', `/${name}`)
  }

  private async json<T>(...request: Parameters<AdminClient['send']>): Promise<T> {
    return (await this.send(...request)).json().catch(() => {
      throw new FingerpostError('unavailable', `${this.url} did not answer as Fingerpost does.`)
    }) as Promise<T>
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
    const headers = { ...init.headers, authorization: `Bearer ${this.token}` }
    const response = await fetch(`${this.url}/admin/menus${path}?${search}`, {
      method,
      body: init.body,
      headers,
      redirect: 'error',
    }).catch((error: Error) => {
      throw new FingerpostError('unavailable', `${this.url} cannot be reached: ${messageOf(error.cause ?? error)}`)
    })
    if (response.ok) return response
    const problem = (await response.json().catch(() => ({}))) as {
      code?: ErrorCode
      detail?: string
      errors?: Diagnostic[]
      warnings?: Diagnostic[]
    }
    const detail = problem.detail ?? `${this.url} answered ${response.status}.`
    throw new FingerpostError(problem.code ?? 'unavailable', detail, problem.errors, problem.warnings)
  }
}
