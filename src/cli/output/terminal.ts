import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { createInterface } from 'node:readline/promises'
import { styleText } from 'node:util'
import { Report } from '../../import/report.ts'
import { decodeText } from '../../import/syntax/decode.ts'
import { looksLikeSql } from '../../import/syntax/signs.ts'
import { type Change, describeChange } from '../../menu/changes/difference.ts'
import { groupRepeatedDiagnostics } from '../../menu/diagnostics/group-repeats.ts'
import { describeLocation, type ReportedDiagnostic } from '../../menu/error.ts'
import { MAX_SOURCE_BYTES } from '../../menu/limits.ts'
import type { PendingSchedule, PublishStatus } from '../../menu/revision.ts'

const FRAME_WIDTH = 160
const MAX_CHANGES = 50

const HAS_COLOUR = process.stdout.isTTY && !process.env.NO_COLOR

export const paint = (style: Parameters<typeof styleText>[0], text: string): string =>
  HAS_COLOUR ? styleText(style, text) : text

// All but a line break and the colours that `paint` uses.
const CONTROLS = HAS_COLOUR ? /(?!\n|\p{Cc}\[(1|2|22|3[1-69])m)\p{Cc}/gu : /(?!\n)\p{Cc}/gu

const asLines = (text: string): string => text.replace(CONTROLS, '�').replace(/(?<=[^\n])$/, '\n')

/** Every message goes through one of these two, since it may quote a file or a server. */
export const say = (text: string): boolean => process.stdout.write(asLines(text))
export const complain = (text: string): boolean => process.stderr.write(asLines(text))

/** One line that is written over, on a terminal. Elsewhere only its last state is shown. */
export function showProgress(text: string, isLast: boolean): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${printable(text)}${isLast ? '\n' : ''}`)
  else if (isLast) complain(text)
}

/** No, where nobody is there to answer. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.CI) return false
  const terminal = createInterface({ input: process.stdin, output: process.stdout })
  const answer = await terminal.question(`${question} [Y/n] `).catch(() => 'no')
  terminal.close()
  return /^(y|$)/i.test(answer.trim())
}

export const describePending = (name: string, { revision, at }: PendingSchedule): string =>
  `${paint('yellow', '!')} ${name}: revision ${revision} is scheduled for ${at}, and will then replace this one.`

export const describeKv = (kv: PublishStatus['kv'] | undefined): string =>
  kv === 'failing'
    ? ', but it has not reached KV yet: KV is refusing writes, which are tried again'
    : kv === 'waiting'
      ? ', on its way to KV'
      : ''

/** A file's text must not be able to steer the terminal. */
export const printable = (text: string): string => text.replaceAll('\t', '  ').replace(/\p{Cc}/gu, '�')

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`

function linesOf(file: string): string[] {
  // A web.config holds secrets, as source code may, and this output ends up in CI logs.
  if (/\.(config|cs|cshtml)$/i.test(file)) return []
  try {
    const text = statSync(file).size > MAX_SOURCE_BYTES ? '' : decodeText(readFileSync(file), file, new Report())
    // So do the other tables of a dump, and the posts and authors of a WordPress export.
    return !text || /\.sql$/i.test(file) || looksLikeSql(text) || text.includes('wxr_version') ? [] : text.split('\n')
  } catch {
    return []
  }
}

function codeFrame(lines: string[], line: number): string {
  let frame = ''
  for (let number = Math.max(1, line - 1); number <= Math.min(lines.length, line + 1); number++) {
    const text = lines[number - 1] ?? ''
    const shown = printable(text.length > FRAME_WIDTH ? `${text.slice(0, FRAME_WIDTH)}…` : text)
    const row = `${number === line ? '>' : ' '} ${String(number).padStart(String(line + 1).length)} | ${shown}`
    frame += `  ${number === line ? row : paint('dim', row)}\n`
  }
  return frame
}

export function formatDiagnostics(
  { errors, warnings }: { errors: ReportedDiagnostic[]; warnings: ReportedDiagnostic[] },
  { showsLines = true } = {},
): string {
  const files = new Map<string, string[]>()
  const format = (label: string, diagnostic: ReportedDiagnostic): string => {
    const { file = '', code, message } = diagnostic
    const line = showsLines ? diagnostic.line : undefined
    if (line && !files.has(file)) files.set(file, linesOf(file))
    const frame = line ? codeFrame(files.get(file) ?? [], line) : ''
    return `${printable(describeLocation(diagnostic))} ${label} ${printable(message)} ${paint('dim', `[${code}]`)}\n${frame}`
  }
  return [
    ...errors.map((error) => format(paint('red', 'error:'), error)),
    ...groupRepeatedDiagnostics(warnings).map((warning) => format(paint('yellow', 'warning:'), warning)),
  ].join('')
}

export const formatNotes = (notes: ReportedDiagnostic[] = []): string =>
  notes
    .map((note) => `${printable(describeLocation(note))} ${paint('cyan', 'note:')} ${printable(note.message)}\n`)
    .join('')

const SIGNS = { added: ['green', '+'], removed: ['red', '-'], moved: ['cyan', '>'], changed: ['yellow', '~'] } as const

export function formatChanges(changes: Change[]): string {
  const lines = changes.slice(0, MAX_CHANGES).map((change) => {
    const [colour, sign] = SIGNS[change.kind]
    return `  ${paint(colour, `${sign} ${change.kind}`)} ${printable(`"${change.title}" ${describeChange(change)}`)}\n`
  })
  return (
    lines.join('') +
    (changes.length > MAX_CHANGES ? `  and ${counted(changes.length - MAX_CHANGES, 'more change')}\n` : '')
  )
}

export function writeResult(text: string, file?: string): void {
  if (!file) {
    // In JSON and in HTML alike, an escape stands for the same character.
    const isJson = /^[{[]/.test(text)
    const escaped = (code: number): string => (isJson ? `\\u${code.toString(16).padStart(4, '0')}` : `&#${code};`)
    process.stdout.write(text.replace(/(?![\n\t])\p{Cc}/gu, (control) => escaped(control.charCodeAt(0))))
    return
  }
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, text)
}
