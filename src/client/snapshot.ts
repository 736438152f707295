import { type ClientDefinition, isClientDefinition } from '../engine/client-definition.ts'
import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import { isRecord } from '../menu/record.ts'

/** Where a client keeps its menus across a restart. The text holds every item, whoever may see it. */
export interface Snapshot {
  /** The text that `save` last got, or nothing. */
  load(): string | null | undefined | Promise<string | null | undefined>
  save(text: string): unknown
}

/** Reads and writes a snapshot, whose failure is never a page's. */
export class SnapshotKeeper {
  private readonly snapshot: Snapshot | undefined
  private readonly onError: (error: FingerpostError) => void
  private readonly definitions = new Map<string, ClientDefinition>()
  /** One thing at a time, so that the last save to end is the newest, and none comes before the load. */
  private turn: Promise<unknown> = Promise.resolve()

  constructor(snapshot: Snapshot | undefined, onError: (error: FingerpostError) => void) {
    this.snapshot = snapshot
    this.onError = onError
  }

  async load(): Promise<Map<string, ClientDefinition>> {
    await this.inTurn('read', async () => {
      const text = await this.snapshot?.load()
      const saved: unknown = text ? JSON.parse(String(text)) : {}
      for (const [name, definition] of Object.entries(isRecord(saved) ? saved : {})) {
        if (isClientDefinition(definition) && !this.definitions.has(name)) this.definitions.set(name, definition)
      }
    })
    return this.definitions
  }

  save(name: string, definition: ClientDefinition): void {
    this.definitions.set(name, definition)
    this.inTurn('saved', () => this.snapshot?.save(JSON.stringify(Object.fromEntries(this.definitions))))
  }

  private inTurn(done: string, work: () => unknown): Promise<unknown> {
    this.turn = this.turn.then(work).catch((error: unknown) => {
      const isFirstRun = done === 'read' && isRecord(error) && error.code === 'ENOENT'
      if (!isFirstRun)
        this.onError(new FingerpostError('unavailable', `The snapshot cannot be ${done}: ${getErrorMessage(error)}`))
    })
    return this.turn
  }
}
