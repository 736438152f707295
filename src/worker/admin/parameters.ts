import { FingerpostError, quote } from '../../menu/error.ts'
import { MENU_NAME } from '../../menu/model.ts'
import type { Preconditions } from '../../store/publisher/commands.ts'
import type { RevisionMetadata } from './documents.ts'

const MAX_TEXT_LENGTH = 500
const MAX_SOURCE_LENGTH = 40

function rejectParameter(name: string, value: string, expected: string): never {
  throw new FingerpostError('bad-parameter', `"${name}" must be ${expected}, not ${quote(value)}.`)
}

export const parseMenuName = (name = ''): string =>
  MENU_NAME.test(name) ? name : rejectParameter('name', name, '1 to 64 of a-z 0-9 - _')

export const parseWholeNumber = (name: string, value = ''): number =>
  /^[1-9]\d{0,8}$/.test(value) ? Number(value) : rejectParameter(name, value, 'a number from 1 up')

export function parseIsoTime(name: string, written: string): number {
  // A `+` that was not encoded arrives as a space.
  const value = written.replace(/ (?=\d\d:?\d\d$)/, '+')
  const [, date] = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)$/i.exec(value) ?? []
  const time = Date.parse(value)
  // A zone can push the last day of 9999 into a year that has no plain ISO form.
  const isRealDate = date && time < Date.UTC(10_000) && new Date(date).toISOString().startsWith(date)
  return isRealDate ? time : rejectParameter(name, value, 'an ISO time with its zone, such as 2027-03-01T09:00:00Z')
}

export const readPreconditions = ({ headers }: Request): Preconditions => ({
  ifMatch: headers.get('if-match') ?? undefined,
  ifNoneMatch: headers.get('if-none-match') ?? undefined,
})

/** An admin request's query. Names ignore case and hyphens, so that a misspelt `dry-run` cannot publish. */
export class AdminParameters {
  private readonly values = new Map<string, string>()

  constructor(request: Request) {
    for (const [name, value] of new URL(request.url).searchParams) {
      this.values.set(name.toLowerCase().replace(/[_-]/g, ''), value)
    }
  }

  getText(name: string, maxLength = MAX_TEXT_LENGTH): string | undefined {
    const value = this.values.get(name.toLowerCase())
    return value && value.length > maxLength ? rejectParameter(name, value, `at most ${maxLength} characters`) : value
  }

  getFlag(name: string): boolean {
    const value = this.getText(name)?.toLowerCase()
    if (value === undefined || value === 'false' || value === '0') return false
    return ['true', '1', ''].includes(value) || rejectParameter(name, value, 'true or false')
  }

  getNumber(name: string): number | undefined {
    const value = this.getText(name)
    return value === undefined ? undefined : parseWholeNumber(name, value)
  }

  getTime(name: string): number | undefined {
    const value = this.getText(name)
    return value === undefined ? undefined : parseIsoTime(name, value)
  }
}

export const readMetadata = (parameters: AdminParameters, defaultSource: string): RevisionMetadata => ({
  source: parameters.getText('source', MAX_SOURCE_LENGTH) || defaultSource,
  message: parameters.getText('message') || undefined,
})
