import { FingerpostError } from '../../menu/error.ts'
import { MAX_SOURCE_BYTES, TOO_LARGE_MESSAGE } from '../../menu/limits.ts'
import { Report } from '../report.ts'
import { looksLikeSql } from '../syntax/signs.ts'
import { onlyTables, readDump } from '../syntax/sql/dump.ts'
import { evidentEncoding } from '../syntax/unicode.ts'
import type { SourceFile } from './folder.ts'
import { ANY_MENU, menuTables, tablesInUse } from './tables.ts'

/** A file as text, with the way back. Bytes in an unknown code page go through one by one. */
function opened(bytes: Uint8Array): [text: string, close: (text: string) => Uint8Array] {
  try {
    const text = new TextDecoder(evidentEncoding(bytes) ?? 'utf-8', { fatal: true, ignoreBOM: false }).decode(bytes)
    return [text, (kept) => new TextEncoder().encode(kept)]
  } catch {
    const text = new TextDecoder('utf-16le').decode(Uint16Array.from(bytes))
    return [text, (kept) => Uint8Array.from(kept, (letter) => letter.charCodeAt(0))]
  }
}

/** The files, with each dump cut down to the menu's own tables. The others may hold people's passwords. */
export function withoutOtherTables(files: SourceFile[]): SourceFile[] {
  const dumps = files.map(({ path, bytes }) => {
    const [text, close] = opened(bytes)
    if (!looksLikeSql(text) && !/\.sql$/i.test(path)) return undefined
    if (bytes.length > MAX_SOURCE_BYTES) throw new FingerpostError('too-large', `${path}: ${TOO_LARGE_MESSAGE}`)
    return { dump: readDump(text.replace(/\r\n?/g, '\n'), path, new Report()), close }
  })
  const settings = files.find(({ path }) => /(^|\/)import\.json$/i.test(path))
  const stated = settings && /"table"\s*:\s*"([^"]*)"/.exec(opened(settings.bytes)[0])?.[1]?.toLowerCase()
  const tables = dumps.flatMap((one) => one?.dump.tables ?? [])
  const menus = stated
    ? tables.filter(({ name }) => name.toLowerCase() === stated)
    : dumps.flatMap((one) => menuTables(one?.dump.tables ?? []))
  const kept = new Set(tablesInUse(tables, menus.length ? menus : [ANY_MENU]))
  return files.map((file, at) => {
    const one = dumps[at]
    return one ? { path: file.path, bytes: one.close(onlyTables(one.dump, kept)) } : file
  })
}
