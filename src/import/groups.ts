import type { SourceLocation } from '../menu/error.ts'
import type { Access, Item, Menu, Style } from '../menu/model.ts'
import { restrict } from './access.ts'
import type { Context } from './context.ts'

/** One of several menus in a file. */
export interface Group {
  name: string
  place: SourceLocation
  items: Item[]
  style?: Style
  rules?: Access[]
}

/** A lone group is the menu. Several become top-level items, of which `from` picks one. */
export function menuFromGroups(groups: Group[], shared: Access[], context: Context): Menu {
  const itemsOf = ({ items, rules = [] }: Group): Item[] =>
    items.map((item) => restrict(item, [...rules, ...shared], context))
  const [first] = groups
  if (first && groups.length === 1) return { style: first.style, items: itemsOf(first) }
  const items = groups.map((group) =>
    context.item(
      { id: group.name, title: group.name, hiddenIn: ['breadcrumb'], style: group.style, items: itemsOf(group) },
      group.place,
    ),
  )
  return { defaults: { from: first?.name }, items }
}
