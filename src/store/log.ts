import { getErrorMessage } from '../menu/error.ts'

/** Writes one line of JSON to the Worker's log. Never give it a header or a URL: they can hold tokens. */
export function logFailure(event: string, error: unknown, details: Record<string, string | undefined> = {}): void {
  console.error(JSON.stringify({ level: 'error', event, ...details, message: getErrorMessage(error).slice(0, 500) }))
}
