// A backup is JSON Lines: a header, each menu's revisions from the oldest, and a line that counts them.
import { createReadStream } from 'node:fs'
import * as v from 'valibot'
import { MENU_NAME } from '../menu/model.ts'
import { isRecord } from '../menu/record.ts'
import { CliError } from './error.ts'

/** Raise this with any change to the lines, and go on reading the earlier ones. */
export const BACKUP_FORMAT = 1

const time = v.pipe(v.string(), v.isoTimestamp())

const entry = v.object({
  menu: v.pipe(v.string(), v.regex(MENU_NAME)),
  revision: v.number(),
  live: v.boolean(),
  draft: v.boolean(),
  createdAt: time,
  scheduledAt: v.optional(time),
  items: v.number(),
  source: v.string(),
  message: v.optional(v.string()),
  author: v.optional(v.string()),
  base: v.optional(v.number()),
  waiting: v.optional(v.boolean()),
  document: v.looseObject({ items: v.array(v.unknown()) }),
})

export type Entry = v.InferOutput<typeof entry>

// Not readline, which reads ahead without bound while a line is being sent.
async function* linesOf(file: string): AsyncGenerator<string> {
  let start = ''
  for await (const chunk of createReadStream(file, 'utf8')) {
    const lines = (chunk as string).split('\n')
    lines[0] = start + lines[0]
    start = lines.pop() ?? ''
    yield* lines
  }
  yield start
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line.replace(/^\ufeff/, ''))
  } catch {
    return undefined
  }
}

export async function formatOf(file: string): Promise<unknown> {
  for await (const line of linesOf(file)) {
    const header = parse(line)
    return isRecord(header) ? header.fingerpostBackup : undefined
  }
  return undefined
}

/** A backup's revisions, one at a time. It fails at the end if the file was cut short. */
export async function* entriesOf(file: string): AsyncGenerator<Entry> {
  const format = await formatOf(file)
  if (format === undefined) throw new CliError(`${file} is not a backup that "fingerpost backup" wrote.`)
  if (format !== BACKUP_FORMAT) throw new CliError(`${file} was written by a later release of Fingerpost.`)
  let [number, count] = [0, 0]
  for await (const line of linesOf(file)) {
    if (++number === 1 || !line.trim()) continue
    const value = parse(line)
    if (isRecord(value) && value.end === count) return
    const { success, output } = v.safeParse(entry, value)
    if (!success) throw new CliError(`${file}:${number} is damaged, or the backup was cut short there.`)
    count++
    // As it was written, since the schema would put `items` first.
    yield { ...output, document: (value as Entry).document }
  }
  throw new CliError(`${file} was cut short: its last line is missing.`)
}
