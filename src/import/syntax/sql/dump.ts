// Finds a dump's tables, and where their rows are. No value is read until a table is asked for.
import type { Report } from '../../report.ts'
import { lineCounter } from '../lines.ts'
import { alteration, declaration } from './columns.ts'
import { nameOf, Tokens } from './tokens.ts'

export interface Span {
  start: number
  end: number
}

export interface Insert extends Span {
  form: 'VALUES' | 'SELECT' | 'COPY'
  /** Where its rows start. */
  body: number
  /** Where they end, if the statement goes on. */
  last?: number
  columns: string[]
}

/** A statement that alters rows, and that only a database could run. */
export interface AlteringStatement extends Span {
  /** The columns that it sets; nothing where whole rows come or go. */
  columns?: string[]
}

export interface DumpTable {
  name: string
  start: number
  columns: string[]
  /** Those of its `CREATE TABLE`, with their defaults. */
  declared: Map<string, string | undefined>
  /** The statements that create it or add to its columns. */
  definitions: Span[]
  inserts: Insert[]
  changes: AlteringStatement[]
}

export interface Dump {
  tokens: Tokens
  tables: DumpTable[]
}

// SQL Server needs no semicolons.
const ENDINGS = [';', 'GO', 'INSERT', 'UPDATE', 'DELETE', 'CREATE']

class Scanner {
  readonly tables = new Map<string, DumpTable>()
  private readonly tokens: Tokens
  /** The word that ends a routine, whose statements are not the dump's own. */
  private readonly batchEnd: string | undefined
  private start = 0

  constructor(tokens: Tokens) {
    this.tokens = tokens
    this.batchEnd = /^(GO(?=[ \t]*$)|DELIMITER(?= ))/im.exec(tokens.source)?.[0].toUpperCase()
    while (!tokens.isDone) {
      this.start = tokens.start
      if (tokens.accept('CREATE')) this.create()
      else if (tokens.accept('INSERT', 'REPLACE')) this.insert()
      else if (tokens.accept('MERGE')) this.merge()
      else if (tokens.accept('ALTER')) this.alter()
      else if (tokens.accept('COPY')) this.copy()
      else if (tokens.accept('UPDATE')) this.update()
      else if (tokens.accept('DELETE', 'TRUNCATE', 'DROP')) this.remove()
      else tokens.next()
    }
  }

  private get span(): Span {
    return { start: this.start, end: this.tokens.previousEnd }
  }

  /** Without its schema, and without the words that may come before it. */
  private name(...before: string[]): string {
    const { tokens } = this
    while (tokens.accept(...before));
    let name = ''
    while ((tokens.token.kind === 'word' || tokens.token.kind === 'name') && !tokens.is(...ENDINGS)) {
      name = nameOf(tokens.next())
      if (!tokens.accept('.')) break
    }
    return name
  }

  private table(name: string, columns: string[]): DumpTable {
    const key = name.toLowerCase()
    const table = this.tables.get(key) ?? {
      name,
      start: this.start,
      columns: [],
      declared: new Map(),
      definitions: [],
      inserts: [],
      changes: [],
    }
    const known = new Set(table.columns.map((column) => column.toLowerCase()))
    table.columns = [...table.columns, ...columns.filter((column) => !known.has(column.toLowerCase()))]
    this.tables.set(key, table)
    return table
  }

  private columns(): string[] | undefined {
    return this.tokens.accept('(') ? this.tokens.list().map(([first]) => (first ? nameOf(first) : '')) : undefined
  }

  private create(): void {
    const { tokens } = this
    for (let ahead = 0; ahead < 8 && !tokens.is('TABLE', 'INDEX', 'VIEW', ...ENDINGS); ahead++) {
      if (tokens.is('PROC', 'PROCEDURE', 'FUNCTION', 'TRIGGER')) return void this.skipRoutine()
      tokens.next()
    }
    const name = tokens.accept('TABLE') && this.name('IF', 'NOT', 'EXISTS')
    if (!name || !tokens.accept('(')) return
    const found = tokens.list().flatMap((member) => declaration(member, tokens.hasEscapes) ?? [])
    const declared = new Map(found.map(({ column, value }) => [column, value]))
    Object.assign(this.table(name, [...declared.keys()]), { declared, definitions: [this.span] })
  }

  /** A column or a default that comes later can turn rows off as well as one in `CREATE TABLE`. */
  private alter(): void {
    const { tokens } = this
    if (tokens.is('PROC', 'PROCEDURE', 'FUNCTION', 'TRIGGER')) return void this.skipRoutine()
    const table = tokens.accept('TABLE') && this.tables.get(this.name('ONLY', 'IF', 'EXISTS').toLowerCase())
    if (!table) return
    const found = tokens
      .list(';', 'GO', 'INSERT', 'CREATE')
      .flatMap((clause) => alteration(clause, tokens.hasEscapes) ?? [])
    for (const { column, value, isNew } of found) {
      const known = table.columns.find((other) => other.toLowerCase() === column.toLowerCase())
      // A new default leaves the rows that are there as they are.
      if (known ? table.inserts.length : !isNew) continue
      this.table(table.name, [column]).declared.set(known ?? column, value)
    }
    if (found.length) table.definitions.push(this.span)
  }

  private skipRoutine(): void {
    const { tokens, batchEnd } = this
    for (
      let depth = 0;
      !tokens.isDone && !(batchEnd ? tokens.is(batchEnd) : depth <= 0 && tokens.is(';'));
      tokens.next()
    )
      depth += tokens.is('BEGIN', 'CASE') ? 1 : tokens.is('END') ? -1 : 0
  }

  private insert(): void {
    const { tokens } = this
    const name = this.name('LOW_PRIORITY', 'DELAYED', 'IGNORE', 'OR', 'REPLACE', 'INTO')
    const listed = name ? this.columns() : undefined
    while (tokens.accept('OVERRIDING', 'SYSTEM') && tokens.accept('SYSTEM')) tokens.accept('VALUE')
    if (!name || !(listed || tokens.is('VALUES', 'VALUE', 'SELECT', 'SET'))) return
    const table = this.table(name, listed ?? [])
    const form = tokens.accept('VALUES', 'VALUE') ? 'VALUES' : tokens.accept('SELECT') ? 'SELECT' : undefined
    const body = tokens.start
    if (form === 'VALUES') this.skipRows()
    else tokens.list(...ENDINGS)
    if (form) table.inserts.push({ ...this.span, form, body, columns: listed ?? [...table.declared.keys()] })
    else table.changes.push(this.span)
  }

  private skipRows(): void {
    const { tokens } = this
    do {
      if (!tokens.accept('(')) tokens.fail('A row in brackets must come here.', tokens.start)
      tokens.list()
    } while (tokens.accept(','))
  }

  /** SQL Server's seed scripts: `MERGE INTO t USING (VALUES …) AS source (columns) …;` */
  private merge(): void {
    const { tokens } = this
    const name = this.name('INTO')
    for (let ahead = 0; ahead < 8 && !tokens.accept('USING'); ahead++) tokens.next()
    const isListed = tokens.accept('(') && tokens.accept('VALUES')
    const body = tokens.start
    if (isListed) this.skipRows()
    const last = tokens.previousEnd
    const columns = isListed && tokens.accept(')') && this.name('AS') ? this.columns() : undefined
    while (!tokens.isDone && !tokens.is(';', 'GO')) tokens.next()
    const table = this.table(name, columns ?? [])
    if (columns) table.inserts.push({ ...this.span, form: 'VALUES', body, last, columns })
    else table.changes.push(this.span)
  }

  private copy(): void {
    const { tokens } = this
    const name = this.name()
    const listed = this.columns()
    if (!name || !tokens.accept('FROM') || !tokens.is('STDIN')) return
    const body = tokens.source.indexOf('\n', tokens.start) + 1
    const last = body ? tokens.source.indexOf('\n\\.', body - 1) : -1
    if (last < 0) tokens.fail('The rows of this COPY do not end with "\\.".', this.start)
    const table = this.table(name, listed ?? [])
    const columns = listed ?? [...table.declared.keys()]
    table.inserts.push({ start: this.start, end: last + 3, form: 'COPY', body, columns })
    tokens.seek(last + 3)
  }

  private update(): void {
    const table = this.tables.get(this.name('ONLY', 'IGNORE').toLowerCase())
    if (!table?.inserts.length || !this.tokens.accept('SET')) return
    const columns = this.tokens.list('WHERE', ...ENDINGS).map(([first]) => (first ? nameOf(first) : ''))
    table.changes.push({ ...this.span, columns })
  }

  private remove(): void {
    const table = this.tables.get(this.name('FROM', 'TABLE', 'IF', 'EXISTS', 'ONLY').toLowerCase())
    if (!table?.inserts.length) return
    if (this.tokens.accept('WHERE')) table.changes.push(this.span)
    else Object.assign(table, { inserts: [], changes: [] })
  }
}

export function readDump(text: string, file: string, report: Report): Dump {
  const tokens = new Tokens(text, (cause, offset) =>
    report.fail('malformed-sql', `Malformed SQL: ${cause}`, { file, line: lineCounter(text)(offset) }),
  )
  return { tokens, tables: [...new Scanner(tokens).tables.values()] }
}

/** The dump with nothing of the other tables but their names. What is kept stays on its line. */
export function onlyTables({ tokens, tables }: Dump, kept: Set<DumpTable>): string {
  const { source } = tokens
  const spans = tables
    .flatMap((table) => (kept.has(table) ? [table.definitions, table.inserts, table.changes].flat() : []))
    .sort((one, other) => one.start - other.start)
  const statements = spans.map(
    ({ start, end }, at) =>
      `${source.slice(spans[at - 1]?.end ?? 0, start).replace(/[^\n]+/g, '')}${source.slice(start, end)};`,
  )
  const names = tables.flatMap((table) =>
    kept.has(table) ? [] : `\nCREATE TABLE "${table.name.replaceAll('"', '')}" ();`,
  )
  return [...statements, ...names, tokens.hasEscapes ? '\n/*! MySQL */' : ''].join('')
}
