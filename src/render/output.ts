export type Bytes = Uint8Array<ArrayBuffer>

const encoder = new TextEncoder()

export const encodeUtf8 = (text: string): Bytes => encoder.encode(text) as Bytes

/** What an answer is written in. Templates are compiled in the same, so that copying from one is cheap. */
export interface Encoding<Content> {
  name: string
  /** Fresh text as it must stand in the answer. */
  escape(text: string): string
  /** Of escaped text. */
  lengthOf(text: string): number
  encode(text: string): Content
  slice(content: Content, start: number, end: number): Content
}

function utf8Length(text: string): number {
  if (!/[^\0-\x7f]/.test(text)) return text.length
  let length = 0
  for (const character of text) {
    const point = character.codePointAt(0) as number
    length += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4
  }
  return length
}

export const TEXT: Encoding<string> = {
  name: 'text',
  escape: (text) => text,
  lengthOf: (text) => text.length,
  encode: (text) => text,
  slice: (text, start, end) => text.slice(start, end),
}

export const UTF8: Encoding<Uint8Array> = {
  name: 'utf8',
  escape: (text) => text,
  lengthOf: utf8Length,
  encode: encodeUtf8,
  slice: (bytes, start, end) => bytes.subarray(start, end),
}

/** The inside of a string in JSON. */
export const JSON_STRING: Encoding<Uint8Array> = {
  ...UTF8,
  name: 'json-string',
  escape: (text) => JSON.stringify(text).slice(1, -1),
}

/** An answer before it is joined: fresh text, and ranges of templates. */
export type Chunks<Content = Uint8Array> = (string | Content)[]

export class ChunkWriter<Content = unknown> {
  readonly encoding: Encoding<Content>
  private readonly pieces: Chunks<Content> = []
  private fresh = ''

  constructor(encoding: Encoding<Content>) {
    this.encoding = encoding
  }

  write(text: string): void {
    this.fresh += text
  }

  copy(content: Content, start: number, end: number): void {
    if (start !== end) this.finish().push(this.encoding.slice(content, start, end))
  }

  finish(): Chunks<Content> {
    if (this.fresh) this.pieces.push(this.encoding.escape(this.fresh))
    this.fresh = ''
    return this.pieces
  }
}

// Not `join`, which would copy every template's text at once.
export const joinText = (pieces: string[]): string => pieces.reduce((text, piece) => text + piece, '')
