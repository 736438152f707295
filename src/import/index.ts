import { type Diagnostic, FingerpostError, quote } from '../menu/error.ts'
import type { Menu } from '../menu/model.ts'
import { Context } from './context.ts'
import { definitionsAmong } from './definitions.ts'
import { finishMenu } from './finish.ts'
import { menuDocument } from './formats/document.ts'
import { FORMATS } from './formats/index.ts'
import { lintMenu } from './lint.ts'
import { Report } from './report.ts'
import { readSettings } from './settings.ts'
import { cleanPath, folderOf, type Parsed, type SourceFile, Sources } from './sources.ts'

export type { SourceFile }

export interface ImportOptions {
  /** Also warn of missing translations, items that nobody can see, and repeated links. */
  lint?: boolean
  /** Refuse more XML elements and attributes than this, where there is no room to parse them. */
  mostNodes?: number
}

export interface Imported {
  menu: Menu
  format: string
  warnings: Diagnostic[]
}

function whyNoMenu({ xml, json }: Parsed): string {
  if (xml?.name === 'urlset' || xml?.name === 'sitemapindex') {
    return `This is a sitemaps.org file for search engines (<${xml.tag}>), not a menu: it has no titles and no nesting.`
  }
  if (xml) return `This is not a menu: nothing in <${xml.tag}> has a title and a link under a usual name.`
  const what = json ? 'no row has' : 'it is not XML or JSON, and no header row names'
  return `This is not a menu: ${what} a title with a link or a parent. For a table, name its "columns" in import.json.`
}

function readDefinition(first: string, sources: Sources, report: Report, lint: boolean): Omit<Imported, 'warnings'> {
  const settingsFile = sources.find(`${folderOf(first)}import.json`) ?? sources.find('import.json')
  const settings = readSettings(settingsFile, sources, report)
  sources.encoding = settings.encoding
  const file = settings.definition ? sources.find(folderOf(settingsFile ?? '') + settings.definition) : first
  if (!file) {
    const place = { file: settingsFile, pointer: '/definition' }
    return report.fail('missing-file', `The definition ${quote(settings.definition ?? '')} was not given.`, place)
  }
  const context = new Context(file, sources, settings, report)
  const parsed = sources.parse(file)
  for (const format of FORMATS) {
    const draft = format.read(parsed, context)
    if (!draft) continue
    const menu = finishMenu(draft, format === menuDocument, context)
    for (const unused of sources.unused)
      report.warn('unused-file', 'Nothing in the definition uses this file.', { file: unused })
    for (const { code, message, ...place } of lint ? lintMenu(menu, (item) => context.places.get(item) ?? {}) : []) {
      report.warn(code, message, place)
    }
    return { menu, format: format.name }
  }
  report.warnings.length = 0
  return report.fail('not-a-menu', whyNoMenu(parsed), { file, line: parsed.xml?.line ?? 1 })
}

/**
 * Reads a definition of any supported format, which is told from its content. The definition is the
 * first file that is no other's side file. A refusal is a `FingerpostError` that lists every fault.
 */
export function importMenu(files: readonly SourceFile[], { lint = false, mostNodes }: ImportOptions = {}): Imported {
  const report = new Report()
  const sources = new Sources(files, report, mostNodes)
  const given = files.filter((file) => !file.isNearby)
  const definition = (given.length > 1 && definitionsAmong(given)[0]) || given[0]
  try {
    if (!definition) return report.fail('empty-file', 'No definition was given.', {})
    const imported = readDefinition(cleanPath(definition.path), sources, report, lint)
    sources.locate(report.warnings)
    return { ...imported, warnings: report.warnings }
  } catch (error) {
    if (!(error instanceof FingerpostError)) throw error
    sources.locate([...report.errors, ...report.warnings])
    throw report.refusal()
  }
}
