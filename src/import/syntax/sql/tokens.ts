export interface Token {
  /** A `name` is in quotes or brackets, and a `word` is bare. */
  kind: 'word' | 'name' | 'string' | 'number' | 'sign' | 'end'
  /** As written. */
  text: string
}

/** Messages give a cause and an offset, and never the text, which may be another table's. */
export type Fail = (message: string, offset: number) => never

/** Only MySQL reads a backslash in a string as an escape. */
export const isMySql = (text: string): boolean =>
  /(TABLE|INTO|EXISTS)\s*`|\)\s*ENGINE\s*=|\bAUTO_INCREMENT\b|^\/\*!/im.test(text)

const quoted = (mark: string, hasEscapes: boolean): string =>
  hasEscapes
    ? `${mark}[^${mark}\\\\]*(?:(?:\\\\[^]|${mark}${mark})[^${mark}\\\\]*)*${mark}`
    : `${mark}[^${mark}]*(?:${mark}${mark}[^${mark}]*)*${mark}`

const KINDS = [undefined, 'string', 'name', 'number', 'word', 'sign'] as const

function tokenPattern(mySql: boolean): RegExp {
  const patterns = [
    `\\s+|--.*|/\\*[^]*?\\*/|^\\\\[a-z].*|${mySql ? '#.*' : '^#.*'}`,
    `E${quoted("'", true)}|[NBX]?${quoted("'", mySql)}${mySql ? '' : '|\\$(?<tag>[a-z_]*)\\$[^]*?\\$\\k<tag>\\$'}`,
    `${quoted('`', false)}|${quoted('"', mySql)}|\\[[^\\]\\n']{0,200}\\]`,
    '(?:0x[\\da-f]*|\\d+(?:\\.\\d*)?(?:e[+-]?\\d+)?)(?![\\w])',
    '[\\w@#\\u0080-\\uffff][\\w@#$\\u0080-\\uffff]*',
    '::|/\\*|\\$[a-z_]*\\$|[^]',
  ]
  return new RegExp(patterns.map((pattern, at) => `(?<k${at}>${pattern})`).join('|'), 'imy')
}

/** Walks over SQL, past blanks and comments. */
export class Tokens {
  readonly source: string
  readonly hasEscapes: boolean
  readonly fail: Fail
  token: Token = { kind: 'end', text: '' }
  start = 0
  /** Where the token before this one ended. */
  previousEnd = 0
  private end = 0
  private readonly pattern: RegExp

  constructor(source: string, fail: Fail) {
    this.source = source
    this.fail = fail
    this.hasEscapes = isMySql(source)
    this.pattern = tokenPattern(this.hasEscapes)
    this.next()
  }

  get isDone(): boolean {
    return this.token.kind === 'end'
  }

  /** Moves on, and gives the token that it leaves. */
  next(): Token {
    const left = this.token
    this.previousEnd = this.end
    let kind: Token['kind'] | undefined
    while (!kind) {
      this.start = this.pattern.lastIndex = this.end
      const groups = this.pattern.exec(this.source)?.groups
      if (groups) this.end = this.pattern.lastIndex
      kind = groups ? KINDS.find((_, at) => groups[`k${at}`] !== undefined) : 'end'
    }
    const text = this.source.slice(this.start, this.end)
    if (kind === 'sign' && (/^(['"`]|\/\*)$/.test(text) || (!this.hasEscapes && /^\$.*\$$/.test(text))))
      this.fail('A string or a comment that starts here is not closed.', this.start)
    this.token = { kind, text }
    return left
  }

  seek(offset: number): void {
    this.end = offset
    this.next()
  }

  is(...words: string[]): boolean {
    const { kind, text } = this.token
    return (kind === 'word' || kind === 'sign') && words.includes(text.toUpperCase())
  }

  accept(...words: string[]): boolean {
    return this.is(...words) && Boolean(this.next())
  }

  /** Goes through a list up to its closing bracket or one of the words, and gives each member's tokens. */
  list(...endings: string[]): Token[][] {
    const [members, start] = [[[]] as Token[][], this.start]
    for (let depth = 0; depth > 0 || !(this.is(')', ...endings) || (this.isDone && endings.length)); ) {
      if (this.isDone) this.fail('The file ends in the middle of this statement.', start)
      depth += this.is('(', '[') ? 1 : this.is(')', ']') ? -1 : 0
      if (!depth && this.accept(',')) members.push([])
      else members.at(-1)?.push(this.next())
    }
    this.accept(')')
    return members
  }
}

export const nameOf = ({ kind, text }: Token): string => (kind === 'name' ? text.slice(1, -1) : text)
