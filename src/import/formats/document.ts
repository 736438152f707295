import type { Item, Menu } from '../../menu/model.ts'
import { isRecord } from '../../menu/record.ts'
import { validateMenu } from '../../menu/schema/validate.ts'
import type { BasicContext, Format } from '../context.ts'

/** Shopify's menus also have `items` with a `title`, and only their ids tell them from a menu document's. */
export const isDocumentItem = (item: unknown): boolean =>
  isRecord(item) && 'title' in item && !/^gid:/.test(String(item.id))

/** Validates a menu document, and records where each item is so that warnings can point to it. */
export function readDocument(value: unknown, file: string, { report, places }: BasicContext): Menu {
  for (const { code, message, pointer } of validateMenu(value)) report.error(code, message, { file, pointer })
  if (report.errors.length) throw report.refusal()
  const menu = value as Menu
  const note = (item: Item, pointer: string): void => {
    places.set(item, { file, pointer })
    for (const [at, child] of item.items?.entries() ?? []) note(child, `${pointer}/items/${at}`)
  }
  if (menu.home) note(menu.home, '/home')
  note({ items: menu.items }, '')
  return menu
}

export const menuDocument: Format = {
  name: 'menu document',
  read({ json, file }, context) {
    // Most YAML and TOML is something else, of whose every key it would be no help to complain.
    if (!isRecord(json?.value) || (json.syntax && !json.value.items)) return undefined
    return readDocument(json.value, file, context)
  },
}
