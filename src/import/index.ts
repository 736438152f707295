// The whole importer, with code page detection. A Worker loads it in steps instead: see `store/importer.ts`.
import type { File, SourceFile } from './find/folder.ts'
import { type Imported, readSourceFile, readUpload, type Surroundings } from './read-source.ts'
import { decodeText } from './syntax/decode.ts'

export type { Imported, SourceFile }

/**
 * The options of `importMenu`.
 *
 * @example
 * const options: ImportOptions = { lint: true }
 */
export interface ImportOptions {
  /** Also warn of missing translations, items that nobody can see, and repeated links. */
  lint?: boolean
  /** Refuse more XML elements and attributes than this, where there is not the memory to parse them. */
  maxNodes?: number
  /** @deprecated Use `maxNodes`. */
  mostNodes?: number
}

/** Imports a source file where it lies, with the side files around it. */
export function importFile(
  file: File | undefined,
  options: Pick<ImportOptions, 'lint'> & Surroundings = {},
): Imported & { used: string[] } {
  return readSourceFile(file, { ...options, decode: decodeText })
}

/**
 * Imports a menu in any supported format, which is detected from its content. The source file is the first file that
 * is not another's side file. If it is refused, a `FingerpostError` lists every error.
 *
 * @example
 * const { menu, warnings } = importMenu([{ path: 'Web.sitemap', bytes: await readFile('Web.sitemap') }])
 */
export function importMenu(files: readonly SourceFile[], options: ImportOptions = {}): Imported {
  return readUpload(files, { lint: options.lint, maxNodes: options.maxNodes ?? options.mostNodes, decode: decodeText })
}
