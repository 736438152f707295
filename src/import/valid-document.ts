// The editor and the command upload valid menu documents, and those need none of the parsers or format readers.
import { FingerpostError } from '../menu/error.ts'
import { MAX_DOCUMENT_BYTES } from '../menu/limits.ts'
import type { Item } from '../menu/model.ts'
import { isRecord } from '../menu/record.ts'
import { arrange, type SourceFile } from './find/folder.ts'
import { finishMenu } from './finish.ts'
import { isDocumentItem, menuDocument, readDocument } from './formats/document.ts'
import { nodesIn } from './node-count.ts'
import type { Imported } from './read-source.ts'
import { Report } from './report.ts'
import { decodeUnicode, needsCodePageDetection } from './syntax/decoder.ts'
import { addLines } from './syntax/json.ts'

/**
 * Imports an upload that is one valid menu document, with the same result as the whole importer.
 * For any other upload it returns undefined, and the whole importer must read it or explain what is wrong.
 */
export function importValidDocument(
  sources: readonly SourceFile[],
  maxNodes: number,
  isStored = false,
): Imported | undefined {
  const [file, sideFile] = arrange(sources).files
  if (!file || sideFile || file.name.toLowerCase() === 'import.json') return undefined
  if (file.size() > MAX_DOCUMENT_BYTES || needsCodePageDetection(file.bytes())) return undefined
  try {
    const report = new Report()
    const text = decodeUnicode(file.bytes(), file.path, report)
    if (!/^\s*\{/.test(text) || nodesIn(text, maxNodes) > maxNodes) return undefined
    const value: unknown = JSON.parse(text)
    if (!isRecord(value) || !Array.isArray(value.items)) return undefined
    if (value.items.length > 0 && !value.items.some(isDocumentItem)) return undefined

    const context = { definition: file, settings: {}, report, places: new Map<Item, object>() }
    const menu = finishMenu(readDocument(value, file.path, context), { isDocument: true, isStored }, context)
    const { warnings, notes } = report
    const located = warnings.filter(({ pointer }) => pointer !== undefined)
    if (located.length > 0) addLines(text, located)
    return { menu, format: menuDocument.name, warnings, notes }
  } catch (error) {
    if (error instanceof FingerpostError || error instanceof SyntaxError) return undefined
    throw error
  }
}
