import { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { RenderOptions } from '../../engine/render-options.ts'
import { CliError } from '../error.ts'
import { composeWithSiblings } from '../files/includes.ts'
import { loadSingleMenu } from '../files/load.ts'
import { writeResult } from '../output/result.ts'

interface RenderFlags extends Omit<RenderOptions, 'roles'> {
  roles?: string
  value?: string[]
  at?: string
  json?: boolean
  output?: string
}

function parseTimeFlag(text: string): number {
  const time = Date.parse(text)
  if (Number.isNaN(time)) throw new CliError(`--at must be a time such as 2027-03-01T09:00:00Z, not "${text}".`)
  return time
}

function parseValueFlag(pair: string): [name: string, text: string] {
  const index = pair.indexOf('=')
  if (index < 0) throw new CliError(`--value must be a name and a text, such as unread=3, not "${pair}".`)
  return [pair.slice(0, index), pair.slice(index + 1)]
}

export async function render(path: string, flags: RenderFlags): Promise<void> {
  const { roles, value: valuePairs = [], at, json, output, ...parameters } = flags
  const local = await loadSingleMenu(path, output)
  const time = at ? parseTimeFlag(at) : Date.now()
  const values = Object.fromEntries(valuePairs.map(parseValueFlag))
  const options = { ...parameters, roles: roles?.split(','), values }

  const menu = await composeWithSiblings(local)
  const prepared = new PreparedMenu(menu, local.name).at(time)
  const result = json ? JSON.stringify(prepared.json(options), null, 2) : prepared.html(options)
  await writeResult(`${result}\n`, output)
}
