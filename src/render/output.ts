import { keepShape } from './shapes.ts'

export type Bytes = Uint8Array<ArrayBuffer>

const encoder = new TextEncoder()

export const utf8 = (text: string): Bytes => encoder.encode(text) as Bytes

export function utf8Length(text: string): number {
  if (!/[^\0-\x7f]/.test(text)) return text.length
  let length = 0
  for (const character of text) {
    const point = character.codePointAt(0) as number
    length += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4
  }
  return length
}

const WORKSPACE_BYTES = 1024 * 1024
let workspace = new Uint8Array(0)

/**
 * Joins fresh text and ranges of compiled bytes. It works in a shared buffer, which stays in the
 * processor's cache, so it must be finished before another is begun.
 */
export class Output {
  private bytes = workspace
  private length = 0
  private pending = ''

  write(text: string): void {
    this.pending += text
  }

  copy(bytes: Uint8Array, start: number, end: number): void {
    if (start === end) return
    this.settle(end - start)
    this.bytes.set(bytes.subarray(start, end), this.length)
    this.length += end - start
  }

  /** A copy, since not every runtime copies the body that a Response is given. */
  finish(): Bytes {
    this.settle(0)
    if (this.bytes !== workspace) return this.bytes.subarray(0, this.length)
    keepShape('output', this)
    return this.bytes.slice(0, this.length)
  }

  /** Encodes the pending text, and leaves room for `more` bytes. */
  private settle(more: number): void {
    // A UTF-16 unit takes three bytes at most.
    const needed = this.length + this.pending.length * 3 + more
    if (needed > this.bytes.length) {
      const grown = new Uint8Array(Math.ceil(needed * 1.5))
      grown.set(this.bytes.subarray(0, this.length))
      this.bytes = grown
      if (grown.length <= WORKSPACE_BYTES) workspace = grown
    }
    if (this.pending) this.length += encoder.encodeInto(this.pending, this.bytes.subarray(this.length)).written
    this.pending = ''
  }
}
