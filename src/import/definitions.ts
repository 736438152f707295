import { Report } from './report.ts'
import { cleanPath, fileNameOf, folderOf, type SourceFile } from './sources.ts'
import { decodeText } from './syntax/decode.ts'
import { looksLikeJson } from './syntax/json.ts'

const SIDE_FILE = /^import\.json$|\.(config|resx)$/i
export const TABLE_FILE = /\.(csv|tsv|txt|json|jsonl|ndjson)$/i

/** By its column names alone: a menu has links or nesting, and a role table has a role in each row. */
export function looksLikeMenu(text: string): boolean {
  const start = text.trimStart().slice(0, 500)
  const names = looksLikeJson(start) ? (start.match(/"[^"]*"\s*:/g) ?? []).join() : (start.split('\n')[0] ?? '')
  return /"items"|url\b|href\b|link\b|parent|controller/i.test(names) && !/role(?!s)/i.test(names)
}

export const USUAL_DEFINITION = /^((web|mvc)\.sitemap|(navigation|menu)\.\w+)$/i

function peek(file: SourceFile): string {
  try {
    return decodeText(file.bytes, file.path, new Report())
  } catch {
    return ''
  }
}

/** The files that this one names. Found by pattern, so that a broken file still claims its includes. */
function namedBy(file: SourceFile, root: string): string[] {
  const path = cleanPath(file.path)
  if (/\.sitemap$/i.test(path)) {
    return Array.from(peek(file).matchAll(/siteMapFile\s*=\s*["']\s*(~?)([^"']+)/gi), ([, isRooted, name = '']) =>
      cleanPath((isRooted ? root : folderOf(path)) + name),
    )
  }
  if (!/^import\.json$/i.test(fileNameOf(path))) return []
  const providers = /"providers"\s*:\s*\{([^}]*)/.exec(peek(file))?.[1] ?? ''
  return Array.from(providers.matchAll(/:\s*"([^"]+)"/g), ([, name]) => cleanPath(folderOf(path) + name))
}

/** Of some files, those that are no other's side file, in the order given. */
export function definitionsAmong<T extends SourceFile>(files: readonly T[]): T[] {
  const depthOf = ({ path }: T): number => cleanPath(path).split('/').length
  const [outermost] = files
    .filter(({ path }) => /\.sitemap$/i.test(path))
    .sort((one, other) => depthOf(one) - depthOf(other))
  const root = folderOf(cleanPath(outermost?.path ?? ''))
  const named = new Set(files.flatMap((file) => namedBy(file, root)).map((path) => path.toLowerCase()))
  const isRoleTable = (file: T): boolean =>
    TABLE_FILE.test(file.path) && /role/i.test(fileNameOf(cleanPath(file.path))) && !looksLikeMenu(peek(file))
  const candidates = files.filter((file) => !SIDE_FILE.test(fileNameOf(cleanPath(file.path))) && !isRoleTable(file))
  const unnamed = candidates.filter(({ path }) => !named.has(cleanPath(path).toLowerCase()))
  // Files that include one another leave none over, and importing one of them says so.
  return unnamed.length ? unnamed : candidates.slice(0, 1)
}
