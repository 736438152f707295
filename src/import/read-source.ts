import { FingerpostError, quote, type ReportedDiagnostic } from '../menu/error.ts'
import type { Menu } from '../menu/model.ts'
import { Context } from './context.ts'
import type { Code } from './dotnet/code.ts'
import { statedColumns } from './fields/vocabulary.ts'
import { explainDepth } from './fields/xml-fields.ts'
import { applicationOf } from './find/application.ts'
import { arrange, type File, type SourceFile } from './find/folder.ts'
import { isSiteMap } from './find/glance.ts'
import { definitionAmong } from './find/menus.ts'
import { settingsOf } from './find/side-files.ts'
import { finishMenu } from './finish.ts'
import { menuDocument } from './formats/document.ts'
import { FORMATS } from './formats/index.ts'
import { lintMenu } from './lint.ts'
import { Report } from './report.ts'
import { readSettings } from './settings.ts'
import { type Parsed, Sources } from './sources.ts'
import type { Decoder } from './syntax/decoder.ts'

interface ReadOptions {
  lint?: boolean
  maxNodes?: number
  /** The menu comes from a backup or from KV, so limits that were added since do not apply. */
  isStored?: boolean
  decode: Decoder
}

/**
 * What `importMenu` returns.
 *
 * @example
 * const { menu, format, warnings }: Imported = importMenu(files)
 * console.log(`${format}: ${menu.items.length} top-level items, ${warnings.length} warnings`)
 */
export interface Imported {
  menu: Menu
  format: string
  warnings: ReportedDiagnostic[]
  /** Each field that was not understood and went to `data`, once. */
  notes: ReportedDiagnostic[]
}

function whyNoMenu({ xml, json }: Parsed): string {
  if (xml?.name === 'urlset' || xml?.name === 'sitemapindex') {
    return `This is a sitemaps.org file for search engines (<${xml.tag}>), not a menu: it has no titles and no nesting.`
  }
  if (xml) return `This is not a menu: nothing in <${xml.tag}> has a title and a link under a usual name.`
  const what = json ? 'no row has' : 'it is in no syntax that is read here, and no header row names'
  return `This is not a menu: ${what} a title with a link or a parent. For a table, name its "columns" in import.json.`
}

function openDefinition(first: File, sources: Sources, report: Report, code: Code | undefined): Context {
  const settingsFile = settingsOf(first)
  const settings = readSettings(settingsFile, sources, report)
  sources.encoding = settings.encoding
  const definition = settings.definition ? settingsFile?.folder.file(settings.definition) : first
  if (definition) return new Context({ definition, sources, report, settings, settingsFile, code })
  const place = { file: settingsFile?.path, pointer: '/definition' }
  return report.fail('missing-file', `The definition ${quote(settings.definition ?? '')} was not given.`, place)
}

/** A misspelt column in import.json must not leave a rule unread in silence. */
function reportUnmetColumns({ settings, settingsFile, vocabulary, report }: Context): void {
  for (const [name, column] of statedColumns(settings)) {
    if (vocabulary.hasMet(column) || ['id', 'parent', 'children'].includes(name)) continue
    report.warn('unknown-column', `No item has the field ${quote(column)}.`, {
      file: settingsFile?.path,
      pointer: '/columns',
    })
  }
}

function readDefinition(context: Context, { lint, isStored }: ReadOptions): Pick<Imported, 'menu' | 'format'> {
  const { definition, sources, settings, report, places } = context
  if (!settings.where) sources.checkItemCount(definition)
  const parsed = sources.parse(definition)
  if (parsed.xml && /level/i.test(parsed.text)) explainDepth(parsed.xml, context)
  for (const format of FORMATS) {
    const draft = format.read(parsed, context)
    if (!draft) continue
    const isDocument = format === menuDocument
    if (!isDocument) reportUnmetColumns(context)
    for (const doubt of context.code?.doubts ?? []) report.repeat(doubt)
    const menu = finishMenu(draft, { isDocument, isStored }, context)
    for (const { code, message, ...place } of lint ? lintMenu(menu, (item) => places.get(item) ?? {}) : []) {
      report.warn(code, message, place)
    }
    return { menu, format: format.name }
  }
  report.warnings.length = 0
  return report.fail('not-a-menu', whyNoMenu(parsed), { file: parsed.file, line: parsed.xml?.line ?? 1 })
}

function reportGiven(given: File[], { definition, sources, report }: Context): void {
  const inApplication = applicationOf(definition) !== undefined
  for (const file of given) {
    if (sources.hasRead(file) || /^web\.config$/i.test(file.name) || (inApplication && !isSiteMap(file))) continue
    report.warn('unused-file', 'Nothing in the definition uses this file.', { file: file.path })
  }
}

export interface Surroundings {
  /** What the application's source says. */
  code?: Code
  /** The files that were handed over with the definition. */
  given?: File[]
}

/** Reads a definition where it lies. A refusal is a `FingerpostError` that lists every fault. */
export function readSourceFile(
  file: File | undefined,
  options: ReadOptions & Surroundings,
): Imported & { used: string[] } {
  const { maxNodes, decode, code, given = [] } = options
  const report = new Report()
  const sources = new Sources(report, decode, maxNodes)
  try {
    if (!file) return report.fail('empty-file', 'No definition was given.', {})
    for (const { path } of given.filter((one) => one.folder.file(one.name) !== one && one.name)) {
      report.error('repeated-file', 'Two files have this path. Give each its relative path as its name.', {
        file: path,
      })
    }
    const context = openDefinition(file, sources, report, code)
    const imported = readDefinition(context, options)
    reportGiven(given, context)
    const { warnings, notes } = report
    sources.locate([...warnings, ...notes])
    return { ...imported, warnings, notes, used: sources.paths }
  } catch (error) {
    if (!(error instanceof FingerpostError)) throw error
    sources.locate([...report.errors, ...report.warnings])
    throw report.refusal()
  }
}

/** Reads the first of an upload's files that is not another's side file. */
export function readUpload(files: readonly SourceFile[], options: ReadOptions): Imported {
  const given = arrange(files).files.filter(({ isGiven }) => isGiven)
  const { used: _used, ...imported } = readSourceFile(definitionAmong(given), { ...options, given })
  return imported
}
