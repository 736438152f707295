import type { Match } from '../match/active-item.ts'
import type { ItemState, MarkedTree } from '../match/marked-tree.ts'
import { findAdjacentPage, findAdjacentSibling, getBreadcrumbItems, getBreadcrumbLabel } from '../match/neighbours.ts'
import { type ResolvedItem, resolveStandaloneItem, selectSlice } from '../match/slice.ts'
import type { Tree, TreeItem } from '../match/tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import { translate } from '../menu/locale.ts'
import type { Style } from '../menu/model.ts'
import type { ChunkWriter } from './output.ts'
import { type ListMarkup, type PrerenderedCache, spliceItems } from './prerendered.ts'

export interface MenuJsonItem {
  id?: string
  title: string
  url?: string
  /** The id of the form that it submits. */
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
  state?: ItemState
  items?: (MenuJsonItem | { separator: true })[]
}

/** The JSON for one page and visitor. */
export interface MenuJson {
  menu: string
  revision: number
  locale: string
  dir: 'ltr' | 'rtl'
  active: (MenuJsonItem & { match: Match['kind'] }) | null
  trail: MenuJsonItem[]
  parent: MenuJsonItem | null
  previous: MenuJsonItem | null
  next: MenuJsonItem | null
  previousSibling: MenuJsonItem | null
  nextSibling: MenuJsonItem | null
  items: (MenuJsonItem | { separator: true })[]
}

type MenuVersion = Pick<MenuJson, 'menu' | 'revision'>

// Fields are named one by one, so that access rules can never slip into an answer.
function answerItem({ item: { source }, title, badge, url, state }: ResolvedItem, { order }: Tree): MenuJsonItem {
  return {
    id: source.id,
    title,
    url,
    form: source.form,
    badge,
    description: translate(source.description, order),
    icon: source.icon,
    image: source.image && { ...source.image, alt: translate(source.image.alt, order) },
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

export const createJsonMarkup = (tree: Tree): ListMarkup => ({
  key: 'json',
  delimiter: ',',
  open: (entry) => JSON.stringify(answerItem(entry, tree)).slice(0, -1) + (entry.isBranch ? ',"items":[' : ''),
  close: (entry) => (entry.isBranch ? ']}' : '}'),
  separator: () => '{"separator":true}',
})

function surroundings(marked: MarkedTree, { menu, revision }: MenuVersion): Omit<MenuJson, 'items'> {
  const { tree, match } = marked
  const describe = (item: TreeItem): MenuJsonItem => answerItem(resolveStandaloneItem(item, marked), tree)
  const orNull = (item: TreeItem | undefined): MenuJsonItem | null => (item ? describe(item) : null)
  const crumbs = getBreadcrumbItems(marked)
  const label = getBreadcrumbLabel(marked)
  return {
    menu,
    revision,
    locale: tree.locale,
    dir: tree.dir,
    active: match ? Object.assign(describe(match.item), { match: match.kind }) : null,
    trail: label ? [...crumbs.map(describe), { title: label }] : crumbs.map(describe),
    parent: orNull(crumbs.findLast((item) => item !== match?.item)),
    previous: orNull(findAdjacentPage(marked, -1)),
    next: orNull(findAdjacentPage(marked, 1)),
    previousSibling: orNull(findAdjacentSibling(marked, -1)),
    nextSibling: orNull(findAdjacentSibling(marked, 1)),
  }
}

export function writeJson(
  output: ChunkWriter,
  marked: MarkedTree,
  options: ViewOptions,
  source: MenuVersion,
  cache: PrerenderedCache,
): void {
  const slice = selectSlice(marked, options)
  output.write(`${JSON.stringify(surroundings(marked, source)).slice(0, -1)},"items":[`)
  if (slice) spliceItems(output, marked.forChildrenOf(slice.parent), slice, createJsonMarkup(marked.tree), cache)
  output.write(']}')
}
