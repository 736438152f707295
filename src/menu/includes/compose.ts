// A composed menu is a menu in which the items of each included menu have been put under the item that includes it.
import { MAX_DEPTH, MAX_ITEMS } from '../limits.ts'
import { applyLocaleRoot } from '../links/roots.ts'
import { isRootRelative } from '../links/url.ts'
import { getFallbackOrder, translate } from '../locale.ts'
import { analyzeMenu } from '../menu-info.ts'
import { countItems, forEachItem, type Item, type Menu, type Text } from '../model.ts'

type ItemTransform = (item: Item) => Item

const hasLocaleRoots = (menu: Menu): boolean => Boolean(menu.localeRoots || menu.localePrefix)

/**
 * An included menu may be on another host, or have locale roots of its own. The function that this returns gives the
 * fields of an item that must be replaced, so that its links lead to the same pages from the composed menu.
 */
function createLinkRewriter(included: Menu, including: Menu): (item: Item) => Partial<Item> {
  const isOnOtherHost = including.origin && included.origin !== including.origin
  const origin = isOnOtherHost ? (included.origin ?? '') : ''
  const keepsOwnRoots = hasLocaleRoots(included) && (origin !== '' || !hasLocaleRoots(including))
  if (!origin && !keepsOwnRoots) return () => ({})

  const { site, locales } = analyzeMenu(included)
  const fallbackOrders = locales.map((locale) => getFallbackOrder(locale, locales))
  const addOrigin = (url: string): string => (isRootRelative(url) ? origin + url : url)

  const rewriteUrl = ({ url, localeRoot }: Item): Text | undefined => {
    if (!url) return url
    if (typeof url === 'string' && !keepsOwnRoots) return addOrigin(url)
    const urlsByLocale = fallbackOrders.map((fallbackOrder) => {
      const translated = translate(url, fallbackOrder) ?? ''
      const rooted = localeRoot === false ? translated : applyLocaleRoot(translated, site, fallbackOrder)
      return [fallbackOrder[0], addOrigin(rooted)]
    })
    return Object.fromEntries(urlsByLocale)
  }

  return (item) => ({
    url: rewriteUrl(item),
    aliases: item.aliases?.map(addOrigin),
    covers: item.covers?.map(addOrigin),
    canonical: item.canonical && addOrigin(item.canonical),
    // The links are complete now, so the including menu must not add its own root.
    localeRoot: false,
  })
}

/** An included menu that is missing, would include itself or has too many items is left out, and the rest is kept. */
export function composeMenu(menu: Menu, name: string, findMenu: (name: string) => Menu | undefined): Menu {
  const takenIds = new Set<string | undefined>()
  forEachItem(menu, ({ id }) => takenIds.add(id))
  let remainingItems = MAX_ITEMS - countItems(menu)

  const reserveId = (wanted: string): string => {
    let id = wanted
    for (let count = 2; takenIds.has(id); count++) id = `${wanted}-${count}`
    takenIds.add(id)
    return id
  }

  /** `includeChain` holds the names of the menus from the composed menu down to the one with this `include`. */
  const expandInclude = (includedName: string, includeChain: string[], depth: number): Item[] => {
    if (includeChain.includes(includedName)) return []
    const included = findMenu(includedName)
    if (!included) return []
    // The home of an included menu is not used, so it does not count.
    const itemCount = countItems({ items: included.items })
    if (itemCount > remainingItems) return []
    remainingItems -= itemCount
    const rewriteLinks = createLinkRewriter(included, menu)
    const transform: ItemTransform = (item) => ({
      ...item,
      ...rewriteLinks(item),
      id: item.id && reserveId(`${includedName}/${item.id}`),
    })
    return expandItems(included.items, [...includeChain, includedName], depth, transform)
  }

  const expandItems = (items: Item[], includeChain: string[], depth: number, transform: ItemTransform): Item[] => {
    if (depth > MAX_DEPTH) return []
    const expanded: Item[] = []
    for (const original of items) {
      const { include, ...item } = transform(original)
      const ownChildren = item.items ? expandItems(item.items, includeChain, depth + 1, transform) : []
      const children = include ? [...ownChildren, ...expandInclude(include, includeChain, depth + 1)] : ownChildren
      // An item that is only the heading of an included menu is left out along with that menu.
      const isEmptyHeading = include && !children.length && !item.url
      if (isEmptyHeading) continue
      expanded.push(children.length ? { ...item, items: children } : item)
    }
    return expanded
  }

  return { ...menu, items: expandItems(menu.items, [name], 1, (item) => item) }
}
