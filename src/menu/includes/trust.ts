// `form` can submit the host page's forms, and `attributes` can trigger its scripts, as Bootstrap's `data-toggle` does.
// These are the privileged fields: an included menu's own editors may set them only if the include is `trusted`.
import { forEachItem, getDefaultLocale, getItemName, type Item, type Menu } from '../model.ts'

/** Scripts that these attributes trigger also load or post to the item's link, so the link is part of what they do. */
const ACTS_ON_LINK = /toggle|remote|method|ajax|pjax|turbo|modal|dialog|popup|box|post|load|action|controller|^data-up-/

export interface PrivilegedUse {
  menuName: string
  title: string
  /** Two uses with the same key have the same effect on the page. */
  key: string
}

function getEffectKey({ form, attributes = {}, url }: Item): string | undefined {
  const pairs = Object.entries(attributes).sort(([one], [other]) => (one < other ? -1 : 1))
  if (!form && pairs.length === 0) return undefined
  const actsOnLink = pairs.some(([name]) => ACTS_ON_LINK.test(name))
  return JSON.stringify([form, pairs, actsOnLink && url])
}

/** Lists the items that have a privileged field. Home is left out, because it is not part of an include. */
export function listPrivilegedUses(menuName: string, menu: Menu): PrivilegedUse[] {
  const uses: PrivilegedUse[] = []
  forEachItem({ items: menu.items }, (item) => {
    const key = getEffectKey(item)
    if (key) uses.push({ menuName, title: getItemName(item, getDefaultLocale(menu)), key })
  })
  return uses
}

/** Finds the uses that are new. An item that only moves or gets another title is not new, but a copy of it is. */
export function findNewUses(before: PrivilegedUse[], after: PrivilegedUse[]): PrivilegedUse[] {
  const counts = new Map<string, number>()
  for (const { key } of before) counts.set(key, (counts.get(key) ?? 0) + 1)
  return after.filter(({ key }) => {
    const left = counts.get(key) ?? 0
    counts.set(key, left - 1)
    return left <= 0
  })
}

/** Maps the name of each menu that is included to whether every include of it is trusted. */
export function listIncludes(menu: Menu): Map<string, boolean> {
  const includes = new Map<string, boolean>()
  forEachItem(menu, ({ include, trusted }) => {
    if (include) includes.set(include, trusted === true && includes.get(include) !== false)
  })
  return includes
}
