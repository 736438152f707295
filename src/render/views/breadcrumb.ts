import type { MarkedTree } from '../../match/marked-tree.ts'
import { getBreadcrumbItems, getBreadcrumbLabel } from '../../match/neighbours.ts'
import { resolveStandaloneItem } from '../../match/slice.ts'
import type { RenderContext } from '../context.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from '../escape.ts'
import { openListItem, renderItemElement } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import { themes } from '../themes/index.ts'

export function renderBreadcrumb(marked: MarkedTree, context: RenderContext): string {
  const { tree, options, words } = context
  const crumbs = getBreadcrumbItems(marked)
  const pageTitle = getBreadcrumbLabel(marked)
  if (!crumbs.length && !pageTitle) return ''

  const classes = themes[options.theme].pageViewClasses.breadcrumb
  const activeClass = [classes.item, classes.activeItem].join(' ').trim()
  let listItems = ''
  for (const item of crumbs) {
    const resolved = resolveStandaloneItem(item, marked)
    // Home is not on the trail of another page, so it has no state of its own.
    resolved.state = marked.getState(item) ?? 'ancestor'
    const isCurrent = resolved.state === 'current'
    const isLastCrumb = item === crumbs.at(-1) && !pageTitle
    if (isCurrent) resolved.ariaCurrent = 'page'
    else if (isLastCrumb) resolved.ariaCurrent = 'true'
    const listItem = openListItem(resolved, context, isCurrent ? activeClass : classes.item)
    listItems += `${listItem}${renderItemElement(resolved, context)}</li>`
  }
  if (pageTitle) {
    const listItem = `<li${renderClassAttribute(activeClass, 'is-current', options.currentClass)}>`
    listItems += `${listItem}<span aria-current="page"><bdi>${escapeHtml(pageTitle)}</bdi></span></li>`
  }

  const nav = openLandmark(context, words.breadcrumb, classes.root, tree.info.menu.style)
  return `${nav}<ol${renderAttribute('class', classes.list)}>${listItems}</ol></nav>`
}
