import type { Imported, SourceFile } from '../import/index.ts'
import { MAX_WORKER_XML_NODES } from '../menu/limits.ts'

/**
 * Imports an upload inside a Worker. Compiling a module costs CPU time, so each step loads only if the files need
 * it: the reader of valid menu documents, then the other formats, and last the code page detector.
 */
export async function importInWorker(files: SourceFile[], { isStored = false } = {}): Promise<Imported> {
  const { importValidDocument } = await import('../import/valid-document.ts')
  const document = importValidDocument(files, MAX_WORKER_XML_NODES, isStored)
  if (document) return document

  const { readUpload } = await import('../import/read-source.ts')
  const { decodeUnicode, needsCodePageDetection } = await import('../import/syntax/decoder.ts')
  const needsDetector = files.some(({ bytes }) => needsCodePageDetection(bytes))
  const decode = needsDetector ? (await import('../import/syntax/decode.ts')).decodeText : decodeUnicode
  return readUpload(files, { maxNodes: MAX_WORKER_XML_NODES, isStored, decode })
}
