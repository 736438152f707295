import { FingerpostError } from '../menu/error.ts'
import type { Menu } from '../menu/model.ts'
import {
  formatRevisionTag,
  type MenuSummary,
  type PublishReceipt,
  type PublishResult,
  REVISION_HEADER,
  type Revision,
  type RevisionDifference,
  type TokenSchedule,
} from '../menu/revision.ts'
import type { AccessToken, Editor } from '../menu/rights.ts'
import { AdminHttp, type AdminQuery, hasField, hasList } from './admin-http.ts'

const HISTORY_PAGE_SIZE = 500

export interface PublishOptions {
  dryRun?: boolean
  /** Whether the result should include the imported menu document. */
  document?: boolean
  draft?: boolean
  /** Whether the draft's author asks for it to be released. It is a string because a falsy value would not be sent. */
  waiting?: 'true' | 'false'
  /** The ISO time at which the revision goes live. */
  at?: string
  /** For a draft, the ISO time at which its author asks for it to go live. */
  requestedAt?: string
  /** The draft that this publish releases, merged with what others have published since. */
  releases?: number
  message?: string
  source?: string
  /** The live revision that the change is based on, or 0 for none. The Worker refuses the change if another is live. */
  base?: number
}

export interface LiveMenu {
  /** This is 0 for a source file that was put straight into KV, which has no revisions. */
  revision: number
  menu: Menu
}

interface HistoryPage {
  revisions: Revision[]
  /** The `before` that gives the next page, or null on the last page. */
  next: number | null
}

function createPreconditionHeaders(base: number | undefined): Record<string, string> {
  if (base === undefined) return {}
  return base ? { 'if-match': formatRevisionTag(base) } : { 'if-none-match': '*' }
}

function parseRevisionHeader(headers: Headers): number | undefined {
  const value = headers.get(REVISION_HEADER) ?? headers.get('etag') ?? ''
  const digits = /\d+/.exec(value)?.[0]
  return digits ? Number(digits) : undefined
}

/** A client of the admin API, for the editor and the command. Every method rejects with a `FingerpostError`. */
export class AdminClient {
  /** The Worker's URL, without a trailing slash. */
  readonly url: string
  private readonly http: AdminHttp

  /** With an empty token, the browser's cookies identify the user. `headers` are added to every request. */
  constructor(url: string, token: string, headers: Record<string, string> = {}) {
    this.url = url.replace(/\/+$/, '')
    this.http = new AdminHttp(this.url, token, headers)
  }

  /** Returns the signed-in user and their rights. */
  me(): Promise<Editor> {
    return this.http.fetchJson('GET', '/me', hasList('grants'))
  }

  async tokens(): Promise<AccessToken[]> {
    const { tokens } = await this.http.fetchJson<{ tokens: AccessToken[] }>('GET', '/tokens', hasList('tokens'))
    return tokens
  }

  /** Creates a token, and returns its secret. */
  async addToken(token: Omit<AccessToken, 'createdAt'>): Promise<string> {
    const body = JSON.stringify(token)
    const result = await this.http.fetchJson<{ token: string }>('POST', '/tokens', hasField('token', 'string'), {
      body,
    })
    return result.token
  }

  /** Revokes a token, and returns the schedules that it made, which still stand. */
  async revokeToken(name: string): Promise<TokenSchedule[]> {
    const response = await this.http.send('DELETE', `/tokens/${encodeURIComponent(name)}`, { query: { pending: true } })
    // A Worker of an earlier release ignores the parameter.
    if (response.status === 204) return []
    return (await this.http.readJson<{ pending: TokenSchedule[] }>(response, hasList('pending'))).pending
  }

  /** Declines a request to release a draft. If its author calls this, the request is withdrawn instead. */
  async decline(name: string, revision: number, reason?: string): Promise<void> {
    await this.http.send('DELETE', `/menus/${name}/revisions/${revision}/request`, { query: { reason } })
  }

  async list(): Promise<MenuSummary[]> {
    const { menus } = await this.http.fetchJson<{ menus: MenuSummary[] }>('GET', '/menus', hasList('menus'))
    return menus
  }

  /** Returns the live revision, or undefined if the menu is off line or does not exist. */
  async live(name: string): Promise<LiveMenu | undefined> {
    try {
      const response = await this.http.send('GET', `/menus/${name}`)
      const menu = await this.http.readJson<Menu>(response, hasList('items'))
      const revision = parseRevisionHeader(response.headers)
      if (revision !== undefined) return { revision, menu }

      // A proxy has removed the headers, so the revision's number has to come from the list of menus.
      const summary = (await this.list()).find((candidate) => candidate.name === name)
      const listedRevision = summary?.live?.revision
      if (!listedRevision) return { revision: 0, menu }
      return { revision: listedRevision, menu: await this.revision(name, listedRevision) }
    } catch (error) {
      if (error instanceof FingerpostError && error.code === 'menu-not-found') return undefined
      throw error
    }
  }

  /** Returns the menu document of one revision. */
  revision(name: string, revision: number): Promise<Menu> {
    return this.http.fetchJson('GET', `/menus/${name}/revisions/${revision}`, hasList('items'))
  }

  /** Returns one page of the history, newest first. */
  history(name: string, query: { before?: number; limit?: number } = {}): Promise<HistoryPage> {
    return this.http.fetchJson('GET', `/menus/${name}/revisions`, hasList('revisions'), { query })
  }

  /** Yields every revision, or those with a number lower than `below`, newest first. */
  async *revisions(name: string, below?: number): AsyncGenerator<Revision> {
    let before = below
    while (true) {
      const { revisions, next } = await this.history(name, { before, limit: HISTORY_PAGE_SIZE })
      yield* revisions
      if (!next) return
      // A cursor that does not move back would make this loop endless.
      const isProgressing = next < (before ?? Number.POSITIVE_INFINITY)
      if (!isProgressing) return
      before = next
    }
  }

  /** Adds a revision from a backup, and returns its new number. */
  async restore(name: string, document: object, query: AdminQuery): Promise<number> {
    const path = `/menus/${name}/revisions`
    const init = { query, body: JSON.stringify(document) }
    const result = await this.http.fetchJson<{ revision: number }>('POST', path, hasField('revision', 'number'), init)
    return result.revision
  }

  async difference(name: string, revision: number, from?: number): Promise<RevisionDifference> {
    const path = `/menus/${name}/revisions/${revision}/difference`
    const init = { query: { from } }
    return this.http.fetchJson('GET', path, hasList('difference'), init)
  }

  /** Publishes a menu document, or a form that holds a source file and its side files. */
  publish(name: string, content: Menu | FormData, { base, ...query }: PublishOptions): Promise<PublishResult> {
    const body = content instanceof FormData ? content : JSON.stringify(content)
    const headers = createPreconditionHeaders(base)
    return this.http.fetchJson('PUT', `/menus/${name}`, hasField('status', 'string'), { query, body, headers })
  }

  /** Makes a stored revision live, now or at an ISO time. */
  activate(name: string, revision: number, base?: number, at?: string): Promise<PublishReceipt> {
    const path = `/menus/${name}/revisions/${revision}/activate`
    const headers = createPreconditionHeaders(base)
    return this.http.fetchJson('POST', path, hasField('status', 'string'), { headers, query: { at } })
  }

  /** Cancels a revision's schedule. */
  async cancel(name: string, revision: number): Promise<void> {
    await this.http.send('DELETE', `/menus/${name}/revisions/${revision}/schedule`)
  }

  /** Takes a menu off line. Its history is kept. */
  async withdraw(name: string): Promise<void> {
    await this.http.send('DELETE', `/menus/${name}`)
  }
}
