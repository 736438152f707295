import type { Match } from '../match/active-item.ts'
import type { ItemState, MarkedTree } from '../match/marked-tree.ts'
import { findAdjacentPage, findAdjacentSibling, getBreadcrumbItems, getBreadcrumbLabel } from '../match/neighbours.ts'
import { type ResolvedItem, resolveStandaloneItem, selectSlice } from '../match/slice.ts'
import type { Tree, TreeItem } from '../match/tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import { translate } from '../menu/locale.ts'
import type { Style } from '../menu/model.ts'
import type { ChunkWriter } from './output.ts'
import { type GetOrPrerender, type ListMarkup, spliceItems } from './prerendered.ts'

/**
 * An item in a JSON response. Its texts are translated and its placeholders are filled, but nothing is HTML-escaped.
 *
 * @example
 * const item: MenuJsonItem = { id: 'pricing', title: 'Pricing', url: '/pricing', state: 'current' }
 */
export interface MenuJsonItem {
  id?: string
  title: string
  url?: string
  /** The id of the form that the item submits. */
  form?: string
  badge?: string
  description?: string
  icon?: string
  image?: { src: string; active?: string; hover?: string; alt?: string }
  target?: string
  rel?: string
  attributes?: Record<string, string>
  open?: boolean
  class?: string
  style?: Style
  data?: Record<string, string>
  /** In `MenuJson.items`, this marks the page's own item and the items above the page. */
  state?: ItemState
  items?: (MenuJsonItem | { separator: true })[]
}

/**
 * The JSON response for one page and visitor.
 *
 * @example
 * const json: MenuJson = prepareMenu(menu).json({ path: '/docs/install' })
 * const breadcrumb = json.trail.map((item) => item.title).join(' > ')
 */
export interface MenuJson {
  /** The menu's name. */
  menu: string
  revision: number
  locale: string
  dir: 'ltr' | 'rtl'
  /** The item that the page belongs to, with how the page matched it. */
  active: (MenuJsonItem & { match: Match['kind'] }) | null
  /** The breadcrumb, from home down to the page. */
  trail: MenuJsonItem[]
  /** The last item of the breadcrumb before the active item. */
  parent: MenuJsonItem | null
  /** The previous page in reading order, at any level. */
  previous: MenuJsonItem | null
  /** The next page in reading order, at any level. */
  next: MenuJsonItem | null
  previousSibling: MenuJsonItem | null
  nextSibling: MenuJsonItem | null
  items: (MenuJsonItem | { separator: true })[]
}

type MenuVersion = Pick<MenuJson, 'menu' | 'revision'>

// The fields are copied one by one, so that an item's access rules can never leak into a response.
function toJsonItem({ item: { source }, title, badge, url, state }: ResolvedItem, tree: Tree): MenuJsonItem {
  return {
    id: source.id,
    title,
    url,
    form: source.form,
    badge,
    description: translate(source.description, tree.fallbackOrder),
    icon: source.icon,
    image: source.image && { ...source.image, alt: translate(source.image.alt, tree.fallbackOrder) },
    target: source.target,
    rel: source.rel,
    attributes: source.attributes,
    open: source.open,
    class: source.class,
    style: source.style,
    data: source.data,
    state,
  }
}

/** Serializes an object without its closing brace, so that `items` can follow as its last field. */
const openJsonObject = (value: object): string => JSON.stringify(value).slice(0, -1)

/** JSON items are pre-rendered and spliced in the same way as the items of an HTML list. */
export const createJsonMarkup = (tree: Tree): ListMarkup => ({
  key: 'json',
  delimiter: ',',
  open: (resolved) => openJsonObject(toJsonItem(resolved, tree)) + (resolved.isBranch ? ',"items":[' : ''),
  close: (resolved) => (resolved.isBranch ? ']}' : '}'),
  separator: () => '{"separator":true}',
})

function buildPageFields(marked: MarkedTree, { menu, revision }: MenuVersion): Omit<MenuJson, 'items'> {
  const { tree, match } = marked
  const toJson = (item: TreeItem): MenuJsonItem => toJsonItem(resolveStandaloneItem(item, marked), tree)
  const toJsonOrNull = (item: TreeItem | undefined): MenuJsonItem | null => (item ? toJson(item) : null)
  const crumbs = getBreadcrumbItems(marked)
  const trail = crumbs.map(toJson)
  const pageTitle = getBreadcrumbLabel(marked)
  if (pageTitle) trail.push({ title: pageTitle })
  return {
    menu,
    revision,
    locale: tree.locale,
    dir: tree.dir,
    active: match ? Object.assign(toJson(match.item), { match: match.kind }) : null,
    trail,
    parent: toJsonOrNull(crumbs.findLast((item) => item !== match?.item)),
    previous: toJsonOrNull(findAdjacentPage(marked, -1)),
    next: toJsonOrNull(findAdjacentPage(marked, 1)),
    previousSibling: toJsonOrNull(findAdjacentSibling(marked, -1)),
    nextSibling: toJsonOrNull(findAdjacentSibling(marked, 1)),
  }
}

/** Writes a `MenuJson` as text. */
export function writeJson(
  output: ChunkWriter,
  marked: MarkedTree,
  options: ViewOptions,
  version: MenuVersion,
  getOrPrerender: GetOrPrerender,
): void {
  const slice = selectSlice(marked, options)
  output.write(`${openJsonObject(buildPageFields(marked, version))},"items":[`)
  if (slice)
    spliceItems(output, marked.markChildren(slice.parent), slice, createJsonMarkup(marked.tree), getOrPrerender)
  output.write(']}')
}
