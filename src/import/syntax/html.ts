import { Parser } from 'htmlparser2'
import type { Report } from '../report.ts'
import { lineCounter } from './lines.ts'

export interface HtmlElement {
  name: string
  attributes: Record<string, string | undefined>
  children: (HtmlElement | string)[]
  line: number
  /** Offsets in the file. */
  start: number
  end: number
}

const MOST_NESTED = 400

/** Reads as leniently as a browser does. */
export function readHtml(text: string, file: string, report: Report): HtmlElement {
  const lineAt = lineCounter(text)
  const root: HtmlElement = { name: '', attributes: {}, children: [], line: 1, start: 0, end: text.length }
  const open = [root]
  const parser: Parser = new Parser({
    onopentag(name, attributes) {
      const start = parser.startIndex
      const element: HtmlElement = { name, attributes, children: [], line: lineAt(start), start, end: text.length }
      open.at(-1)?.children.push(element)
      if (open.push(element) > MOST_NESTED)
        report.fail('too-deep', `Elements nest more than ${MOST_NESTED} deep.`, { file, line: element.line })
    },
    ontext: (run) => open.at(-1)?.children.push(run),
    onclosetag() {
      const element = open.length > 1 ? open.pop() : undefined
      if (element) element.end = parser.endIndex
    },
  })
  parser.end(text)
  return root
}

/** The elements that pass a test, without those inside them. */
export const outermost = (parent: HtmlElement, test: (element: HtmlElement) => unknown): HtmlElement[] =>
  parent.children.flatMap((child) => (typeof child === 'string' ? [] : test(child) ? child : outermost(child, test)))

/** What a reader sees of some markup. */
export function textOfMarkup(markup: string): string {
  if (!/[<&]/.test(markup)) return markup
  const runs: string[] = []
  new Parser({ ontext: (run) => runs.push(run) }).end(markup.slice(0, 20_000))
  return runs.join('')
}
