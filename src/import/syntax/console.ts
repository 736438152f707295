// The tables that database consoles print.
import type { Report } from '../report.ts'

const BORDER = /^ *[-=+|─═┌┬┐├┼┤└┴┘╭╮╰╯]*[+┬┼┴][-=+|─═┌┬┐├┼┤└┴┘╭╮╰╯]* *$/
export const FOOTER =
  /^(\(\d+ rows?( affected|\(s\) affected)?\)|\d+ rows? in set.*|Completion time: .*|(mysql|sqlite)>.*|\w+=[#>].*)\s*$/
const UNDERLINE = /^-+( +-+)+ *$/

const tabbed = (cells: string[]): string => cells.map((cell) => `"${cell.trim().replaceAll('"', '""')}"`).join('\t')

/** Columns that only their underlines mark out, as `sqlcmd` and SQLite print them, with tabs between them. */
function withTabs(lines: string[], rule: number, file: string, report: Report): string[] {
  const starts = Array.from(lines[rule]?.matchAll(/-+/g) ?? [], ({ index }) => index)
  return lines.map((line, at) => {
    if (at < rule - 1 || at === rule || !line.trim()) return ''
    const cells = starts.map((start, column) => line.slice(start, starts[column + 1]))
    const isAskew = (cell: string, column: number): boolean =>
      /\S {2,}\S/.test(cell) || (Boolean(cells[column + 1]) && !cell.endsWith(' '))
    if (cells.some(isAskew)) {
      const message = 'This row does not line up with the columns. Export the table as CSV or SQL.'
      report.fail('malformed-table', message, { file, line: at + 1 })
    }
    return tabbed(cells)
  })
}

const RECORD = /^(\*{5,} \d+\. row \*{5,}|-\[ RECORD \d+ \][-+]*) *$/

/** Records with a line for each column, as `\G` and `\x` print them. Each becomes a row on its first column's line. */
function fromRecords(lines: string[]): string[] {
  const starts = lines.flatMap((line, at) => (RECORD.test(line) ? at : []))
  const rows = lines.map(() => '')
  for (const [number, start] of starts.entries()) {
    const pairs = lines.slice(start + 1, starts[number + 1]).map((line) => /^ *([^:|]+?) *[:|] ?(.*)/.exec(line))
    const cells = (which: number): string => tabbed(pairs.flatMap((pair) => pair?.[which] ?? []))
    if (!number) rows[start] = cells(1)
    rows[start + 1] = cells(2)
  }
  return rows
}

/** A console's table as plain separated text, on the same lines. Any other text is left as it is. */
export function withoutBorders(text: string, file: string, report: Report): string {
  const head = text.split('\n', 30)
  if (head.some((line) => RECORD.test(line)))
    return fromRecords(text.split('\n').map((line) => line.replace(FOOTER, ''))).join('\n')
  const rule = head.findIndex((line) => UNDERLINE.test(line))
  const isBorder = (line: string): boolean => line.length < 5000 && /[-─═=]{2}/.test(line) && BORDER.test(line)
  const isAligned = rule > 0 && !/[,;\t|]/.test(head[rule - 1] ?? '')
  if (!isAligned && !head.some(isBorder)) return text
  const lines = text.split('\n').map((line) => (isBorder(line) || FOOTER.test(line) ? '' : line.replaceAll('│', '|')))
  return (isAligned ? withTabs(lines, rule, file, report) : lines).join('\n')
}
