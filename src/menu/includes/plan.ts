// Decides which includes a composed menu has room for. Composing and the warnings at publish both follow this plan.
import { MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_ITEMS, MAX_LOCALES, MAX_NESTED_INCLUDES } from '../limits.ts'
import type { MenuShape } from './shape.ts'

export type OmissionReason = 'includedBy' | 'depth' | 'items' | 'bytes' | 'locales' | 'includes'

/** One place at which a menu is in the composed menu. */
export interface Placement {
  name: string
  shape: MenuShape
  /** The depth of the including item in the composed menu. */
  depth: number
  host?: Placement
  /** The placement for each of `shape.includes`. There is none for a menu that is left out. */
  included: (Placement | undefined)[]
}

type OmissionCallback = (host: string, included: string, reason: OmissionReason) => void

/** An include that is waiting for a decision, with its position in its host's `shape.includes`. */
type PendingInclude = Required<Placement> & { position: number }

/** Returns the largest fraction of any limit that a menu takes. */
const getShare = ({ items, bytes, locales = [] }: MenuShape): number =>
  Math.max(items / MAX_ITEMS, bytes / MAX_DOCUMENT_BYTES, locales.length / MAX_LOCALES)

const isInside = (placement: Placement | undefined, name: string): boolean =>
  placement !== undefined && (placement.name === name || isInside(placement.host, name))

/**
 * Places a menu's own includes first, then theirs, and at each level the smallest first. So a menu that grows, or that
 * includes a great deal, loses its place before its neighbours do. A menu that is missing or would be inside itself is
 * skipped. Every include is an item of a menu that was placed, so the item limit also bounds the work.
 */
export function planIncludes(
  name: string,
  shape: MenuShape,
  findShape: (name: string) => MenuShape | undefined,
  onOmit?: OmissionCallback,
): Placement {
  let { items, bytes } = shape
  const locales = new Set(shape.locales)
  // Room is only ever taken, so these results cannot change when a menu is included again.
  const reasonsByName = new Map<string, OmissionReason | undefined>()

  /** Makes the checks that need a walk over a shape's lists, and takes the menu's locales if it passes. */
  const admitMenu = (shape: MenuShape): OmissionReason | undefined => {
    if (new Set(shape.includes.map(([name]) => name)).size > MAX_NESTED_INCLUDES) return 'includes'
    const added = shape.locales?.filter((locale) => !locales.has(locale)) ?? []
    if (added.length && locales.size + added.length > MAX_LOCALES) return 'locales'
    for (const locale of added) locales.add(locale)
    return undefined
  }

  /** Takes the room that a menu needs, or else returns why it cannot have it. */
  const reserveRoom = ({ name, shape, host, depth }: PendingInclude): OmissionReason | undefined => {
    if (shape.includedBy && !shape.includedBy.includes(host.name)) return 'includedBy'
    if (depth + shape.height > MAX_DEPTH) return 'depth'
    if (items + shape.items > MAX_ITEMS) return 'items'
    if (bytes + shape.bytes > MAX_DOCUMENT_BYTES) return 'bytes'
    if (!reasonsByName.has(name)) reasonsByName.set(name, admitMenu(shape))
    const reason = reasonsByName.get(name)
    if (reason) return reason
    items += shape.items
    bytes += shape.bytes
    return undefined
  }

  const listCandidates = (host: Placement): PendingInclude[] =>
    host.shape.includes.flatMap(([name, depth], position) => {
      const shape = isInside(host, name) ? undefined : findShape(name)
      return shape ? { name, shape, depth: host.depth + depth, host, included: [], position } : []
    })

  const root: Placement = { name, shape, depth: 0, included: [] }
  let level = [root]
  while (level.length) {
    const candidates = level.flatMap(listCandidates).sort((one, other) => getShare(one.shape) - getShare(other.shape))
    level = []
    for (const candidate of candidates) {
      const reason = reserveRoom(candidate)
      if (reason) {
        onOmit?.(candidate.host.name, candidate.name, reason)
      } else {
        candidate.host.included[candidate.position] = candidate
        level.push(candidate)
      }
    }
  }
  return root
}
