import type { MarkedTree } from '../../match/marked-tree.ts'
import { findAdjacentPage } from '../../match/neighbours.ts'
import { resolveStandaloneItem } from '../../match/slice.ts'
import type { RenderContext } from '../context.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from '../escape.ts'
import { renderCustomAttributes } from '../item.ts'
import { renderItemContent } from '../item-content.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

// Each `name` is both the word for the link and the class of its `li`.
const PAGER_LINKS = [
  { name: 'previous', rel: 'prev', direction: -1 },
  { name: 'next', rel: 'next', direction: 1 },
] as const

/** Renders links to the previous and next page, or nothing if there is neither. */
export function renderPager(marked: MarkedTree, context: RenderContext): string {
  const { tree, options, words } = context
  const classes = themes[options.theme].pageViewClasses.pager
  let listItems = ''
  for (const { name, rel, direction } of PAGER_LINKS) {
    const item = findAdjacentPage(marked, direction)
    if (!item) continue
    const resolved = resolveStandaloneItem(item, marked)
    const linkAttributes =
      renderAttribute('href', resolved.url) +
      ` rel="${rel}"` +
      renderAttribute('class', classes.link) +
      renderCustomAttributes(resolved)
    const content = `<small>${escapeHtml(words[name])}</small> <span>${renderItemContent(resolved, context)}</span>`
    listItems += `<li${renderClassAttribute(classes.item, name)}><a${linkAttributes}>${content}</a></li>`
  }
  if (!listItems) return ''
  const nav = openLandmark(context, words.pager, classes.root, tree.info.menu.style)
  return `${nav}<ul${renderAttribute('class', classes.list)}>${listItems}</ul></nav>`
}
