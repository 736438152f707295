// A backup is JSON Lines: a header, each menu's revisions from the oldest, and a last line that counts them.
import { createReadStream } from 'node:fs'
import * as v from 'valibot'
import { MENU_NAME } from '../menu/model.ts'
import { isRecord } from '../menu/record.ts'
import { CliError } from './error.ts'

/** Raise this with any change that an earlier release would misread. It ignores fields that it does not know. */
export const BACKUP_FORMAT = 1

const BYTE_ORDER_MARK = /^\ufeff/

const timestampSchema = v.pipe(v.string(), v.isoTimestamp())

const backupEntrySchema = v.object({
  menu: v.pipe(v.string(), v.regex(MENU_NAME)),
  revision: v.number(),
  live: v.boolean(),
  draft: v.boolean(),
  createdAt: timestampSchema,
  scheduledAt: v.optional(timestampSchema),
  items: v.number(),
  source: v.string(),
  message: v.optional(v.string()),
  author: v.optional(v.string()),
  base: v.optional(v.number()),
  waiting: v.optional(v.boolean()),
  requestedAt: v.optional(timestampSchema),
  declined: v.optional(v.object({ by: v.string(), reason: v.optional(v.string()) })),
  withdrawn: v.optional(v.boolean()),
  wasLive: v.optional(v.boolean()),
  document: v.looseObject({ items: v.array(v.unknown()) }),
})

/** One revision of one menu, with its menu document. */
export type BackupEntry = v.InferOutput<typeof backupEntrySchema>

/** Node's `readline` is not used, because it reads ahead without limit while a revision is being uploaded. */
async function* readLines(file: string): AsyncGenerator<string> {
  let unfinishedLine = ''
  for await (const chunk of createReadStream(file, 'utf8')) {
    const lines = (chunk as string).split('\n')
    lines[0] = unfinishedLine + lines[0]
    unfinishedLine = lines.pop() ?? ''
    yield* lines
  }
  yield unfinishedLine
}

function tryParseLine(line: string): unknown {
  try {
    return JSON.parse(line.replace(BYTE_ORDER_MARK, ''))
  } catch {
    return undefined
  }
}

/** Returns the format in a backup's header, or undefined if the file is not a backup. */
export async function readBackupFormat(file: string): Promise<unknown> {
  for await (const firstLine of readLines(file)) {
    const header = tryParseLine(firstLine)
    return isRecord(header) ? header.fingerpostBackup : undefined
  }
  return undefined
}

/** Yields a backup's revisions one at a time. A truncated file throws only when its end is reached. */
export async function* readBackupEntries(file: string): AsyncGenerator<BackupEntry> {
  const format = await readBackupFormat(file)
  if (format === undefined) throw new CliError(`${file} is not a backup that "fingerpost backup" wrote.`)
  if (format !== BACKUP_FORMAT) throw new CliError(`${file} was written by a later release of Fingerpost.`)

  let lineNumber = 0
  let entryCount = 0
  for await (const line of readLines(file)) {
    lineNumber++
    const isHeader = lineNumber === 1
    if (isHeader || !line.trim()) continue

    const value = tryParseLine(line)
    const isLastLine = isRecord(value) && value.end === entryCount
    if (isLastLine) return

    const { success, output } = v.safeParse(backupEntrySchema, value)
    if (!success) throw new CliError(`${file}:${lineNumber} is damaged, or the backup was cut short there.`)
    entryCount++
    // The document is taken as it was written, because the schema's output would move `items` to the front.
    yield { ...output, document: (value as BackupEntry).document }
  }
  throw new CliError(`${file} was cut short: its last line is missing.`)
}
