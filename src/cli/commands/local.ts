import { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { RenderOptions } from '../../engine/render-options.ts'
import { formatDocument } from '../../menu/document.ts'
import type { ReportedDiagnostic } from '../../menu/error.ts'
import { countItems } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { faultsAmong, withPartsBeside } from '../files/includes.ts'
import { loadEach, loadOne, menusAt } from '../files/load.ts'
import { checkedOrigin, checkLinks } from '../links/check-links.ts'
import { counted, formatDiagnostics, formatNotes, paint, say, writeResult } from '../output/terminal.ts'

interface CheckFlags {
  strict?: boolean
  json?: boolean
  links?: string
  timeout: number
}

export async function check(paths: string[], { strict, json, links, timeout }: CheckFlags): Promise<void> {
  const origin = links === undefined ? undefined : checkedOrigin(links)
  const loaded = await loadEach(paths.flatMap(menusAt), { lint: true })
  const faults = faultsAmong(loaded)
  const asked = origin
    ? await checkLinks(
        loaded.map(({ menu }) => menu ?? { items: [] }),
        origin,
        timeout * 1000,
      )
    : []
  const menus = loaded.map(({ menu, used: _used, ...result }, at) => {
    const located = (found: ReportedDiagnostic[] = []): ReportedDiagnostic[] =>
      found.map((one) => ({ ...one, file: result.path }))
    result.errors = [...result.errors, ...located([faults.get(result.name) ?? [], asked[at]?.errors ?? []].flat())]
    result.warnings = [...result.warnings, ...located(asked[at]?.warnings)]
    return {
      ...result,
      items: menu && countItems(menu),
      ok: menu !== undefined && !result.errors.length && !(strict && result.warnings.length),
    }
  })
  const ok = menus.every((menu) => menu.ok)
  process.exitCode = ok ? 0 : 1
  if (json) {
    writeResult(`${JSON.stringify({ ok, menus }, null, 2)}\n`)
    return
  }
  for (const menu of menus) {
    const outcome =
      menu.items === undefined || menu.errors.length
        ? counted(menu.errors.length, 'error')
        : `${menu.format}, ${counted(menu.items, 'item')}`
    const mark = menu.ok ? paint('green', '✓') : paint('red', '✗')
    say(
      `${formatDiagnostics(menu)}${formatNotes(menu.notes)}${mark} ${menu.path}: ${outcome}, ${counted(menu.warnings.length, 'warning')}`,
    )
  }
}

export async function convert(path: string, { output }: { output?: string }): Promise<void> {
  writeResult(formatDocument((await loadOne(path, output)).menu), output)
}

type RenderFlags = Omit<RenderOptions, 'roles'> & {
  roles?: string
  value?: string[]
  at?: string
  json?: boolean
  output?: string
}

export async function render(
  path: string,
  { roles, value = [], at, json, output, ...flags }: RenderFlags,
): Promise<void> {
  const one = await loadOne(path, output)
  const now = at ? Date.parse(at) : Date.now()
  if (Number.isNaN(now)) throw new CliError(`--at must be a time such as 2027-03-01T09:00:00Z, not "${at}".`)
  const values = value.map((pair) => {
    if (!pair.includes('=')) throw new CliError(`--value must be a name and a text, such as unread=3, not "${pair}".`)
    return pair.split(/=(.*)/s, 2)
  })
  const question = { ...flags, roles: roles?.split(','), values: Object.fromEntries(values) }
  const prepared = new PreparedMenu(await withPartsBeside(one), one.name).at(now)
  const result = json ? JSON.stringify(prepared.json(question), null, 2) : prepared.html(question)
  writeResult(`${result}\n`, output)
}
