import type { Marks } from '../../match/marks.ts'
import { crumbsOf, labelCrumb } from '../../match/neighbours.ts'
import { loneEntry } from '../../match/slice.ts'
import { attribute, classAttribute, escapeHtml } from '../escape.ts'
import { type DrawContext, label, openListItem } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

export function breadcrumb(marks: Marks, context: DrawContext): string {
  const { tree, options, words } = context
  const classes = themes[options.theme].rows.breadcrumb
  const crumbs = crumbsOf(marks)
  const pageTitle = labelCrumb(marks)
  if (!crumbs.length && !pageTitle) return ''
  const activeClass = [classes.item, classes.activeItem].join(' ').trim()
  let html = ''
  for (const item of crumbs) {
    const entry = loneEntry(item, marks)
    entry.state = marks.stateOf(item) ?? 'ancestor'
    if (entry.state === 'current') entry.ariaCurrent = 'page'
    else if (item === crumbs.at(-1) && !pageTitle) entry.ariaCurrent = 'true'
    html += `${openListItem(entry, context, entry.state === 'current' ? activeClass : classes.item)}${label(entry, context)}</li>`
  }
  if (pageTitle) {
    const start = `<li${classAttribute(activeClass, 'is-current', options.currentClass)}>`
    html += `${start}<span aria-current="page"><bdi>${escapeHtml(pageTitle)}</bdi></span></li>`
  }
  const start = openLandmark(context, words.breadcrumb, classes.root, tree.facts.menu.style)
  return `${start}<ol${attribute('class', classes.list)}>${html}</ol></nav>`
}
