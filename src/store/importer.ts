import type { Imported, SourceFile } from '../import/index.ts'
import { MAX_WORKER_XML_NODES } from '../menu/limits.ts'

/** The importer as a Worker uses it: held to an isolate's room, and loaded on first use to spare start-up. */
export async function loadImporter(): Promise<(files: SourceFile[]) => Imported> {
  const { importMenu } = await import('../import/index.ts')
  return (files) => importMenu(files, { mostNodes: MAX_WORKER_XML_NODES })
}
