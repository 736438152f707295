import type { Marks } from '../../match/marks.ts'
import { adjacentPage } from '../../match/neighbours.ts'
import { loneEntry } from '../../match/slice.ts'
import { attribute, classAttribute, escapeHtml } from '../escape.ts'
import { content, type DrawContext, ownAttributes } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

const SIDES = [
  { word: 'previous', rel: 'prev', direction: -1 },
  { word: 'next', rel: 'next', direction: 1 },
] as const

export function pager(marks: Marks, context: DrawContext): string {
  const { tree, options, words } = context
  const classes = themes[options.theme].rows.pager
  let html = ''
  for (const { word, rel, direction } of SIDES) {
    const item = adjacentPage(marks, direction)
    if (!item) continue
    const entry = loneEntry(item, marks)
    html +=
      `<li${classAttribute(classes.item, word)}><a${attribute('href', entry.url)} rel="${rel}"${attribute('class', classes.link)}${ownAttributes(entry)}>` +
      `<small>${escapeHtml(words[word])}</small> <span>${content(entry, context)}</span></a></li>`
  }
  const start = openLandmark(context, words.pager, classes.root, tree.facts.menu.style)
  return html && `${start}<ul${attribute('class', classes.list)}>${html}</ul></nav>`
}
