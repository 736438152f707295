// The preview's reasons, in words. They come from the same marks and rules that the Worker draws with.

import type { Marks } from '../../match/marks.ts'
import type { Position } from '../../menu/changes/edits.ts'
import { nameOf } from '../../menu/model.ts'
import { foldKey, pathKey, splitUrl } from '../../menu/url.ts'
import { refusal, type Visitor } from '../../menu/visitor.ts'

export function whyActive(marks: Marks): string {
  const { match, page, tree } = marks
  if (!page) return 'With no page, nothing is marked.'
  if (!match)
    return 'Nothing is active: no link that this visitor sees is the page, fits it as a pattern, or starts it.'
  const { item, kind, values } = match
  const name = `“${marks.titleOf(item) || nameOf(item.source, tree.locale)}” is active`
  if (kind === 'section')
    return `${name} as the page’s section: no item is the page, and its link is the longest that starts it.`
  if (kind === 'pattern') {
    const filled = [...values].map(([parameter, value]) => `${parameter} = ${value}`).join(', ')
    return `${name}: the page fits its pattern${filled && `, with ${filled}`}.`
  }
  const key = pathKey(splitUrl(item.url ?? '').path)
  if (key === page.key) return `${name}: its link is this page.`
  if (foldKey(key) === foldKey(page.key)) return `${name}: its link is this page, apart from a default document.`
  return `${name}: the page is one of its aliases, or its link in another language.`
}

function ownReason({ item }: Position, visitor: Visitor): string | undefined {
  const rule = refusal(item, visitor)
  return (
    rule &&
    {
      enabled: 'is disabled',
      access: `is only for ${item.access} visitors`,
      roles: item.roles?.length ? `needs the role ${item.roles.join(' or ')}` : 'has an empty list of roles',
      exceptRoles: `excludes the role ${item.exceptRoles?.join(' and ')}`,
    }[rule]
  )
}

function drawingReason({ id, item }: Position, marks: Marks, isAncestor: boolean): string | undefined {
  const own = marks.tree.byId.get(id)
  if (item.hiddenIn?.includes('menu')) return 'is set to stay out of menus'
  if (!item.title && !item.image) return isAncestor ? undefined : 'has no title'
  if (own && marks.isDrawn(own)) return undefined
  if (own && item.onlyInTrail && !marks.isOnTrail(own)) return 'is drawn only while on the trail'
  if (own && !marks.canFill(own)) return 'has a pattern that this page has no values for'
  return isAncestor ? undefined : 'has no link, and none of its items is drawn'
}

/** Why menus leave an item out for this visitor and page; nothing when they draw it. */
export function whyHidden(position: Position, marks: Marks, visitor: Visitor): string | undefined {
  const chain: Position[] = []
  for (let at: Position | undefined = position; at; at = at.parent) chain.unshift(at)
  const name = ({ item }: Position): string => `“${nameOf(item, marks.tree.locale)}”`
  const tests = [
    (at: Position) => ownReason(at, visitor),
    (at: Position) => !at.item.separator && drawingReason(at, marks, at !== position),
  ]
  for (const test of tests) {
    const cause = chain.find(test)
    if (cause)
      return `${name(position)} is hidden: ${cause === position ? 'it' : `${name(cause)}, above it,`} ${test(cause)}.`
  }
  return undefined
}
