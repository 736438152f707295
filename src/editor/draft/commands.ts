// What the outline's buttons, keys and drags do. Each says what it did, for screen readers too.

import {
  copyOf,
  heightOf,
  insertItem,
  isWithin,
  moveItem,
  newId,
  type Position,
  replaceItem,
  withField,
} from '../../menu/changes/edits.ts'
import { defaultLocale, type Item, LIMITS, nameOf } from '../../menu/model.ts'
import { announce } from '../session.ts'
import type { Draft } from './draft.ts'

export interface Destination {
  parent: Position | undefined
  index: number
}

export type Step = 'up' | 'down' | 'out' | 'in'

export const titleOf = (draft: Draft, item: Item): string => nameOf(item, defaultLocale(draft.menu.value))

export const canHoldItems = ({ item, index }: Position): boolean => index >= 0 && !item.separator

export function canMove(moved: Position, { parent }: Destination): boolean {
  if (moved.index < 0 || (parent && !canHoldItems(parent)) || isWithin(parent, moved.id)) return false
  return (parent?.depth ?? 0) + heightOf(moved.item) <= LIMITS.depth
}

/** Where one step takes the selected item; nothing when it cannot go that way. */
export function destinationOf(draft: Draft, step: Step): Destination | undefined {
  const moved = draft.selected.value
  if (!moved) return undefined
  const { parent, index, siblings } = moved
  const above = draft.positions.value.get(siblings.slice(0, index).findLast((item) => !item.separator)?.id ?? '')
  const destination = {
    up: index > 0 && { parent, index: index - 1 },
    down: index < siblings.length - 1 && { parent, index: index + 2 },
    out: parent && { parent: parent.parent, index: parent.index + 1 },
    in: above && { parent: above, index: above.item.items?.length ?? 0 },
  }[step]
  return destination && canMove(moved, destination) ? destination : undefined
}

export function move(draft: Draft, moved: Position | undefined, destination: Destination | undefined): void {
  if (!moved || !destination) {
    announce('It cannot move that way.')
    return
  }
  draft.change(moveItem(draft.menu.value, moved, destination.parent, destination.index), moved.id)
  const { parent, index = 0, siblings = [] } = draft.selected.value ?? {}
  const place = parent ? `in ${titleOf(draft, parent.item)}` : 'on the top level'
  announce(`${titleOf(draft, moved.item)} moved to position ${index + 1} of ${siblings.length} ${place}.`)
}

export function add(draft: Draft, fields: Item, where: 'after' | 'inside'): void {
  const { menu, selected } = draft
  const at = selected.value
  const item = { ...fields, id: newId() }
  const [parent, index] = !at
    ? [undefined, menu.value.items.length]
    : where === 'inside'
      ? [at, at.item.items?.length ?? 0]
      : [at.parent, at.index + 1]
  draft.change(insertItem(menu.value, parent, index, item), item.id)
  announce(`${titleOf(draft, item)} added.`)
}

export function duplicate(draft: Draft): void {
  const at = draft.selected.value
  if (at) add(draft, copyOf(at.item), 'after')
}

export function remove(draft: Draft, at: Position, children: 'delete' | 'keep'): void {
  const { item, siblings, index, parent } = at
  // Children that move up take over the rules that they would otherwise slip out of.
  const inherit = (child: Item): Item => {
    const { roles, exceptRoles = [], access, enabled } = item
    const shared =
      roles && child.roles?.filter((role) => roles.some((other) => other.toLowerCase() === role.toLowerCase()))
    const isImpossible =
      enabled === false || (shared ?? roles)?.length === 0 || (access && child.access && access !== child.access)
    const narrowed = withField(
      withField(child, 'roles', shared ?? roles ?? child.roles),
      'access',
      child.access ?? access,
    )
    const excepted = withField(narrowed, 'exceptRoles', [...new Set([...(child.exceptRoles ?? []), ...exceptRoles])])
    return isImpossible || child.roles?.length === 0 ? { ...excepted, enabled: false } : excepted
  }
  const heirs = children === 'keep' ? (item.items ?? []).map(inherit) : []
  const next = heirs[0] ?? siblings[index + 1] ?? siblings[index - 1] ?? parent?.item
  draft.change(replaceItem(draft.menu.value, at, heirs), next?.id)
  announce(`${titleOf(draft, item)} deleted.`)
}
