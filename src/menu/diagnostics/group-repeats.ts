import { describeLocation, type ReportedDiagnostic } from '../error.ts'
import { appendToList } from '../lists.ts'

/** Messages that differ only in a quoted value are reported separately up to this number, and as one beyond it. */
const MAX_SEPARATE_VARIANTS = 3
const MAX_LISTED_LOCATIONS = 3

const QUOTED_VALUE = /"(\\.|[^"\\])*"/g

type DiagnosticGroup = [first: ReportedDiagnostic, ...others: ReportedDiagnostic[]]

function groupDiagnostics(
  diagnostics: ReportedDiagnostic[],
  getKey: (diagnostic: ReportedDiagnostic) => string,
): DiagnosticGroup[] {
  const groups = new Map<string, DiagnosticGroup>()
  for (const diagnostic of diagnostics) appendToList(groups, `${diagnostic.code} ${getKey(diagnostic)}`, diagnostic)
  return [...groups.values()]
}

function splitIntoVariants(similar: DiagnosticGroup): DiagnosticGroup[] {
  const variants = groupDiagnostics(similar, ({ message }) => message)
  return variants.length > MAX_SEPARATE_VARIANTS ? [similar] : variants
}

function summarizeGroup([first, ...others]: DiagnosticGroup): ReportedDiagnostic {
  if (!others.length) return first
  const count = (others.length + 1).toLocaleString('en')
  const locations = others.slice(0, MAX_LISTED_LOCATIONS).map(describeLocation).join(', ')
  const more = others.length > MAX_LISTED_LOCATIONS ? ' and others' : ''
  return { ...first, message: `${first.message} (${count} times: also at ${locations}${more})` }
}

/** Reports each repeated diagnostic once, with its count and its first few locations. */
export function groupRepeatedDiagnostics(diagnostics: ReportedDiagnostic[]): ReportedDiagnostic[] {
  const similarGroups = groupDiagnostics(diagnostics, ({ message }) => message.replace(QUOTED_VALUE, '""'))
  return similarGroups.flatMap(splitIntoVariants).map(summarizeGroup)
}
