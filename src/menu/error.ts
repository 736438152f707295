/** Where in a definition something is. */
export interface SourceLocation {
  file?: string
  line?: number
  /** A JSON Pointer into the menu document. */
  pointer?: string
}

export interface Diagnostic extends SourceLocation {
  code: string
  message: string
}

export type ErrorCode =
  | 'bad-parameter'
  | 'unauthorized'
  | 'forbidden'
  | 'roles-not-allowed'
  | 'menu-not-found'
  | 'revision-not-found'
  | 'token-not-found'
  | 'token-exists'
  | 'route-not-found'
  | 'not-scheduled'
  | 'not-configured'
  | 'stale-revision'
  | 'too-large'
  | 'invalid-definition'
  | 'unavailable'
  | 'internal'

/** Every failure that Fingerpost expects. `code` is stable; `errors` lists a refused definition's faults. */
export class FingerpostError extends Error {
  override readonly name = 'FingerpostError'
  readonly code: ErrorCode
  readonly errors: Diagnostic[]
  readonly warnings: Diagnostic[]

  constructor(code: ErrorCode, message: string, errors: Diagnostic[] = [], warnings: Diagnostic[] = []) {
    super(message)
    this.code = code
    this.errors = errors
    this.warnings = warnings
  }
}

/** What stands in a page for a fragment that has failed. No fragment starts with a comment. */
export const formatErrorComment = ({ code, message }: FingerpostError): string =>
  `<!-- fingerpost ${code}: ${message.replace(/[<>]|-(?=-)/g, '?')} -->`

export const getErrorMessage = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** A user's value as a message shows it: quoted, and short whatever its size. */
export const quote = (value: string): string => JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value)

export const createMenuNotFoundError = (name: string): FingerpostError =>
  new FingerpostError('menu-not-found', `There is no menu ${quote(name)}.`)

export function describeLocation({ file, line, pointer }: SourceLocation): string {
  const position = file ? `${file}${line ? `:${line}` : ''}` : line ? `line ${line}` : ''
  return [position, pointer].filter(Boolean).join(' ')
}
