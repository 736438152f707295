import type { MarkedTree } from '../../match/marked-tree.ts'
import { findAdjacentPage } from '../../match/neighbours.ts'
import { resolveStandaloneItem } from '../../match/slice.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from '../escape.ts'
import { content, ownAttributes, type RenderContext } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

const SIDES = [
  { word: 'previous', rel: 'prev', direction: -1 },
  { word: 'next', rel: 'next', direction: 1 },
] as const

export function pager(marked: MarkedTree, context: RenderContext): string {
  const { tree, options, words } = context
  const classes = themes[options.theme].rows.pager
  let html = ''
  for (const { word, rel, direction } of SIDES) {
    const item = findAdjacentPage(marked, direction)
    if (!item) continue
    const entry = resolveStandaloneItem(item, marked)
    html +=
      `<li${renderClassAttribute(classes.item, word)}><a${renderAttribute('href', entry.url)} rel="${rel}"${renderAttribute('class', classes.link)}${ownAttributes(entry)}>` +
      `<small>${escapeHtml(words[word])}</small> <span>${content(entry, context)}</span></a></li>`
  }
  const start = openLandmark(context, words.pager, classes.root, tree.info.menu.style)
  return html && `${start}<ul${renderAttribute('class', classes.list)}>${html}</ul></nav>`
}
