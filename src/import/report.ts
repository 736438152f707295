import type { DiagnosticCode } from '../menu/diagnostics/codes.ts'
import {
  type Diagnostic,
  describeLocation,
  FingerpostError,
  type ReportedDiagnostic,
  type SourceLocation,
} from '../menu/error.ts'

// Past this many, more say nothing new and only cost memory.
const MOST_DIAGNOSTICS = 30_000
const MOST_NOTES = 500
const SIZE_CODES = ['too-large', 'too-many-items']

/** Gathers what is wrong with a definition, so that it can all be told at once. */
export class Report {
  readonly errors: Diagnostic[] = []
  readonly warnings: Diagnostic[] = []
  /** Worth knowing, and no fault. */
  readonly notes: Diagnostic[] = []
  private readonly said = new Set<string>()

  error(code: DiagnosticCode, message: string, place: SourceLocation): void {
    this.errors.push({ code, message, ...place })
    if (this.errors.length >= MOST_DIAGNOSTICS) throw this.refusal()
  }

  warn(code: DiagnosticCode, message: string, place: SourceLocation): void {
    if (this.warnings.length < MOST_DIAGNOSTICS) this.warnings.push({ code, message, ...place })
    else if (this.isFirst('')) this.warnings.push({ code: 'more-warnings', message: 'More warnings are not listed.' })
  }

  /** For a cause that would otherwise be repeated on many items. */
  warnOnce(code: DiagnosticCode, message: string, place: SourceLocation): void {
    if (this.isFirst(message)) this.warn(code, message, place)
  }

  /** Passes on a warning from another reader, once for its place. */
  repeat({ code, message, ...place }: Diagnostic): void {
    if (this.isFirst(describeLocation(place) + message)) this.warn(code, message, place)
  }

  note(code: DiagnosticCode, message: string, place: SourceLocation): void {
    if (this.notes.length < MOST_NOTES && this.isFirst(message)) this.notes.push({ code, message, ...place })
  }

  /** Whether a subject is coming up for the first time. */
  isFirst(subject: string): boolean {
    return !this.said.has(subject) && Boolean(this.said.add(subject))
  }

  /** An error after which reading cannot go on. */
  fail(code: DiagnosticCode, message: string, place: SourceLocation): never {
    this.error(code, message, place)
    throw this.refusal()
  }

  refusal(): FingerpostError {
    const [first = { code: '', message: '' }, ...others]: ReportedDiagnostic[] = this.errors
    const place = describeLocation(first)
    const summary = `${place && `${place}: `}${first.message}${others.length ? ` (and ${others.length} more)` : ''}`
    const code = SIZE_CODES.includes(first.code) ? 'too-large' : 'invalid-definition'
    return new FingerpostError(code, summary, this.errors, this.warnings)
  }
}
