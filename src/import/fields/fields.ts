import { type Place, quote } from '../menu/error.ts'
import type { Report } from './report.ts'

/** `Parent_ID`, `parent id` and `[ParentId]` are one name. */
export const fieldKey = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

const YES = /^(-?1(\.0+)?|true|t|yes|y|on|x|ja|oui|s[ií]|wahr|vrai|verdadero|vero|waar|是)$/i
const NO = /^(0(\.0+)?|false|f|no|n|off|nein|nee|non|falsch|faux|falso|onwaar|否)$/i

export const parseFlag = (value: string): boolean | undefined =>
  YES.test(value) ? true : NO.test(value) ? false : undefined

export const splitList = (list: string | undefined): string[] =>
  list
    ? list
        .split(/[,;]/)
        .map((entry) => entry.trim())
        .filter(Boolean)
    : []

/** A node's attributes or a row's cells. Each is taken once, and those that are left become `data`. */
export class Fields {
  readonly place: Place
  private readonly report: Report
  private readonly values = new Map<string, { name: string; value: string }>()

  constructor(entries: Iterable<readonly [string, string]>, place: Place, report: Report) {
    this.place = place
    this.report = report
    for (const [name, value] of entries) {
      const earlier = this.peek(fieldKey(name))
      if (!earlier) this.set(name, value)
      else if (value.trim() && value.trim() !== earlier) {
        this.warn('repeated-field', `"${name}" is given twice. ${quote(earlier)} is used and ${quote(value)} is not.`)
      }
    }
  }

  set(name: string, value: string): void {
    this.values.set(fieldKey(name), { name, value: value.trim() })
  }

  /** Whether the field is there, even if it is empty. */
  has(key: string): boolean {
    return this.values.has(key)
  }

  peek(key: string): string | undefined {
    return this.values.get(key)?.value || undefined
  }

  nameOf(key: string): string {
    return this.values.get(key)?.name ?? key
  }

  get names(): string[] {
    return Array.from(this.values.values(), ({ name }) => name)
  }

  /** The first of these fields that has a value. */
  take(...keys: readonly string[]): string | undefined {
    for (const key of keys) {
      const value = this.peek(key)
      this.values.delete(key)
      if (value) return value
    }
    return undefined
  }

  /** A yes or no. A value that is neither counts as `doubtful`, which should be the one that shows less. */
  takeFlag(keys: readonly string[], doubtful: boolean): boolean | undefined {
    const key = keys.find((known) => this.peek(known))
    if (!key) return undefined
    const [name, value = ''] = [this.nameOf(key), this.take(key)]
    const flag = parseFlag(value)
    if (flag === undefined)
      this.warn('unclear-flag', `${name} is ${quote(value)}, neither true nor false. Read as ${doubtful}.`)
    return flag ?? doubtful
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

  takeRest(): Record<string, string> | undefined {
    const rest = [...this.values.values()].filter(({ value }) => value)
    this.values.clear()
    return rest.length ? Object.fromEntries(rest.map(({ name, value }) => [name, value])) : undefined
  }

  warn(code: string, message: string): void {
    this.report.warn(code, message, this.place)
  }
}
