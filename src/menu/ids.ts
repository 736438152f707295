import { hash } from './hash.ts'
import { forEachItem, getDefaultLocale, getItemName, getPlainText, type Item, type Menu } from './model.ts'

const MAX_SLUG_LENGTH = 48
const HASH_SUFFIX_LENGTH = 5
const MAX_DERIVATION_ROUNDS = 3

function slugify(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['item']
  // The cut may fall inside a surrogate pair.
  return words.join('-').slice(0, MAX_SLUG_LENGTH).toWellFormed()
}

function addHashSuffix(slug: string, item: Item, parentId: string | undefined, locale: string): string {
  const identity = `${parentId}\n${getItemName(item, locale)}\n${getPlainText(item.url, locale)}`
  return `${slug}-${hash(identity).slice(-HASH_SUFFIX_LENGTH)}`
}

/**
 * Derives an id for every item that has no explicit one. The id is the slug of the item's title, or `home`. If items
 * would share a slug, all of them get a suffix that is hashed from their parent, title and link, so that reordering
 * them changes no id. Only items that are equal in all three are then numbered.
 */
function deriveIds(menu: Menu, getExplicitId: (item: Item) => string | undefined): Map<Item, string> {
  const locale = getDefaultLocale(menu)
  const takenIds = new Set<string>()
  const derivedIds = new Map<Item, string>()
  const useCounts = new Map<string, number>()

  const countUse = (name: string): number => {
    const count = (useCounts.get(name) ?? 0) + 1
    useCounts.set(name, count)
    return count
  }

  const disambiguate = (slug: string, item: Item, parent: Item | undefined): string => {
    const parentId = parent && (getExplicitId(parent) ?? derivedIds.get(parent))
    const hashedId = addHashSuffix(slug, item, parentId, locale)
    let id = hashedId
    while (takenIds.has(id)) id = `${hashedId}-${countUse(hashedId) + 1}`
    return id
  }

  // The first pass reserves the explicit ids, and counts the items that want each slug.
  forEachItem(menu, (item) => {
    const explicitId = getExplicitId(item)
    if (explicitId !== undefined) {
      takenIds.add(explicitId)
    } else if (item !== menu.home) {
      const slug = slugify(getItemName(item, locale))
      derivedIds.set(item, slug)
      countUse(slug)
    }
  })

  // The second pass replaces the slugs that clash. Home comes first, so it gets `home` unless that id is explicit.
  forEachItem(menu, (item, parent) => {
    const isHome = item === menu.home
    const slug = isHome && getExplicitId(item) === undefined ? 'home' : derivedIds.get(item)
    if (slug === undefined) return
    const isShared = !isHome && useCounts.get(slug) !== 1
    const id = isShared || takenIds.has(slug) ? disambiguate(slug, item, parent) : slug
    takenIds.add(id)
    derivedIds.set(item, id)
  })
  return derivedIds
}

/** Whether an item's id says more than the item does, because it is not one that would be derived for it. */
export function hasChosenId(item: Item, parent: Item | undefined, menu: Menu): boolean {
  const locale = getDefaultLocale(menu)
  const slug = item === menu.home ? 'home' : slugify(getItemName(item, locale))
  if (item.id === undefined || item.id === slug) return false
  return !item.id.startsWith(addHashSuffix(slug, item, parent?.id, locale))
}

/** Gives an id to each item of a menu that has none. It changes the menu in place. */
export function assignIds(menu: Menu): void {
  for (const [item, id] of deriveIds(menu, (item) => item.id)) item.id = id
}

/** Finds the items whose ids can be left out of a document, because importing it derives the same ids. */
export function findItemsWithDerivedIds(menu: Menu): Set<Item> {
  const candidates = new Set<Item>()
  for (const [item, id] of deriveIds(menu, () => undefined)) {
    if (item.id === id) candidates.add(item)
  }
  // The ids that stay in the document can change what is derived for the others, so the candidates are checked again
  // until none drops out. If that takes too long, every id stays.
  for (let round = 0; round < MAX_DERIVATION_ROUNDS; round++) {
    const previousCount = candidates.size
    const derivedIds = deriveIds(menu, (item) => (candidates.has(item) ? undefined : item.id))
    for (const [item, id] of derivedIds) {
      if (item.id !== id) candidates.delete(item)
    }
    if (candidates.size === previousCount) return candidates
  }
  return new Set()
}
