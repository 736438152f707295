import type { Dump, DumpTable, Insert } from './dump.ts'
import type { Tokens } from './tokens.ts'
import { literalOf, unescaped } from './values.ts'

/** A cell is missing where its value is no literal. */
type Cells = (string | undefined)[]
type Rows = Generator<[offset: number, cells: Cells]>

function* copied({ source }: Tokens, { body, end }: Insert): Rows {
  for (const { 0: line, index } of source.slice(body, end - 2).matchAll(/[^\n]+/g))
    yield [body + index, line.split('\t').map((cell) => (cell === '\\N' ? '' : unescaped(cell)))]
}

function* inserted(tokens: Tokens, insert: Insert, defaults: Cells): Rows {
  const { form, body, last: end = insert.end } = insert
  tokens.seek(body)
  while (tokens.start < end) {
    const { start } = tokens
    if (form === 'VALUES') tokens.accept('(')
    const members = form === 'VALUES' ? tokens.list() : tokens.list('FROM', 'WHERE', 'UNION', 'ON', ';', 'GO', 'INSERT')
    yield [
      start,
      members.map((member, at) =>
        /^default$/i.test(member[0]?.text ?? '') ? defaults[at] : literalOf(member, tokens.hasEscapes),
      ),
    ]
    while (tokens.start < end && !tokens.accept(form === 'VALUES' ? ',' : 'UNION')) tokens.next()
    while (tokens.accept('ALL', 'SELECT'));
  }
}

/** A table's rows, each with a cell for all of its columns. */
export function* rowsOf({ tokens }: Dump, { name, columns, declared, inserts }: DumpTable): Rows {
  const keys = columns.map((column) => column.toLowerCase())
  const defaults = columns.map((column) => (declared.has(column) ? declared.get(column) : ''))
  for (const insert of inserts) {
    const places = insert.columns.map((column) => keys.indexOf(column.toLowerCase()))
    const rows =
      insert.form === 'COPY'
        ? copied(tokens, insert)
        : inserted(
            tokens,
            insert,
            places.map((at) => defaults[at]),
          )
    for (const [offset, values] of rows) {
      if (values.length !== places.length)
        tokens.fail(`This row of ${name} has ${values.length} values for ${places.length} columns.`, offset)
      const cells = [...defaults]
      for (const [at, place] of places.entries()) cells[place] = values[at]
      yield [offset, cells]
    }
  }
}
