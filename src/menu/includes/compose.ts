// A whole is a menu with the items of its parts drawn in place.

import { MAX_DEPTH, MAX_ITEMS } from '../limits.ts'
import { applyLocaleRoot } from '../links/roots.ts'
import { isRootRelative } from '../links/url.ts'
import { getFallbackOrder, translate } from '../locale.ts'
import { analyzeMenu } from '../menu-info.ts'
import { countItems, forEachItem, type Item, type Menu } from '../model.ts'

/** How a part's links must be written in the whole, where the part lives on another host or under roots of its own. */
function linksOf(part: Menu, whole: Menu): (item: Item) => Item {
  const origin = whole.origin && part.origin !== whole.origin ? (part.origin ?? '') : ''
  const hasOwnRoots = (part.localeRoots || part.localePrefix) && (origin || !(whole.localeRoots || whole.localePrefix))
  if (!origin && !hasOwnRoots) return () => ({})
  const { site, locales } = analyzeMenu(part)
  const orders = locales.map((locale) => getFallbackOrder(locale, locales))
  const moved = (url: string): string => (isRootRelative(url) ? origin + url : url)
  return ({ url, aliases, covers, canonical, localeRoot }) => {
    const urlIn = (order: string[]): string => {
      const written = translate(url, order) ?? ''
      return moved(localeRoot === false ? written : applyLocaleRoot(written, site, order))
    }
    const urls =
      url && (hasOwnRoots || typeof url === 'object')
        ? Object.fromEntries(orders.map((order) => [order[0], urlIn(order)]))
        : url && moved(url)
    return {
      url: urls,
      aliases: aliases?.map(moved),
      covers: covers?.map(moved),
      canonical: canonical && moved(canonical),
      localeRoot: false,
    }
  }
}

/** A part that is missing, closes a circle or does not fit is left out, and the rest stands. */
export function composeMenu(menu: Menu, name: string, partOf: (name: string) => Menu | undefined): Menu {
  const ids = new Set<string | undefined>()
  forEachItem(menu, ({ id }) => ids.add(id))
  let room = MAX_ITEMS - countItems(menu)

  const freeId = (wanted: string): string => {
    let id = wanted
    for (let count = 2; ids.has(id); count++) id = `${wanted}-${count}`
    ids.add(id)
    return id
  }
  const partItems = (include: string, above: string[], depth: number): Item[] => {
    const part = above.includes(include) ? undefined : partOf(include)
    const size = part ? countItems({ items: part.items }) : 0
    if (!part || size > room) return []
    room -= size
    const links = linksOf(part, menu)
    const adopt = (item: Item): Item => ({ ...item, ...links(item), id: item.id && freeId(`${include}/${item.id}`) })
    return expand(part.items, [...above, include], depth, adopt)
  }
  const expand = (items: Item[], above: string[], depth: number, adopt: (item: Item) => Item): Item[] =>
    (depth > MAX_DEPTH ? [] : items).flatMap((written) => {
      const { include, ...item } = adopt(written)
      const own = item.items ? expand(item.items, above, depth + 1, adopt) : []
      const children = include ? [...own, ...partItems(include, above, depth + 1)] : own
      // A heading for nothing goes with its part.
      if (include && !children.length && !item.url) return []
      return children.length ? { ...item, items: children } : item
    })
  return { ...menu, items: expand(menu.items, [name], 1, (item) => item) }
}
