import { hash } from './hash.ts'
import { forEachItem, getDefaultLocale, getItemName, getPlainText, type Item, type Menu } from './model.ts'

const slug = (name: string): string =>
  (name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['item']).join('-').slice(0, 48).toWellFormed()

/**
 * An id for every item that lacks one: its title as a slug. Items that would share a slug all get a
 * suffix from their link and parent, so that no id depends on the order of items.
 */
function deriveIds(menu: Menu, ownId: (item: Item) => string | undefined): Map<Item, string> {
  const locale = getDefaultLocale(menu)
  const taken = new Set<string>()
  const ids = new Map<Item, string>()
  const claims = new Map<string, number>()
  const claim = (name: string): number => claims.set(name, (claims.get(name) ?? 0) + 1).get(name) ?? 1
  forEachItem(menu, (item) => {
    const own = ownId(item)
    if (own !== undefined) taken.add(own)
    else if (item !== menu.home) {
      const name = slug(getItemName(item, locale))
      ids.set(item, name)
      claim(name)
    }
  })
  forEachItem(menu, (item, parent) => {
    const name = item === menu.home && ownId(item) === undefined ? 'home' : ids.get(item)
    if (name === undefined) return
    let id = name
    if (taken.has(id) || (item !== menu.home && claims.get(name) !== 1)) {
      const parentId = parent && (ownId(parent) ?? ids.get(parent))
      const content = `${parentId}\n${getItemName(item, locale)}\n${getPlainText(item.url, locale)}`
      const suffixed = `${name}-${hash(content).slice(-5)}`
      for (id = suffixed; taken.has(id); ) id = `${suffixed}-${claim(suffixed) + 1}`
    }
    taken.add(id)
    ids.set(item, id)
  })
  return ids
}

/** Completes a freshly imported menu, in place. */
export function assignIds(menu: Menu): void {
  for (const [item, id] of deriveIds(menu, (item) => item.id)) item.id = id
}

/** The items whose ids can be left out of a document, because importing it gives them back. */
export function findItemsWithDerivedIds(menu: Menu): Set<Item> {
  const matching = (ids: Map<Item, string>): Item[] =>
    [...ids].filter(([item, id]) => item.id === id).map(([item]) => item)
  const plain = new Set(matching(deriveIds(menu, () => undefined)))
  // An id that stays can change what its neighbours would get.
  for (let round = 0; round < 3; round++) {
    const again = deriveIds(menu, (item) => (plain.has(item) ? undefined : item.id))
    if (matching(again).length === plain.size) return plain
    for (const [item, id] of again) if (item.id !== id) plain.delete(item)
  }
  return new Set()
}
