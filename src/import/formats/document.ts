import type { Item, Menu } from '../../menu/model.ts'
import { isRecord } from '../../menu/record.ts'
import { validateMenu } from '../../menu/schema/validate.ts'
import type { Format } from '../context.ts'

export const menuDocument: Format = {
  name: 'menu document',
  read({ json, file }, context) {
    // Most YAML and TOML is something else, of whose every key it would be no help to complain.
    if (!isRecord(json?.value) || (json.syntax && !json.value.items)) return undefined
    const { report, places } = context
    for (const { code, message, pointer } of validateMenu(json.value)) report.error(code, message, { file, pointer })
    if (report.errors.length) throw report.refusal()
    const menu = json.value as unknown as Menu
    const note = (item: Item, pointer: string): void => {
      places.set(item, { file, pointer })
      for (const [at, child] of item.items?.entries() ?? []) note(child, `${pointer}/items/${at}`)
    }
    if (menu.home) note(menu.home, '/home')
    note({ items: menu.items }, '')
    return menu
  },
}
