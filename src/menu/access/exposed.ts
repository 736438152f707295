import { forEachItem, getDefaultLocale, getItemName, getPlainText, type Item, type Menu } from '../model.ts'
import type { ExposedItem } from '../revision.ts'
import { ANONYMOUS, createSignedInVisitor, findBlockingRule, isShownAt, type Visitor } from './visitor.ts'

function findVisibleItems(menu: Menu, visitor: Visitor, now: number): Set<Item> {
  const visible = new Set<Item>()
  forEachItem(menu, (item, parent) => {
    if (parent && !visible.has(parent)) return
    if (!findBlockingRule(item, visitor) && isShownAt(item, now)) visible.add(item)
  })
  return visible
}

/** Lists the items of `before` that some visitor cannot see now, and would see in `after`. */
export function findExposedItems(before: Menu, after: Menu, now: number): ExposedItem[] {
  const locale = getDefaultLocale(after)
  const getKey = (item: Item): string | undefined => getPlainText(item.url, locale) || item.id
  const oldItems = new Map<string | undefined, Item>()
  const roles = new Set<string>()
  forEachItem(before, (item) => oldItems.set(getKey(item), item))
  forEachItem(after, (item) => item.roles?.map((role) => roles.add(role)))
  const visitors = new Map([
    ['everyone', ANONYMOUS],
    ['all signed-in visitors', createSignedInVisitor([])],
  ])
  for (const role of roles) visitors.set(`visitors with the role ${role}`, createSignedInVisitor([role]))

  const exposed = new Map<Item, ExposedItem>()
  for (const [to, visitor] of visitors) {
    const wasVisible = findVisibleItems(before, visitor, now)
    for (const item of findVisibleItems(after, visitor, now)) {
      const oldItem = oldItems.get(getKey(item))
      if (!oldItem || wasVisible.has(oldItem) || exposed.has(item)) continue
      exposed.set(item, { id: item.id, title: getItemName(item, locale), to })
    }
  }
  return [...exposed.values()]
}
