import type { DiagnosticCode } from '../../menu/diagnostics/codes.ts'
import { quote, type SourceLocation } from '../../menu/error.ts'
import type { Report } from '../report.ts'
import { unpack } from './nested.ts'
import { parseFlag } from './values.ts'
import { isRule, type Meaning, type Vocabulary } from './vocabulary.ts'

export interface Field {
  /** The name that it is read under. */
  name: string
  /** The name that the definition gives it. */
  written: string
  value: string
  meaning: Meaning
}

interface Reading {
  report: Report
  vocabulary: Vocabulary
}

/** A node's attributes, a row's cells or an object's keys. Each is taken once, and `takeData` accounts for the rest. */
export class Fields {
  readonly place: SourceLocation
  readonly report: Report
  /** What import.json calls harmless, or gives another field's name to. */
  readonly unread: Field[] = []
  private readonly vocabulary: Vocabulary
  private readonly fields = new Map<string, Field>()

  constructor(entries: Iterable<readonly [string, string]>, place: SourceLocation, { report, vocabulary }: Reading) {
    this.place = place
    this.report = report
    this.vocabulary = vocabulary
    for (const [name, text] of entries) {
      const value = text.trim()
      const { key, isData } = vocabulary.of(name)
      if (value[0] !== '{' || isData || key === 'routevalues') this.add(name, value)
      else for (const member of unpack(name, value, (inner) => isRule(vocabulary.of(inner)))) this.add(...member)
    }
  }

  set(name: string, value: string, written = name): void {
    const meaning = this.vocabulary.of(name)
    this.fields.set(meaning.key, { name, written, value: value.trim(), meaning })
  }

  /** Whether the field is there, even if it is empty. */
  has(key: string): boolean {
    return this.fields.has(key)
  }

  peek(key: string): string | undefined {
    return this.fields.get(key)?.value || undefined
  }

  nameOf(key: string): string {
    return this.fields.get(key)?.written ?? key
  }

  /** The fields with a value that pass a test. They stay to be taken. */
  select(test: (field: Field) => unknown): Field[] {
    const found: Field[] = []
    for (const field of this.fields.values()) if (field.value && test(field)) found.push(field)
    return found
  }

  takeAll(test: (field: Field) => unknown): Field[] {
    const found = this.select(test)
    for (const { meaning } of found) this.fields.delete(meaning.key)
    return found
  }

  /** The first of these fields that has a value. */
  take(...keys: readonly string[]): string | undefined {
    for (const key of keys) {
      const value = this.peek(key)
      this.fields.delete(key)
      if (value) return value
    }
    return undefined
  }

  /** A field's yes or no. A value that is neither counts as `doubtful`, which should be the one that shows less. */
  flagOf({ written, value }: Field, doubtful: boolean): boolean {
    const flag = parseFlag(value)
    if (flag === undefined)
      this.warn('unclear-flag', `${written} is ${quote(value)}, neither true nor false. Read as ${doubtful}.`)
    return flag ?? doubtful
  }

  /** Every one of these fields counts, and `doubtful` wins where they disagree. */
  takeFlag(keys: readonly string[], doubtful: boolean): boolean | undefined {
    const flags = this.takeAll(({ meaning }) => keys.includes(meaning.key)).map((one) => this.flagOf(one, doubtful))
    return flags.includes(doubtful) ? doubtful : flags[0]
  }

  takeNumber(...keys: readonly string[]): number | undefined {
    const value = this.take(...keys)
    if (value === undefined) return undefined
    // A comma or space before three digits groups thousands; any other comma is a decimal one.
    const number = Number(
      value
        .normalize('NFKC')
        .replace(/[,\s'](?=\d{3}\b)/g, '')
        .replace(',', '.')
        .replace('−', '-'),
    )
    if (Number.isFinite(number)) return number
    this.warn('not-a-number', `${quote(value)} is not a number, and is ignored.`)
    return undefined
  }

  warn(code: DiagnosticCode, message: string): void {
    this.report.warn(code, message, this.place)
  }

  private add(written: string, value: string): void {
    const meaning = this.vocabulary.of(written)
    if (meaning.readAs) for (const name of meaning.readAs) this.put(name, written, value)
    else if (meaning.isData) this.unread.push({ name: written, written, value, meaning })
    else this.put(written, written, value)
  }

  private put(name: string, written: string, value: string): void {
    const meaning = this.vocabulary.of(name)
    const earlier = this.fields.get(meaning.key)
    const isStated = (field: Pick<Field, 'name' | 'written'>): boolean => field.name !== field.written
    // A second rule under one name is still a rule.
    if (earlier && (meaning.access || meaning.switch)) this.put(`${name}${this.fields.size}`, written, value)
    else if (!earlier) this.set(name, value, written)
    else if (isStated(earlier)) this.unread.push({ name, written, value, meaning })
    else if (isStated({ name, written }) || !earlier.value) {
      this.unread.push(earlier)
      this.set(name, value, written)
    } else if (value && value !== earlier.value) {
      this.warn(
        'repeated-field',
        `"${name}" is given twice. ${quote(earlier.value)} is used and ${quote(value)} is not.`,
      )
    }
  }
}
