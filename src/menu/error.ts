import type { DiagnosticCode } from './diagnostics/codes.ts'

const MAX_QUOTED_LENGTH = 80

/** Where something is in a source file. */
export interface SourceLocation {
  file?: string
  line?: number
  /** A JSON Pointer into the menu document. */
  pointer?: string
}

/** An error, warning or note that this release makes. */
export interface Diagnostic extends SourceLocation {
  code: DiagnosticCode
  message: string
}

/**
 * An error, warning or note as callers receive it. Its code may be any string, because a later release can add codes.
 *
 * @example
 * const { warnings } = importMenu(files)
 * for (const { file, line, code, message } of warnings) console.warn(`${file}:${line} ${message} (${code})`)
 */
export interface ReportedDiagnostic extends SourceLocation {
  code: DiagnosticCode | (string & {})
  message: string
}

/**
 * The stable code of a `FingerpostError`, which is also the `code` of an HTTP error response.
 *
 * @example
 * const worthRetrying: ErrorCode[] = ['unavailable', 'internal']
 */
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
  | 'request-withdrawn'
  | 'not-configured'
  | 'stale-revision'
  | 'too-large'
  | 'invalid-definition'
  | 'unavailable'
  | 'internal'

/**
 * Why an admin request is unauthorized, where there is more to say than that its token is missing or unknown:
 * no way to sign in is configured, or a JWT has a good signature but the wrong `exp`, `iss` or `aud`.
 */
export const UNAUTHORIZED_REASONS = ['admin-closed', 'claim-rejected'] as const
export type UnauthorizedReason = (typeof UNAUTHORIZED_REASONS)[number]

/**
 * Every failure that Fingerpost expects. Its `code` is stable, and `errors` lists what is wrong with a refused menu.
 *
 * @example
 * try {
 *   importMenu(files)
 * } catch (error) {
 *   if (error instanceof FingerpostError && error.code === 'invalid-definition') console.table(error.errors)
 * }
 */
export class FingerpostError extends Error {
  override readonly name = 'FingerpostError'
  readonly code: ErrorCode
  readonly errors: ReportedDiagnostic[]
  readonly warnings: ReportedDiagnostic[]
  readonly reason?: UnauthorizedReason

  constructor(
    code: ErrorCode,
    message: string,
    errors: ReportedDiagnostic[] = [],
    warnings: ReportedDiagnostic[] = [],
    reason?: UnauthorizedReason,
  ) {
    super(message)
    this.code = code
    this.errors = errors
    this.warnings = warnings
    this.reason = reason
  }
}

/** A failed fragment is replaced by an HTML comment with this start. No other fragment starts with a comment. */
export const ERROR_COMMENT_PREFIX = '<!-- fingerpost '

export function formatErrorComment({ code, message }: FingerpostError): string {
  // The message may quote a user's text, which must not be able to end the comment.
  const safeMessage = message.replace(/[<>]|-(?=-)/g, '?')
  return `${ERROR_COMMENT_PREFIX}${code}: ${safeMessage} -->`
}

export const getErrorMessage = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** Quotes a user's value for a message, and shortens it if it is long. */
export const quote = (value: string): string =>
  JSON.stringify(value.length > MAX_QUOTED_LENGTH ? `${value.slice(0, MAX_QUOTED_LENGTH)}…` : value)

export const createMenuNotFoundError = (name: string): FingerpostError =>
  new FingerpostError('menu-not-found', `There is no menu ${quote(name)}.`)

function describeLine({ file, line }: SourceLocation): string {
  if (file) return line ? `${file}:${line}` : file
  return line ? `line ${line}` : ''
}

export const describeLocation = (location: SourceLocation): string =>
  [describeLine(location), location.pointer].filter(Boolean).join(' ')
