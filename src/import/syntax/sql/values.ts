import type { Token } from './tokens.ts'

const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', 0: '\0', Z: '\x1a' }))
const WORDS = new Map(Object.entries({ NULL: '', TRUE: 'true', FALSE: 'false' }))
const LONGEST = 400

export const unescaped = (text: string): string =>
  text.replace(/\\(.)/gs, (_, letter: string) => ESCAPES.get(letter) ?? letter)

function stringOf(text: string, hasEscapes: boolean): string {
  if (text[0] === '$') return text.slice(text.indexOf('$', 1) + 1, -text.indexOf('$', 1) - 1)
  const mark = text.at(-1) ?? ''
  const inner = text.slice(text.indexOf(mark) + 1, -1)
  const pattern = hasEscapes || /^e/i.test(text) ? /\\.|''|""/gs : /''|""/g
  const value = inner.replace(pattern, (found) =>
    found[0] === '\\' ? unescaped(found) : found[0] === mark ? mark : found,
  )
  // MySQL writes a BIT as its byte.
  return value === '\0' ? '0' : value === '\x01' ? '1' : value
}

function argumentsIn(tokens: Token[]): Token[][] {
  const members: Token[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0
    if (!depth && /^(,|as)$/i.test(token.text)) members.push([])
    else members.at(-1)?.push(token)
  }
  return members
}

/** The calls in which dumps wrap a plain value. */
function unwrapped(name: string, values: (string | undefined)[]): string | undefined {
  const [first, second, third] = values
  if (first === undefined) return undefined
  if (/^(|CAST|TO_DATE|TO_TIMESTAMP)$/.test(name)) return first
  if (name === 'ARRAY') return values.includes(undefined) ? undefined : JSON.stringify(values)
  if (name === 'CHAR' && /^1[03]$/.test(first)) return '\n'
  if (name === 'REPLACE' && second && third === '\n') return first.replaceAll(second, third)
  if (name !== 'UNISTR') return undefined
  return first.replace(/\\(?:u?([\da-f]{4})|\\)/gi, (_, code) =>
    code ? String.fromCharCode(Number(`0x${code}`)) : '\\',
  )
}

/** A literal's text, which is empty for NULL. Nothing for what only a database could work out. */
export function literalOf(tokens: Token[], hasEscapes: boolean): string | undefined {
  const [first, second] = tokens
  if (!first || tokens.length > LONGEST) return undefined
  const { kind, text } = first
  if (!second) {
    if (kind === 'string' || text[0] === '"') return stringOf(text, hasEscapes)
    if (kind === 'number') return /^0x/i.test(text) ? /^0x0*([01])$/i.exec(text)?.[1] : text
    return WORDS.get(text.toUpperCase())
  }
  const cast = tokens.findIndex((token) => token.text === '::')
  const isType = (token: Token): boolean => token.kind !== 'sign' || '::().'.includes(token.text)
  if (cast > 0 && tokens.slice(cast).every(isType)) return literalOf(tokens.slice(0, cast), hasEscapes)
  if (tokens.length === 2 && text === '-' && second.kind === 'number') return `-${second.text}`
  if (tokens.length === 2 && kind === 'word' && second.kind === 'string') return stringOf(second.text, hasEscapes)
  const open = kind === 'word' ? 1 : 0
  if (!/^(\(\)|\[\])$/.test(`${tokens[open]?.text}${tokens.at(-1)?.text}`)) return undefined
  const values = argumentsIn(tokens.slice(open + 1, -1)).map((member) => literalOf(member, hasEscapes))
  return unwrapped(open ? text.toUpperCase() : '', values)
}
