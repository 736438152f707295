import { DurableObject } from 'cloudflare:workers'
import { type Diagnostic, FingerpostError } from '../../menu/error.ts'
import type { MenuSummary, PublishReceipt, PublishStatus, Revision, TokenSchedule } from '../../menu/revision.ts'
import type { AccessToken } from '../../menu/rights.ts'
import type { Command, PublishTiming, RestoreOptions, RpcResult } from './commands.ts'
import type { KvWriter } from './kv-writer.ts'
import type { ChangeResult, MenuChanges } from './menu-changes.ts'
import type { listMenus } from './menu-list.ts'
import type { NewRevision, RevisionStore } from './revisions.ts'
import type { TokenStore } from './tokens.ts'

const MAX_STORED_RESULTS = 100

/**
 * The Durable Object that stores every revision, and the only writer to KV. It commits a change before it awaits
 * anything, and then writes the menu's newest state to KV, retrying by alarm. Its methods are not a public API.
 *
 * @example
 * // A Worker that mounts `app` must export this class, and bind it as PUBLISHER.
 * export { Publisher } from 'fingerpost/worker'
 */
export class Publisher extends DurableObject<{ MENUS: KVNamespace }> {
  private revisions!: RevisionStore
  private tokens!: TokenStore
  private writer!: KvWriter
  private changes!: MenuChanges
  private listMenus!: typeof listMenus

  constructor(ctx: DurableObjectState, env: { MENUS: KVNamespace }) {
    super(ctx, env)
    // Every isolate loads this class at start-up, but only the one that runs the publisher needs its internals.
    ctx.blockConcurrencyWhile(async () => {
      const internals = await import('./internals.ts')
      internals.migrate(ctx.storage)
      this.revisions = new internals.RevisionStore(ctx.storage.sql)
      this.tokens = new internals.TokenStore(ctx.storage.sql)
      this.changes = new internals.MenuChanges(this.revisions, this.tokens)
      this.writer = new internals.KvWriter(ctx, (key, value) => this.env.MENUS.put(key, value), this.revisions)
      this.listMenus = internals.listMenus
    })
  }

  async publish(command: Command, content: NewRevision, timing: PublishTiming): Promise<RpcResult<PublishReceipt>> {
    const result = await this.changeMenu(command, (now) => this.changes.publish(command, content, timing, now))
    return this.addStatus(command.name, result)
  }

  /** Makes a publish's checks, and stores nothing. */
  dryRun(
    command: Command,
    content: NewRevision,
    timing: PublishTiming,
  ): RpcResult<PublishStatus & { warnings: Diagnostic[] }> {
    return this.transact((now) => {
      this.changes.checkCommand(command)
      return { ...this.readStatus(command.name), warnings: this.changes.review(command, content, timing, now) }
    })
  }

  async activate(command: Command, revision: number, at: number | undefined): Promise<RpcResult<PublishReceipt>> {
    const result = await this.changeMenu(command, (now) => this.changes.activate(command, revision, at ?? now, now))
    return this.addStatus(command.name, result)
  }

  cancel(command: Command, revision: number): Promise<RpcResult<void>> {
    return this.changeMenu(command, (now) => this.changes.cancelSchedule(command, revision, now))
  }

  closeRequest(command: Command, revision: number, declined: Revision['declined']): Promise<RpcResult<void>> {
    return this.changeMenu(command, () => this.changes.closeRequest(command, revision, declined))
  }

  withdraw(command: Command): Promise<RpcResult<void>> {
    return this.changeMenu(command, (now) => this.revisions.withdraw(command.name, now))
  }

  restore(command: Command, content: NewRevision, options: RestoreOptions): Promise<RpcResult<number>> {
    return this.changeMenu(command, (now) => this.changes.restore(command, content, options, now))
  }

  /** Listing also brings KV up to date: it retries waiting writes, and refills the menus that `namesInKv` lacks. */
  async list(namesInKv?: string[]): Promise<RpcResult<MenuSummary[]>> {
    this.releaseDue(Date.now())
    if (namesInKv) await this.writer.refill(this.revisions.listNames().filter((name) => !namesInKv.includes(name)))
    await this.writer.catchUp()
    return this.transact((now) => this.listMenus(this.revisions, this.writer, now))
  }

  listNames(): RpcResult<string[]> {
    return { value: this.revisions.listNames() }
  }

  listTokens(): RpcResult<AccessToken[]> {
    return { value: this.tokens.list() }
  }

  findToken(hash: string): RpcResult<AccessToken | undefined> {
    return { value: this.tokens.find(hash) }
  }

  addToken(token: AccessToken, hash: string): RpcResult<void> {
    return this.transact(() => this.tokens.add(token, hash))
  }

  /** Returns the schedules that the token made. They still stand, because they may well be wanted. */
  revokeToken(id: string, name: string): RpcResult<TokenSchedule[]> {
    return this.transactOnce(id, () => {
      this.tokens.revoke(name)
      return this.revisions.listSchedulesBy(name)
    })
  }

  listRevisions(name: string, before: number | undefined, limit: number): RpcResult<Revision[]> {
    return this.transact(() => this.revisions.list(name, before, limit))
  }

  /** Returns a revision's document, by default the live one's. There is no live one while the menu is off line. */
  getDocument(name: string, wanted?: number): RpcResult<{ revision: number; document: Uint8Array } | undefined> {
    return this.transact(() => {
      const revision = wanted ?? this.revisions.findLive(name)
      return revision === undefined ? undefined : { revision, document: this.revisions.getDocument(name, revision) }
    })
  }

  /** Returns the value that KV should have for a menu, and writes it again if the caller found that KV lacks it. */
  getKvValue(name: string, isMissingFromKv = false): RpcResult<Uint8Array | undefined> {
    const value = this.revisions.buildKvValue(name)
    if (value && isMissingFromKv) this.ctx.waitUntil(this.writer.refill([name]))
    return { value }
  }

  override async alarm(): Promise<void> {
    this.releaseDue(Date.now())
    await this.writer.writeDueMenus()
  }

  private readStatus(name: string): PublishStatus {
    return { pending: this.revisions.listPending(name), kv: this.writer.getStatus(name) }
  }

  private addStatus(name: string, result: RpcResult<ChangeResult>): RpcResult<PublishReceipt> {
    return 'code' in result ? result : { value: { ...result.value, ...this.readStatus(name) } }
  }

  private releaseDue(now: number): void {
    this.ctx.storage.transactionSync(() => this.revisions.releaseDue(now))
  }

  /** Runs work in one transaction. A `FingerpostError` rolls it back, and is returned as a value. */
  private transact<T>(work: (now: number) => T): RpcResult<T> {
    const now = Date.now()
    this.releaseDue(now)
    try {
      return { value: this.ctx.storage.transactionSync(() => work(now)) }
    } catch (error) {
      if (error instanceof FingerpostError) return { code: error.code, message: error.message, errors: error.errors }
      throw error
    }
  }

  /** Runs work once for each id. The results are kept in storage, because a retry usually follows a restart. */
  private transactOnce<T>(id: string, work: (now: number) => T): RpcResult<T> {
    const { kv } = this.ctx.storage
    return this.transact((now) => {
      const results = kv.get<[id: string, result: T][]>('results') ?? []
      const earlier = results.find(([earlierId]) => earlierId === id)
      if (earlier) return earlier[1]
      const result = work(now)
      results.push([id, result])
      kv.put('results', results.slice(-MAX_STORED_RESULTS))
      return result
    })
  }

  /** Every change to a menu goes through here, so that each is checked, made once and copied to KV. */
  private async changeMenu<T>(command: Command, work: (now: number) => T): Promise<RpcResult<T>> {
    const result = this.transactOnce(command.id, (now) => {
      this.changes.checkCommand(command)
      this.changes.keepRawMenu(command, now)
      return work(now)
    })
    await this.writer.catchUp()
    return result
  }
}

// While a deploy spreads, Workers of an earlier release still serve menus, and call these by their earlier names.
Object.assign(Publisher.prototype, { names: Publisher.prototype.listNames, value: Publisher.prototype.getKvValue })
