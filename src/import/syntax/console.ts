// The tables that database consoles print.
import type { Report } from '../report.ts'

const BORDER = /^ *[-=+|─═┌┬┐├┼┤└┴┘╭╮╰╯]*[+┬┼┴][-=+|─═┌┬┐├┼┤└┴┘╭╮╰╯]* *$/
const FOOTER =
  /^(\(\d+ rows?( affected|\(s\) affected)?\)|\d+ rows? in set.*|Completion time: .*|(mysql|sqlite)>.*|\w+=[#>].*)\s*$/
const UNDERLINE = /^-+( +-+)+ *$/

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
    return cells.map((cell) => `"${cell.trim().replaceAll('"', '""')}"`).join('\t')
  })
}

/** A console's table as plain separated text, on the same lines. Any other text is left as it is. */
export function withoutBorders(text: string, file: string, report: Report): string {
  const head = text.split('\n', 30)
  const rule = head.findIndex((line) => UNDERLINE.test(line))
  const isBorder = (line: string): boolean => line.length < 5000 && /[-─═=]{2}/.test(line) && BORDER.test(line)
  const isAligned = rule > 0 && !/[,;\t|]/.test(head[rule - 1] ?? '')
  if (!isAligned && !head.some(isBorder)) return text
  const lines = text.split('\n').map((line) => (isBorder(line) || FOOTER.test(line) ? '' : line.replaceAll('│', '|')))
  return (isAligned ? withTabs(lines, rule, file, report) : lines).join('\n')
}
