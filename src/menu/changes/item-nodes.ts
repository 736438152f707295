// Collects what each item of a menu can be recognized by.
import { hasChosenId } from '../ids.ts'
import { normalizeForComparison, splitUrl, toPathKey } from '../links/url.ts'
import type { Item, Menu, Text } from '../model.ts'

/** An item with its place and its marks. The top level and home each have a parent node that stands for no item. */
export interface ItemNode {
  item: Item
  menu: Menu
  parent: ItemNode | undefined
  index: number
  children: ItemNode[]
  titles: string[]
  targets: string[]
  /** This is equal for items with the same titles and targets. */
  contentKey: string
  /** Whether no other item of the menu has the same first title. */
  hasUniqueTitle: boolean
  /** The description, data, image and aliases as one text. It is empty if another item has the same. */
  details: string
  /** It takes a slug to find this, so `isIdChosen` does that on first use. */
  hasChosenId?: boolean
  /** The node of the same item in the other menu. */
  match?: ItemNode
}

export interface NodeTree {
  top: ItemNode
  homeSlot: ItemNode
  /** The nodes of all items, in reading order. */
  nodes: ItemNode[]
}

function listTranslations(text: Text | undefined): string[] {
  if (typeof text === 'object') return [...new Set(Object.values(text))].filter(Boolean)
  return text ? [text] : []
}

function toLinkKey(url: string, menu: Menu): string {
  const { origin, path, query, fragment } = splitUrl(url)
  const otherOrigin = origin === menu.origin ? '' : origin.toLowerCase()
  return `link ${otherOrigin}${path && (toPathKey(path) || '/')}${query}${fragment}`
}

/** Lists a key for each thing that an item leads to: its link in each locale, its form and its included menu. */
export function listTargets({ url, form, include }: Item, menu: Menu): string[] {
  // Many menus give `#` to every item that only opens a submenu.
  const links = listTranslations(url).filter((link) => link !== '#')
  const targets = links.map((link) => toLinkKey(link, menu))
  if (form) targets.push(`form ${form}`)
  if (include) targets.push(`menu ${include}`)
  return targets
}

/** Lists a key for an item's title in each locale. */
export function listTitles({ title, image, separator }: Item): string[] {
  if (separator) return ['separator']
  return listTranslations(title ?? image?.alt).map((text) => `title ${normalizeForComparison(text)}`)
}

export const isIdChosen = (node: ItemNode): boolean =>
  (node.hasChosenId ??= hasChosenId(node.item, node.parent?.item, node.menu))

function createNode(item: Item, menu: Menu, parent?: ItemNode): ItemNode {
  const { image, description, data, aliases } = item
  const titles = listTitles(item)
  const targets = listTargets(item, menu)
  const hasDetails = description || data || image || aliases
  return {
    item,
    menu,
    parent,
    index: parent?.children.length ?? 0,
    children: [],
    titles,
    targets,
    contentKey: `${titles.join('\n')}\t${targets.join('\n')}`,
    hasUniqueTitle: false,
    details: hasDetails ? JSON.stringify([description, data, image?.src, aliases]) : '',
    hasChosenId: undefined,
    match: undefined,
  }
}

/** Maps each key to the one node that has it, or to `undefined` if several have. */
export function indexUniqueNodes<Key>(
  nodes: ItemNode[],
  getKey: (node: ItemNode) => Key,
): Map<Key, ItemNode | undefined> {
  const nodesByKey = new Map<Key, ItemNode | undefined>()
  for (const node of nodes) {
    const key = getKey(node)
    nodesByKey.set(key, nodesByKey.has(key) ? undefined : node)
  }
  return nodesByKey
}

export function buildNodeTree(menu: Menu): NodeTree {
  const nodes: ItemNode[] = []
  const addChildren = (parent: ItemNode, items: Item[]): ItemNode => {
    for (const item of items) {
      const node = createNode(item, menu, parent)
      parent.children.push(node)
      nodes.push(node)
      if (item.items) addChildren(node, item.items)
    }
    return parent
  }
  const homeSlot = addChildren(createNode({}, menu), menu.home ? [menu.home] : [])
  const top = addChildren(createNode({}, menu), menu.items)

  const nodesByTitle = indexUniqueNodes(nodes, ({ titles }) => titles[0])
  const nodesByDetails = indexUniqueNodes(nodes, ({ details }) => details)
  for (const node of nodes) {
    node.hasUniqueTitle = nodesByTitle.get(node.titles[0]) === node
    if (!nodesByDetails.get(node.details)) node.details = ''
  }
  return { top, homeSlot, nodes }
}

export const getSibling = (node: ItemNode, offset: number): ItemNode | undefined =>
  node.parent?.children[node.index + offset]
