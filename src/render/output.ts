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

/** Gathers fresh text and ranges of compiled bytes, and joins them with a single allocation. */
export class Output {
  private readonly parts: (string | Uint8Array)[] = []
  private pending = ''
  private capacity = 0

  write(text: string): void {
    this.pending += text
  }

  copy(bytes: Uint8Array, start: number, end: number): void {
    if (start === end) return
    this.settle()
    this.parts.push(bytes.subarray(start, end))
    this.capacity += end - start
  }

  finish(): Bytes {
    this.settle()
    const joined = new Uint8Array(this.capacity)
    let length = 0
    for (const part of this.parts) {
      if (typeof part === 'string') length += encoder.encodeInto(part, joined.subarray(length)).written
      else {
        joined.set(part, length)
        length += part.length
      }
    }
    return joined.subarray(0, length)
  }

  private settle(): void {
    if (!this.pending) return
    this.parts.push(this.pending)
    // A UTF-16 unit takes three bytes at most.
    this.capacity += this.pending.length * 3
    this.pending = ''
  }
}
