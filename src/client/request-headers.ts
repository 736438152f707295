// No message here repeats a header's value, because it is usually a secret.
import { FingerpostError } from '../menu/error.ts'
import { isRecord } from '../menu/record.ts'

export const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/

/** The client sets the first two, and `fetch` either sets or refuses the rest. */
const RESERVED_NAME =
  /^(authorization|if-none-match|host|connection|keep-alive|upgrade|expect|content-length|transfer-encoding)$/i

const createOptionError = (message: string): FingerpostError => new FingerpostError('not-configured', message)

function formatAuthorization(token: string): string {
  if (!token) throw createOptionError('The option "token" must be the Worker\'s BACKEND_TOKEN.')
  if (HEADER_VALUE.test(token.trim())) return `Bearer ${token.trim()}`
  throw createOptionError('The option "token" has a line break or another character that a header cannot hold.')
}

function parseHeader([name, value]: [string, unknown], index: number): [string, string] {
  // A bad name is not repeated either, because it may be a whole "Name: value" line.
  if (!HEADER_NAME.test(name)) {
    throw createOptionError(
      `Entry ${index + 1} of the option "headers" has a name that HTTP does not allow. Remove any space or colon.`,
    )
  }
  const subject = `The header "${name}" in the option "headers"`
  if (RESERVED_NAME.test(name)) throw createOptionError(`${subject} is the client's own to set. Remove it.`)
  if (typeof value !== 'string') throw createOptionError(`${subject} needs a string, and its value is not one.`)
  if (HEADER_VALUE.test(value.trim())) return [name, value.trim()]
  throw createOptionError(`${subject} has a line break or another character that a header cannot hold.`)
}

/** Returns the headers of every request that a client makes, or throws if `fetch` could not send them. */
export function createRequestHeaders(token: string, extraHeaders: Record<string, string>): Record<string, string> {
  // A `Map` or a `Headers` has no entries of its own, so it would be ignored without a word.
  if (!isRecord(extraHeaders) || Symbol.iterator in extraHeaders) {
    throw createOptionError('The option "headers" must be a plain object, such as { "CF-Access-Client-Id": "…" }.')
  }
  const entries = Object.entries(extraHeaders).map(parseHeader)
  return { ...Object.fromEntries(entries), authorization: formatAuthorization(token) }
}
