// Extra request headers are usually secrets, and a mistyped one may have its secret anywhere. So an error names a
// header only by its position, or by a name that is known to be one.
import { HEADER_NAME } from '../../client/request-headers.ts'
import { isRecord } from '../../menu/record.ts'
import { CliError } from '../error.ts'

export type Header = [name: string, value: string]

const HEADERS_VARIABLE = 'FINGERPOST_HEADERS'
const HEADER_VALUE = /^[\t -~]+$/

/** The command or `fetch` sets these, and another value would change what a request means. */
const RESERVED_NAME =
  /^(connection|content-(length|type)|expect|host|if-(none-)?match|keep-alive|transfer-encoding|upgrade)$/

function createHeader(rawName: string, rawValue: string, place: string): Header {
  const name = rawName.trim().toLowerCase()
  const value = rawValue.trim()
  if (!HEADER_NAME.test(name)) throw new CliError(`${place} has no valid name. Use letters, digits and hyphens.`)
  if (name === 'authorization') {
    throw new CliError(`${place} sets Authorization, which holds the token. Set FINGERPOST_TOKEN instead.`)
  }
  if (RESERVED_NAME.test(name)) throw new CliError(`${place} sets ${name}, which the command sets itself. Remove it.`)
  if (!value) throw new CliError(`${place} has no value. Check its quotes, and that any variable in it is set.`)
  if (!HEADER_VALUE.test(value)) {
    throw new CliError(`${place} has a line break or a character outside ASCII in its value. Remove or encode it.`)
  }
  return [name, value]
}

function parseHeaderLine(line: string, place: string): Header {
  const colon = line.indexOf(':')
  if (colon < 0) throw new CliError(`${place} has no colon. Write it as "Name: value".`)
  return createHeader(line.slice(0, colon), line.slice(colon + 1), place)
}

function parseJsonHeaders(text: string): Header[] {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    // The parser's own message would quote the text.
  }
  if (!isRecord(value)) {
    throw new CliError(
      `${HEADERS_VARIABLE} is not a valid JSON object. Write {"Name": "value"}, or lines of "Name: value".`,
    )
  }
  return Object.entries(value).map(([name, field], index) => {
    const place = `Entry ${index + 1} of ${HEADERS_VARIABLE}`
    if (typeof field !== 'string') throw new CliError(`${place} must have a string as its value. Put it in quotes.`)
    return createHeader(name, field, place)
  })
}

/** Adds one `--header` to the earlier ones. */
export function collectHeaderFlag(text: string, earlierHeaders: Header[] = []): Header[] {
  return [...earlierHeaders, parseHeaderLine(text, `--header number ${earlierHeaders.length + 1}`)]
}

/** Reads `FINGERPOST_HEADERS`, which is either a JSON object or lines of `Name: value`. */
export function readHeadersVariable(): Header[] {
  const text = process.env[HEADERS_VARIABLE] ?? ''
  if (/^\s*[{[]/.test(text)) return parseJsonHeaders(text)
  const lines = text.split('\n')
  return lines.flatMap((line, index) =>
    line.trim() ? [parseHeaderLine(line, `Line ${index + 1} of ${HEADERS_VARIABLE}`)] : [],
  )
}
