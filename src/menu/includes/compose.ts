// A composed menu is a menu in which the items of each included menu have been put under the item that includes it.
import { applyLocaleRoot } from '../links/roots.ts'
import { isRootRelative } from '../links/url.ts'
import { matchLocale, translate } from '../locale.ts'
import { memoize } from '../memoize.ts'
import { analyzeMenu, type MenuInfo } from '../menu-info.ts'
import { forEachItem, type Item, type Menu, mapText, type Text } from '../model.ts'
import { removeLargeSizes } from '../style.ts'
import { type ComposedItem, type ComposedMenu, INCLUDED, OWN_LOCALES } from './marker.ts'
import { type Placement, planIncludes } from './plan.ts'
import { measureMenu } from './shape.ts'

type LinkRewriter = (item: Item) => Partial<Item>

/**
 * A menu with roots of its own has a link for each item in each locale. Those in locales that the site lacks only
 * serve to mark the item on such a page, so they are written until there are this many.
 */
const MAX_LINKS_IN_OTHER_LOCALES = 20_000

const hasLocaleRoots = (menu: Menu): boolean => Boolean(menu.localeRoots || menu.localePrefix)

/**
 * An included menu may be on another host, or have locale roots of its own. The function that this returns gives the
 * fields of an item that must be replaced, so that its links lead to the same pages from the composed menu.
 */
function createLinkRewriter(included: Menu, site: MenuInfo, spare: { links: number }): LinkRewriter | undefined {
  const isOnOtherHost = site.menu.origin && included.origin !== site.menu.origin
  const origin = isOnOtherHost ? (included.origin ?? '') : ''
  const keepsOwnRoots = hasLocaleRoots(included) && (origin !== '' || !hasLocaleRoots(site.menu))
  if (!origin && !keepsOwnRoots) return undefined

  const { site: roots, locales, getFallbackOrder } = analyzeMenu(included)
  const closestToSite = site.locales.flatMap((locale) => matchLocale(locale, locales) ?? [])
  const localesForSite = [...new Set([...locales.slice(0, 1), ...closestToSite])]
  const addOrigin = (url: string): string => (isRootRelative(url) ? origin + url : url)

  const rewriteUrl = (url: Text, item: Item): Text => {
    if (!keepsOwnRoots || item.localeRoot === false) return mapText(url, addOrigin)
    spare.links -= locales.length - localesForSite.length
    const urlsByLocale = (spare.links >= 0 ? locales : localesForSite).map((locale) => {
      const fallbackOrder = getFallbackOrder(locale)
      return [locale, addOrigin(applyLocaleRoot(translate(url, fallbackOrder) ?? '', roots, fallbackOrder))]
    })
    return Object.fromEntries(urlsByLocale)
  }

  return (item) => ({
    url: item.url && rewriteUrl(item.url, item),
    aliases: item.aliases?.map(addOrigin),
    covers: item.covers?.map(addOrigin),
    canonical: item.canonical && addOrigin(item.canonical),
    // The links are complete now, so the including menu must not add its own root.
    localeRoot: false,
  })
}

/** The function that this returns makes an id unique. The site's own ids are taken first, so they never change. */
function createIdReserver(menu: Menu): (wanted: string) => string {
  const useCounts = new Map<string | undefined, number>()
  forEachItem(menu, ({ id }) => useCounts.set(id, 1))
  return (wanted) => {
    let count = useCounts.get(wanted) ?? 1
    let id = wanted
    while (useCounts.has(id)) id = `${wanted}-${++count}`
    useCounts.set(id, 1).set(wanted, count)
    return id
  }
}

/** An included menu that is missing, or that `planIncludes` has no place for, is left out, and the rest is kept. */
export function composeMenu(menu: Menu, name: string, findMenu: (name: string) => Menu | undefined): ComposedMenu {
  const site = analyzeMenu(menu)
  if (!site.includes.length) return menu
  const reserveId = createIdReserver(menu)
  const spare = { links: MAX_LINKS_IN_OTHER_LOCALES }
  const findIncluded = memoize((includedName) => {
    const included = findMenu(includedName)
    return included && { menu: included, shape: measureMenu(included) }
  })
  const findLinkRewriter = memoize((includedName) => {
    const included = findIncluded(includedName)
    return included && createLinkRewriter(included.menu, site, spare)
  })

  const adoptItem = (item: Item, includedName: string): ComposedItem => ({
    ...item,
    ...findLinkRewriter(includedName)?.(item),
    id: item.id && reserveId(`${includedName}/${item.id}`),
    style: item.style && removeLargeSizes(item.style),
    [INCLUDED]: true,
  })

  const expandMenu = (topLevel: Item[], placement: Placement): Item[] => {
    // The plan lists a menu's includes in reading order, which is the order of this walk.
    let position = 0
    const expandItem = (original: Item): Item[] => {
      const { include, items = [], ...item } = placement.host ? adoptItem(original, placement.name) : original
      const placed = include ? placement.included[position++] : undefined
      const ownChildren = items.flatMap(expandItem)
      const includedItems = placed && findIncluded(placed.name)?.menu.items
      const children = includedItems ? ownChildren.concat(expandMenu(includedItems, placed)) : ownChildren
      if (children.length) return [{ ...item, items: children }]
      // An item that is only a heading is left out along with all that was under it.
      const isEmptyHeading = !item.url && (include || items.length > 0)
      return isEmptyHeading ? [] : [item]
    }
    return topLevel.flatMap(expandItem)
  }

  const plan = planIncludes(name, measureMenu(menu), (other) => findIncluded(other)?.shape)
  return { ...menu, items: expandMenu(menu.items, plan), [OWN_LOCALES]: site.locales }
}
