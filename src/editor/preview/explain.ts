// These explanations use the same marked tree and access rules as the Worker's rendering, so they agree with it.

import type { MarkedTree } from '../../match/marked-tree.ts'
import { findItemById } from '../../match/tree.ts'
import { findBlockingRule, isInLocale, isShownAt, type Visitor } from '../../menu/access/visitor.ts'
import type { Position } from '../../menu/changes/edits.ts'
import { getItemName, type Item } from '../../menu/model.ts'
import { formatTime } from '../text/format.ts'
import { isUnfinished } from '../text/local-time.ts'
import { listAncestors } from '../working-copy/positions.ts'

export function explainActiveItem(marked: MarkedTree): string {
  const { match, tree } = marked
  if (!match) return 'Nothing is highlighted, because no link that this visitor sees leads to this page.'
  const { item, kind, link } = match
  const title = marked.getTitle(item) || getItemName(item.source, tree.locale)
  const start = `“${title}” is highlighted, because`
  if (kind === 'section') return `${start} this page is in its section.`
  if (link?.kind === 'alias') return `${start} this page is one of its other addresses.`
  const verb = kind === 'pattern' ? 'fits' : 'is'
  const languageNote = link?.kind === 'translation' ? ' in another language' : ''
  return `${start} its link ${verb} this page${languageNote}.`
}

/** Who looks at the page, and when. */
interface Visit {
  visitor: Visitor
  time: number
}

function describeDates({ showFrom = '', showUntil = '' }: Item, time: number): string {
  if (isUnfinished(showFrom) || isUnfinished(showUntil)) return 'has a date that is not finished'
  if (time < Date.parse(showFrom)) return `shows only from ${formatTime(showFrom)}`
  return `shows only until ${formatTime(showUntil)}`
}

/** Says which of an item's own rules keeps it from this visitor. */
function findAccessReason(item: Item, { visitor, time }: Visit, locale: string): string | undefined {
  if (!isShownAt(item, time)) return describeDates(item, time)
  if (!isInLocale(item, locale)) return 'is not shown in this language'
  switch (findBlockingRule(item, visitor)) {
    case 'enabled':
      return 'is disabled'
    case 'access':
      return `is only for visitors who have ${item.access === 'anonymous' ? 'not ' : ''}signed in`
    case 'roles':
      return item.roles?.length ? `needs the role ${item.roles.join(' or ')}` : 'has an empty list of roles'
    case 'exceptRoles':
      return `is hidden from the role ${item.exceptRoles?.join(' and ')}`
    case undefined:
      return undefined
  }
}

/** Says why an item that the visitor may see is still not rendered on this page. */
function findRenderReason({ id, item }: Position, marked: MarkedTree, isAncestor: boolean): string | undefined {
  if (item.separator) return undefined
  if (item.hiddenIn?.includes('menu')) return 'is set to stay out of menus'
  if (!item.title && !item.image) return isAncestor || item.include ? undefined : 'has no title'
  const treeItem = findItemById(marked.tree, id)
  if (treeItem) {
    if (marked.isRendered(treeItem)) return undefined
    if (item.onlyInTrail && !marked.isOnTrail(treeItem)) return 'shows only on its own page and those below it'
    if (!marked.canFill(treeItem)) return 'needs a part of the address, such as an id, that this page does not have'
    if (treeItem.needsValue) return 'has a title that your site must fill in'
  }
  return isAncestor ? undefined : 'has no link, and none of its items shows'
}

/** Finds the item or ancestor that hides an item. Access rules come first, and then the highest ancestor. */
function findCause(
  position: Position,
  marked: MarkedTree,
  visit: Visit,
): { cause: Position; reason: string } | undefined {
  const trail = [...listAncestors(position), position]
  for (const cause of trail) {
    const reason = findAccessReason(cause.item, visit, marked.tree.locale)
    if (reason) return { cause, reason }
  }
  for (const cause of trail) {
    const reason = findRenderReason(cause, marked, cause !== position)
    if (reason) return { cause, reason }
  }
  return undefined
}

/** Explains why menus leave an item out for this visitor and page. It returns `undefined` if they render the item. */
export function explainHiddenItem(position: Position, marked: MarkedTree, visit: Visit): string | undefined {
  const found = findCause(position, marked, visit)
  if (!found) return undefined
  const quoteName = ({ item }: Position): string => `“${getItemName(item, marked.tree.locale)}”`
  const subject = found.cause === position ? 'it' : `${quoteName(found.cause)}, above it,`
  return `${quoteName(position)} is hidden: ${subject} ${found.reason}.`
}
