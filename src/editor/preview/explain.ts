// The preview's reasons, in words. They come from the same marks and rules that the Worker draws with.

import type { MarkedTree } from '../../match/marked-tree.ts'
import { findBlockingRule, isInLocale, isShownAt, type Visitor } from '../../menu/access/visitor.ts'
import type { Position } from '../../menu/changes/edits.ts'
import { getItemName } from '../../menu/model.ts'

export function whyActive(marks: MarkedTree): string {
  const { match, tree } = marks
  if (!match) return 'Nothing is highlighted, because no link that this visitor sees leads to this page.'
  const { item, kind, link } = match
  const start = `“${marks.getTitle(item) || getItemName(item.source, tree.locale)}” is highlighted, because`
  if (kind === 'section') return `${start} this page is in its section.`
  if (link?.kind === 'alias') return `${start} this page is one of its other addresses.`
  return `${start} its link ${kind === 'pattern' ? 'fits' : 'is'} this page${link?.kind === 'twin' ? ' in another language' : ''}.`
}

function ownReason({ item }: Position, visitor: Visitor, locale: string): string | undefined {
  if (!isShownAt(item, Date.now())) return 'is outside its dates'
  if (!isInLocale(item, locale)) return 'is not shown in this language'
  const rule = findBlockingRule(item, visitor)
  return (
    rule &&
    {
      enabled: 'is disabled',
      access: `is only for visitors who have ${item.access === 'anonymous' ? 'not ' : ''}signed in`,
      roles: item.roles?.length ? `needs the role ${item.roles.join(' or ')}` : 'has an empty list of roles',
      exceptRoles: `is hidden from the role ${item.exceptRoles?.join(' and ')}`,
    }[rule]
  )
}

function drawingReason({ id, item }: Position, marks: MarkedTree, isAncestor: boolean): string | undefined {
  const own = marks.tree.byId.get(id)
  if (item.hiddenIn?.includes('menu')) return 'is set to stay out of menus'
  if (!item.title && !item.image) return isAncestor || item.include ? undefined : 'has no title'
  if (own && marks.isRendered(own)) return undefined
  if (own && item.onlyInTrail && !marks.isOnTrail(own)) return 'shows only on its own page and those below it'
  if (own && !marks.canFill(own)) return 'needs a part of the address, such as an id, that this page does not have'
  if (own?.needsValue) return 'has a title that your site must fill in'
  return isAncestor ? undefined : 'has no link, and none of its items shows'
}

/** Why menus leave an item out for this visitor and page; nothing when they draw it. */
export function whyHidden(position: Position, marks: MarkedTree, visitor: Visitor): string | undefined {
  const chain: Position[] = []
  for (let at: Position | undefined = position; at; at = at.parent) chain.unshift(at)
  const name = ({ item }: Position): string => `“${getItemName(item, marks.tree.locale)}”`
  const tests = [
    (at: Position) => ownReason(at, visitor, marks.tree.locale),
    (at: Position) => !at.item.separator && drawingReason(at, marks, at !== position),
  ]
  for (const test of tests) {
    const cause = chain.find(test)
    if (cause)
      return `${name(position)} is hidden: ${cause === position ? 'it' : `${name(cause)}, above it,`} ${test(cause)}.`
  }
  return undefined
}
