// What CREATE TABLE and ALTER TABLE say of a column.
import { nameOf, type Token } from './tokens.ts'
import { literalOf } from './values.ts'

const NO_COLUMN = /^(PRIMARY|KEY|UNIQUE|CONSTRAINT|INDEX|FOREIGN|CHECK|FULLTEXT|SPATIAL|EXCLUDE|PERIOD)$/i
const AFTER_DEFAULT =
  /^(NOT|NULL|COMMENT|ON|PRIMARY|UNIQUE|CHECK|REFERENCES|COLLATE|CONSTRAINT|AUTO_INCREMENT|FOR|AFTER|FIRST|WITH)$/i

function defaultOf(definition: Token[], hasEscapes: boolean): string | undefined {
  const at = definition.findIndex(({ text }) => /^DEFAULT$/i.test(text))
  const end = definition.findIndex(({ text }, index) => index > at + 1 && AFTER_DEFAULT.test(text))
  return at < 0 ? '' : literalOf(definition.slice(at + 1, end < 0 ? undefined : end), hasEscapes)
}

export interface Declaration {
  column: string
  /** Its default. Nothing where only a database could work that out. */
  value: string | undefined
  isNew: boolean
}

/** Nothing for a key, an index or a constraint. */
export function declaration([first, ...definition]: Token[], hasEscapes: boolean): Declaration | undefined {
  const isKeyColumn = /^key$/i.test(first?.text ?? '') && /char|text/i.test(definition[0]?.text ?? '')
  if (!first || (NO_COLUMN.test(first.text) && !isKeyColumn)) return undefined
  return { column: nameOf(first), value: defaultOf(definition, hasEscapes), isNew: true }
}

/** `ADD COLUMN c …`, `ALTER COLUMN c SET DEFAULT v`, or SQL Server's `ADD DEFAULT v FOR c`. */
export function alteration(clause: Token[], hasEscapes: boolean): Declaration | undefined {
  const words = clause.map(({ text }) => text.toUpperCase())
  const rest = clause.slice(words.findIndex((word, at) => at > 0 && !/^(COLUMN|IF|NOT|EXISTS)$/.test(word)))
  const named = words.includes('FOR') ? clause[words.indexOf('FOR') + 1] : words[0] === 'ALTER' && rest[0]
  if (named)
    return words.includes('DEFAULT')
      ? { column: nameOf(named), value: defaultOf(clause, hasEscapes), isNew: false }
      : undefined
  return words[0] === 'ADD' ? declaration(rest, hasEscapes) : undefined
}
