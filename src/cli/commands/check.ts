import type { Diagnostic } from '../../menu/error.ts'
import { countItems } from '../../menu/model.ts'
import { resolveMenus } from '../files/find.ts'
import { findIncludeErrors, findIncludeWarnings } from '../files/includes.ts'
import { type LoadResult, loadMenus } from '../files/load.ts'
import { checkLinks, type LinkReport, parseOrigin } from '../links/check-links.ts'
import { formatDiagnostics, formatNotes } from '../output/diagnostics.ts'
import { ERROR_MARK, formatCount, SUCCESS_MARK } from '../output/messages.ts'
import { printJson } from '../output/result.ts'
import { print } from '../output/terminal.ts'

interface CheckFlags {
  strict?: boolean
  json?: boolean
  links?: string
  /** The seconds to wait for each page of the link check. */
  timeout: number
}

/** One menu in the output of `check --json`. */
interface CheckResult extends Omit<LoadResult, 'menu' | 'used'> {
  /** The number of items, unless the import failed. */
  items: number | undefined
  ok: boolean
}

function addDiagnostics(result: LoadResult, { errors = [], warnings = [] }: Partial<LinkReport>): void {
  const withFile = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, file: result.path })
  result.errors = [...result.errors, ...errors.map(withFile)]
  result.warnings = [...result.warnings, ...warnings.map(withFile)]
}

function toCheckResult({ menu, used: _used, ...fields }: LoadResult, strict = false): CheckResult {
  const hasErrors = !menu || fields.errors.length > 0
  const failsStrictCheck = strict && fields.warnings.length > 0
  return { ...fields, items: menu && countItems(menu), ok: !hasErrors && !failsStrictCheck }
}

function formatCheckResult(result: CheckResult): string {
  const { ok, path, format, items, errors, warnings, notes } = result
  const mark = ok ? SUCCESS_MARK : ERROR_MARK
  const hasErrors = items === undefined || errors.length > 0
  const outcome = hasErrors ? formatCount(errors.length, 'error') : `${format}, ${formatCount(items, 'item')}`
  const summary = `${mark} ${path}: ${outcome}, ${formatCount(warnings.length, 'warning')}`
  return formatDiagnostics(result) + formatNotes(notes) + summary
}

export async function check(paths: string[], { strict, json, links, timeout }: CheckFlags): Promise<void> {
  const origin = links === undefined ? undefined : parseOrigin(links)
  const loadResults = await loadMenus(paths.flatMap(resolveMenus), { lint: true })

  const includeErrors = findIncludeErrors(loadResults)
  const includeWarnings = findIncludeWarnings(loadResults)
  const menus = loadResults.map(({ menu }) => menu ?? { items: [] })
  const linkReports = origin ? await checkLinks(menus, origin, timeout * 1000) : []
  for (const [index, result] of loadResults.entries()) {
    const includeError = includeErrors.get(result.name)
    if (includeError) addDiagnostics(result, { errors: [includeError] })
    addDiagnostics(result, { warnings: includeWarnings.get(result.name) })
    addDiagnostics(result, linkReports[index] ?? {})
  }

  const results = loadResults.map((result) => toCheckResult(result, strict))
  const ok = results.every((result) => result.ok)
  process.exitCode = ok ? 0 : 1
  if (json) {
    printJson({ ok, menus: results })
  } else {
    for (const result of results) print(formatCheckResult(result))
  }
}
