import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'

/** The revisions that the files on this machine build on, by Worker and menu. Losing it only makes `publish` more careful. */
export class Ledger {
  private readonly file: string
  private readonly worker: string

  constructor(file: string, worker: string) {
    this.file = file
    this.worker = worker
  }

  known(name: string): number[] | undefined {
    return this.read()[`${this.worker} ${name}`]
  }

  note(name: string, revisions: number[]): void {
    const entries = { ...this.read(), [`${this.worker} ${name}`]: [...new Set(revisions)].slice(-20) }
    mkdirSync(dirname(this.file), { recursive: true })
    writeFileSync(`${this.file}.new`, JSON.stringify(entries))
    renameSync(`${this.file}.new`, this.file)
  }

  private read(): Record<string, number[] | undefined> {
    try {
      return JSON.parse(readFileSync(this.file, 'utf8'))
    } catch {
      return {}
    }
  }
}
