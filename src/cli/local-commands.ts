import { formatDocument } from '../menu/document.ts'
import { countItems } from '../menu/model.ts'
import { type Question, renderHtml, renderJson } from '../render/index.ts'
import { menusAt } from './disk.ts'
import { load, loadOne } from './load.ts'
import { counted, formatDiagnostics, paint, writeResult } from './terminal.ts'

export function check(paths: string[], { strict, json }: { strict?: boolean; json?: boolean }): void {
  const menus = paths.flatMap(menusAt).map((onDisk) => {
    const { menu, ...result } = load(onDisk, { lint: true })
    return { ...result, items: menu && countItems(menu), ok: menu !== undefined && !(strict && result.warnings.length) }
  })
  const ok = menus.every((menu) => menu.ok)
  process.exitCode = ok ? 0 : 1
  if (json) {
    console.log(JSON.stringify({ ok, menus }, null, 2))
    return
  }
  for (const menu of menus) {
    const outcome =
      menu.items === undefined ? counted(menu.errors.length, 'error') : `${menu.format}, ${counted(menu.items, 'item')}`
    const mark = menu.ok ? paint('green', '✓') : paint('red', '✗')
    console.log(
      `${formatDiagnostics(menu)}${mark} ${menu.path}: ${outcome}, ${counted(menu.warnings.length, 'warning')}`,
    )
  }
}

export function convert(path: string, { output }: { output?: string }): void {
  writeResult(formatDocument(loadOne(path).menu), output)
}

type RenderFlags = Omit<Question, 'roles'> & { roles?: string; json?: boolean; output?: string }

export function render(path: string, { roles, json, output, ...flags }: RenderFlags): void {
  const { name, menu } = loadOne(path)
  const question = { ...flags, roles: roles?.split(',') }
  const result = json ? JSON.stringify(renderJson(menu, question, name), null, 2) : renderHtml(menu, question, name)
  writeResult(`${result}\n`, output)
}
