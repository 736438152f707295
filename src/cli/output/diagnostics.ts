import { readFileSync, statSync } from 'node:fs'
import { Report } from '../../import/report.ts'
import { decodeText } from '../../import/syntax/decode.ts'
import { looksLikeSql } from '../../import/syntax/signs.ts'
import { groupRepeatedDiagnostics } from '../../menu/diagnostics/group-repeats.ts'
import { describeLocation, type ReportedDiagnostic } from '../../menu/error.ts'
import { MAX_SOURCE_BYTES } from '../../menu/limits.ts'
import { colorize, sanitizeLine } from './terminal.ts'

const MAX_CODE_FRAME_WIDTH = 160

/** Returns no lines for a file that may hold secrets, because the command's output ends up in CI logs. */
function readQuotableLines(file: string): string[] {
  const isConfigOrCode = /\.(config|cs|cshtml)$/i.test(file)
  if (isConfigOrCode) return []
  try {
    if (statSync(file).size > MAX_SOURCE_BYTES) return []
    const text = decodeText(readFileSync(file), file, new Report())
    // Besides the menu, a dump has other tables, and a WordPress export has posts and authors.
    const isSqlDump = /\.sql$/i.test(file) || looksLikeSql(text)
    const isWordPressExport = text.includes('wxr_version')
    return !text || isSqlDump || isWordPressExport ? [] : text.split('\n')
  } catch {
    return []
  }
}

/** Quotes a line, with the one before it and the one after. */
function formatCodeFrame(lines: string[], markedLine: number): string {
  const firstLine = Math.max(1, markedLine - 1)
  const lastLine = Math.min(lines.length, markedLine + 1)
  const gutterWidth = String(markedLine + 1).length
  let frame = ''
  for (let line = firstLine; line <= lastLine; line++) {
    const text = lines[line - 1] ?? ''
    const shortText = text.length > MAX_CODE_FRAME_WIDTH ? `${text.slice(0, MAX_CODE_FRAME_WIDTH)}…` : text
    const row = `${String(line).padStart(gutterWidth)} | ${sanitizeLine(shortText)}`
    const styledRow = line === markedLine ? `> ${row}` : colorize('dim', `  ${row}`)
    frame += `  ${styledRow}\n`
  }
  return frame
}

const formatHeadline = (label: string, diagnostic: ReportedDiagnostic): string =>
  `${sanitizeLine(describeLocation(diagnostic))} ${label} ${sanitizeLine(diagnostic.message)}`

export function formatDiagnostics(
  { errors, warnings }: { errors: ReportedDiagnostic[]; warnings: ReportedDiagnostic[] },
  { showCodeFrames = true } = {},
): string {
  const linesByFile = new Map<string, string[]>()

  function formatDiagnostic(label: string, diagnostic: ReportedDiagnostic): string {
    const { file = '', line, code } = diagnostic
    const headline = `${formatHeadline(label, diagnostic)} ${colorize('dim', `[${code}]`)}\n`
    if (!showCodeFrames || !line) return headline
    const lines = linesByFile.get(file) ?? readQuotableLines(file)
    linesByFile.set(file, lines)
    return headline + formatCodeFrame(lines, line)
  }

  return [
    ...errors.map((error) => formatDiagnostic(colorize('red', 'error:'), error)),
    ...groupRepeatedDiagnostics(warnings).map((warning) => formatDiagnostic(colorize('yellow', 'warning:'), warning)),
  ].join('')
}

export const formatWarnings = (warnings: ReportedDiagnostic[]): string => formatDiagnostics({ errors: [], warnings })

export const formatNotes = (notes: ReportedDiagnostic[] = []): string =>
  notes.map((note) => `${formatHeadline(colorize('cyan', 'note:'), note)}\n`).join('')
