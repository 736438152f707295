export type Bytes = Uint8Array<ArrayBuffer>

const encoder = new TextEncoder()

export const encodeUtf8 = (text: string): Bytes => encoder.encode(text) as Bytes

/** The form that a response is written in. Pre-rendered output has the same form, so copying from it is cheap. */
export interface Encoding<Content> {
  name: string
  /** Returns newly rendered text as it must appear in the response. */
  escape(text: string): string
  /** Returns the length that escaped text has once it is encoded, in the units that `slice` takes. */
  measure(text: string): number
  encode(text: string): Content
  slice(content: Content, start: number, end: number): Content
}

function countUtf8Bytes(text: string): number {
  const isAscii = !/[^\0-\x7f]/.test(text)
  if (isAscii) return text.length
  let length = 0
  for (const character of text) {
    const codePoint = character.codePointAt(0) as number
    if (codePoint < 0x80) length += 1
    else if (codePoint < 0x800) length += 2
    else if (codePoint < 0x10000) length += 3
    else length += 4
  }
  return length
}

export const TEXT: Encoding<string> = {
  name: 'text',
  escape: (text) => text,
  measure: (text) => text.length,
  encode: (text) => text,
  slice: (text, start, end) => text.slice(start, end),
}

export const UTF8: Encoding<Uint8Array> = {
  name: 'utf8',
  escape: (text) => text,
  measure: countUtf8Bytes,
  encode: encodeUtf8,
  slice: (bytes, start, end) => bytes.subarray(start, end),
}

/** UTF-8 that is escaped to stand between the quotes of a JSON string. */
export const JSON_STRING: Encoding<Uint8Array> = {
  ...UTF8,
  name: 'json-string',
  escape: (text) => JSON.stringify(text).slice(1, -1),
}

/** A response body before it is joined: newly rendered text, and ranges of pre-rendered output. */
export type Chunks<Content = Uint8Array> = (string | Content)[]

/** Collects the chunks of a response body. Consecutive writes become one chunk. */
export class ChunkWriter<Content = unknown> {
  readonly encoding: Encoding<Content>
  private readonly chunks: Chunks<Content> = []
  private pendingText = ''

  constructor(encoding: Encoding<Content>) {
    this.encoding = encoding
  }

  write(text: string): void {
    this.pendingText += text
  }

  /** Appends a range of content that is already encoded. */
  copy(content: Content, start: number, end: number): void {
    if (start === end) return
    this.flush()
    this.chunks.push(this.encoding.slice(content, start, end))
  }

  finish(): Chunks<Content> {
    this.flush()
    return this.chunks
  }

  private flush(): void {
    if (this.pendingText) this.chunks.push(this.encoding.escape(this.pendingText))
    this.pendingText = ''
  }
}

// `join` would copy all the pre-rendered text at once, whereas `+` only links the strings until they are read.
export const joinText = (chunks: string[]): string => chunks.reduce((text, chunk) => text + chunk, '')
