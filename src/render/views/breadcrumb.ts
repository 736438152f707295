import type { MarkedTree } from '../../match/marked-tree.ts'
import { getBreadcrumbItems, getBreadcrumbLabel } from '../../match/neighbours.ts'
import { resolveStandaloneItem } from '../../match/slice.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from '../escape.ts'
import { label, openListItem, type RenderContext } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

export function breadcrumb(marked: MarkedTree, context: RenderContext): string {
  const { tree, options, words } = context
  const classes = themes[options.theme].rows.breadcrumb
  const crumbs = getBreadcrumbItems(marked)
  const pageTitle = getBreadcrumbLabel(marked)
  if (!crumbs.length && !pageTitle) return ''
  const activeClass = [classes.item, classes.activeItem].join(' ').trim()
  let html = ''
  for (const item of crumbs) {
    const entry = resolveStandaloneItem(item, marked)
    entry.state = marked.getState(item) ?? 'ancestor'
    if (entry.state === 'current') entry.ariaCurrent = 'page'
    else if (item === crumbs.at(-1) && !pageTitle) entry.ariaCurrent = 'true'
    html += `${openListItem(entry, context, entry.state === 'current' ? activeClass : classes.item)}${label(entry, context)}</li>`
  }
  if (pageTitle) {
    const start = `<li${renderClassAttribute(activeClass, 'is-current', options.currentClass)}>`
    html += `${start}<span aria-current="page"><bdi>${escapeHtml(pageTitle)}</bdi></span></li>`
  }
  const start = openLandmark(context, words.breadcrumb, classes.root, tree.info.menu.style)
  return `${start}<ol${renderAttribute('class', classes.list)}>${html}</ol></nav>`
}
