import type { Match } from '../match/active-item.ts'
import type { Marks, State } from '../match/marks.ts'
import { adjacentPage, adjacentSibling, crumbsOf, labelCrumb } from '../match/neighbours.ts'
import type { Options } from '../match/options.ts'
import { type Entry, loneEntry, sliceOf } from '../match/slice.ts'
import type { Tree, TreeItem } from '../match/tree.ts'
import { translate } from '../menu/locale.ts'
import type { Style } from '../menu/model.ts'
import type { Output } from './output.ts'
import { type ListMarkup, spliceItems, type TemplateCache } from './template.ts'

export interface AnswerItem {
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
  state?: State
  items?: (AnswerItem | { separator: true })[]
}

/** The JSON for one page and visitor. */
export interface Answer {
  menu: string
  revision: number
  locale: string
  dir: 'ltr' | 'rtl'
  active: (AnswerItem & { match: Match['kind'] }) | null
  trail: AnswerItem[]
  parent: AnswerItem | null
  previous: AnswerItem | null
  next: AnswerItem | null
  previousSibling: AnswerItem | null
  nextSibling: AnswerItem | null
  items: (AnswerItem | { separator: true })[]
}

type Source = Pick<Answer, 'menu' | 'revision'>

// Fields are named one by one, so that access rules can never slip into an answer.
function answerItem({ item: { source }, title, badge, url, state }: Entry, { order }: Tree): AnswerItem {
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

export const jsonMarkup = (tree: Tree): ListMarkup => ({
  key: 'json',
  between: ',',
  open: (entry) => JSON.stringify(answerItem(entry, tree)).slice(0, -1) + (entry.isBranch ? ',"items":[' : ''),
  close: (entry) => (entry.isBranch ? ']}' : '}'),
  separator: () => '{"separator":true}',
})

function surroundings(marks: Marks, { menu, revision }: Source): Omit<Answer, 'items'> {
  const { tree, match } = marks
  const describe = (item: TreeItem): AnswerItem => answerItem(loneEntry(item, marks), tree)
  const orNull = (item: TreeItem | undefined): AnswerItem | null => (item ? describe(item) : null)
  const crumbs = crumbsOf(marks)
  const label = labelCrumb(marks)
  return {
    menu,
    revision,
    locale: tree.locale,
    dir: tree.dir,
    active: match ? Object.assign(describe(match.item), { match: match.kind }) : null,
    trail: label ? [...crumbs.map(describe), { title: label }] : crumbs.map(describe),
    parent: orNull(crumbs.findLast((item) => item !== match?.item)),
    previous: orNull(adjacentPage(marks, -1)),
    next: orNull(adjacentPage(marks, 1)),
    previousSibling: orNull(adjacentSibling(marks, -1)),
    nextSibling: orNull(adjacentSibling(marks, 1)),
  }
}

export function drawJson(output: Output, marks: Marks, options: Options, source: Source, cache: TemplateCache): void {
  const slice = sliceOf(marks, options)
  output.write(`${JSON.stringify(surroundings(marks, source)).slice(0, -1)},"items":[`)
  if (slice) spliceItems(output, marks.below(slice.parent), slice, jsonMarkup(marks.tree), cache)
  output.write(']}')
}
