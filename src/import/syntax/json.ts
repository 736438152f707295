import { type ParseError, parse, printParseErrorCode, visit } from 'jsonc-parser'
import type { Diagnostic } from '../../menu/error.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import { TOO_DEEP_MESSAGE } from '../../menu/schema/validate.ts'
import type { Report } from '../report.ts'
import { lineCounter } from './lines.ts'

export interface JsonFile {
  value: unknown
  /** For JSON Lines, the line of each element of `value`. */
  lines?: number[]
  /** What the value was written in, if not JSON. */
  syntax?: 'yaml' | 'toml'
  /** For those, the lines on which lists and objects start, by pointer. */
  starts?: Map<string, number>
}

// `[Id],[Title]` is a table's header as SQL Server writes it.
export const looksLikeJson = (text: string): boolean => /^\s*(\{|\[\s*([{[\]"\d/]|$)|\/[/*])/.test(text)

function attempt(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Allows the comments and trailing commas that .NET's readers do, and names the line of a fault. */
function parseLeniently(text: string, file: string, firstLine: number, report: Report): unknown {
  const errors: ParseError[] = []
  let value: unknown
  try {
    value = parse(text, errors, { allowTrailingComma: true })
  } catch {
    report.fail('too-deep', TOO_DEEP_MESSAGE, { file, line: firstLine })
  }
  const [error] = errors
  if (!error) return value
  const cause = printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  return report.fail('malformed-json', `Malformed JSON: ${cause}.`, {
    file,
    line: firstLine - 1 + lineCounter(text)(error.offset),
  })
}

export function readJson(text: string, file: string, report: Report): JsonFile {
  const strict = attempt(text)
  if (strict !== undefined) return { value: strict }
  const firstLine = /^\s*(\{.*)\n\s*\{/.exec(text)?.[1]
  if (!firstLine || attempt(firstLine) === undefined) return { value: parseLeniently(text, file, 1, report) }
  const value: unknown[] = []
  const lines: number[] = []
  for (const [at, line] of text.split('\n').entries()) {
    if (!line.trim()) continue
    value.push(attempt(line) ?? parseLeniently(line, file, at + 1, report))
    lines.push(at + 1)
  }
  return { value, lines }
}

/** Gives diagnostics that have a pointer its line as well, in one pass over the file. */
export function addLines(text: string, diagnostics: Diagnostic[]): void {
  const lines = new Map<string, number>()
  const parentOf = (pointer: string): string => pointer.slice(0, pointer.lastIndexOf('/'))
  for (const { pointer = '' } of diagnostics) lines.set(pointer, 0).set(parentOf(pointer), 0)
  const note = (line: number, path: () => unknown[]): void => {
    const pointer = path().reduce<string>(appendToPointer, '')
    if (lines.get(pointer) === 0) lines.set(pointer, line + 1)
  }
  const enter = (_offset: number, _length: number, line: number, _column: number, path: () => unknown[]): boolean => {
    note(line, path)
    return path().length < 100
  }
  try {
    visit(text, {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onLiteralValue: (_v, _o, _l, line, _c, path) => note(line, path),
    })
  } catch {
    // Nesting too deep for the visitor leaves the later diagnostics with their pointer alone.
  }
  for (const diagnostic of diagnostics) {
    const { pointer = '' } = diagnostic
    diagnostic.line = lines.get(pointer) || lines.get(parentOf(pointer)) || undefined
  }
}
