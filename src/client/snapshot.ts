import { type ClientDefinition, isClientDefinition } from '../engine/client-definition.ts'
import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import { isRecord } from '../menu/record.ts'

/** Storage for a client's menus across a restart. The text holds restricted items too, so keep it private. */
export interface Snapshot {
  /** Returns the text that was last given to `save`, or nothing on the first run. */
  load(): string | null | undefined | Promise<string | null | undefined>
  save(text: string): unknown
}

/** Reads and writes a snapshot. Errors go to `onError` and are never thrown, so that they cannot break a page. */
export class SnapshotStore {
  private readonly snapshot: Snapshot | undefined
  private readonly onError: (error: FingerpostError) => void
  private readonly definitions = new Map<string, ClientDefinition>()
  /** Tasks run one at a time, so that the last save to finish is the newest, and no save comes before the load. */
  private queue: Promise<unknown> = Promise.resolve()

  constructor(snapshot: Snapshot | undefined, onError: (error: FingerpostError) => void) {
    this.snapshot = snapshot
    this.onError = onError
  }

  /** Returns the newest known definition of each menu. */
  async load(): Promise<Map<string, ClientDefinition>> {
    await this.enqueue('read', async () => {
      const text = await this.snapshot?.load()
      const saved: unknown = text ? JSON.parse(String(text)) : {}
      if (!isRecord(saved)) return
      for (const [name, definition] of Object.entries(saved)) {
        if (!isClientDefinition(definition)) continue
        // A menu that was fetched during the load is the newer one, unless that response lagged.
        const fetched = this.definitions.get(name)
        if (!fetched || (definition.sequence ?? 0) > (fetched.sequence ?? 0)) this.definitions.set(name, definition)
      }
    })
    return this.definitions
  }

  save(name: string, definition: ClientDefinition): void {
    this.definitions.set(name, definition)
    this.enqueue('saved', () => this.snapshot?.save(JSON.stringify(Object.fromEntries(this.definitions))))
  }

  private enqueue(action: 'read' | 'saved', task: () => unknown): Promise<unknown> {
    this.queue = this.queue.then(task).catch((error: unknown) => {
      const isFirstRun = action === 'read' && isRecord(error) && error.code === 'ENOENT'
      if (isFirstRun) return
      this.onError(new FingerpostError('unavailable', `The snapshot cannot be ${action}: ${getErrorMessage(error)}`))
    })
    return this.queue
  }
}
