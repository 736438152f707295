import type { Imported, SourceFile } from '../import/index.ts'

/** The most XML elements and attributes whose parse fits in an isolate: ten for each of 25,000 items. */
const MOST_NODES = 260_000

/** The importer as a Worker uses it: held to an isolate's room, and loaded on first use to spare start-up. */
export async function loadImporter(): Promise<(files: SourceFile[]) => Imported> {
  const { importMenu } = await import('../import/index.ts')
  return (files) => importMenu(files, { mostNodes: MOST_NODES })
}
