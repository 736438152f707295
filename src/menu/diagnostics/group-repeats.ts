import { describeLocation, type ReportedDiagnostic } from '../error.ts'
import { appendToList } from '../lists.ts'

const MAX_APART = 3
const PLACES_NAMED = 3

function grouped(
  diagnostics: ReportedDiagnostic[],
  keyOf: (diagnostic: ReportedDiagnostic) => string,
): ReportedDiagnostic[][] {
  const groups = new Map<string, ReportedDiagnostic[]>()
  for (const diagnostic of diagnostics) appendToList(groups, `${diagnostic.code} ${keyOf(diagnostic)}`, diagnostic)
  return [...groups.values()]
}

/** Each repeated warning once, with its count and first places. Many that differ only in a value count as one. */
export function groupRepeatedDiagnostics(diagnostics: ReportedDiagnostic[]): ReportedDiagnostic[] {
  return grouped(diagnostics, ({ message }) => message.replace(/"(\\.|[^"\\])*"/g, '""'))
    .flatMap((alike) => {
      const exact = grouped(alike, ({ message }) => message)
      return exact.length > MAX_APART ? [alike] : exact
    })
    .flatMap(([first, ...others]) => {
      if (!first || !others.length) return first ?? []
      const places = others.slice(0, PLACES_NAMED).map(describeLocation).join(', ')
      const more = others.length > PLACES_NAMED ? ' and others' : ''
      return {
        ...first,
        message: `${first.message} (${(others.length + 1).toLocaleString('en')} times: also at ${places}${more})`,
      }
    })
}
