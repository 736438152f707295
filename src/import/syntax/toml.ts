import { parse, TomlError } from 'smol-toml'
import { getErrorMessage } from '../../menu/error.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import type { Report } from '../report.ts'
import type { JsonFile } from './json.ts'
import { lineCounter } from './lines.ts'

/** The parser keeps no positions, so each `[[list]]` header stands for its entry. */
function headerLines(text: string): Map<string, number> {
  const [lines, counts] = [new Map([['', 1]]), new Map<string, number>()]
  const lineAt = lineCounter(text)
  for (const { 1: name = '', index } of text.matchAll(/^[ \t]*\[\[([^\]\n]+)\]\]/gm)) {
    const list = name.replace(/["' ]/g, '').split('.').reduce<string>(appendToPointer, '')
    const count = counts.get(list) ?? 0
    counts.set(list, count + 1)
    lines.set(`${list}/${count}`, lineAt(index))
  }
  return lines
}

export function readToml(text: string, file: string, report: Report): JsonFile {
  try {
    // Through JSON, so that a date is its text.
    return { value: JSON.parse(JSON.stringify(parse(text))), syntax: 'toml', starts: headerLines(text) }
  } catch (error) {
    const cause = getErrorMessage(error).replace(/^Invalid TOML document: |\n.*/gs, '')
    return report.fail('malformed-toml', `Malformed TOML: ${cause}.`, {
      file,
      line: error instanceof TomlError ? error.line : 1,
    })
  }
}
