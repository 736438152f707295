import type { ReportedDiagnostic } from '../../menu/error.ts'
import { describeMissingInclude } from '../../menu/includes/check.ts'

/** Only the Worker can give these, because they depend on other menus. The import here has printed the rest. */
const INCLUDE_CODES = ['missing-part', 'whole-too-large', 'include-not-allowed', 'privileged-fields']

/** Picks the Worker's warnings about includes. A menu that is about to be published too does not count as missing. */
export function selectIncludeWarnings(
  warnings: ReportedDiagnostic[] | undefined,
  publishedNames: string[],
): ReportedDiagnostic[] {
  const resolvedMessages = publishedNames.map((name) => describeMissingInclude(name).message)
  return (warnings ?? []).filter(
    ({ code, message }) => INCLUDE_CODES.includes(code) && !resolvedMessages.includes(message),
  )
}
