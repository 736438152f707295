// Weighs the signs that an item of one menu and an item of another are the same item.
import { getRulesKey } from '../access/audience.ts'
import { getSibling, type ItemNode, isIdChosen } from './item-nodes.ts'

/** What each sign adds to a score. The first group can show identity, and the second only chooses between rivals. */
const WEIGHTS = {
  chosenId: 8,
  target: 5,
  children: 5,
  title: 4,
  home: 4,
  details: 3,

  titleWithTarget: 2,
  parent: 2,
  neighbour: 1.5,
  rules: 1,
  anyId: 0.25,
  otherChosenId: -3,
}

/** A single child that has a new parent has often just been moved, so it counts for less. */
const SINGLE_CHILD_SHARE = 0.6
const MIN_CHILD_SHARE = 0.3

export interface Likeness {
  score: number
  /** Whether so little is alike that the two may well be unrelated. */
  isWeak: boolean
}

const overlaps = (one: string[], other: string[]): boolean =>
  one.length > 0 && (one[0] === other[0] || one.some((value) => other.includes(value)))

/** An item with no link and no children has nothing but its place to be recognized by, once it is renamed. */
const isLabel = ({ targets, children }: ItemNode): boolean => !targets.length && !children.length

/** Counts a node's children by the parent that each has in the other menu. */
export function countChildrenByOtherParent(node: ItemNode): Map<ItemNode, number> {
  const counts = new Map<ItemNode, number>()
  for (const { match } of node.children) {
    if (match?.parent) counts.set(match.parent, (counts.get(match.parent) ?? 0) + 1)
  }
  return counts
}

function countSameNeighbours(old: ItemNode, node: ItemNode): number {
  const isSame = (offset: number): boolean => {
    const [oldSibling, sibling] = [getSibling(old, offset), getSibling(node, offset)]
    return sibling ? sibling.match !== undefined && sibling.match === oldSibling : !oldSibling
  }
  return Number(isSame(-1)) + Number(isSame(1))
}

/** Returns how alike two items are, or nothing if no sign of identity connects them. */
export function measureLikeness(
  old: ItemNode,
  node: ItemNode,
  sharedChildren: number,
  trustsIds: boolean,
): Likeness | undefined {
  if (Boolean(old.item.separator) !== Boolean(node.item.separator)) return undefined
  const hasSameId = trustsIds && old.item.id !== undefined && old.item.id === node.item.id
  const hasSameParent = node.parent?.match === old.parent
  const chosenId = hasSameId && (isIdChosen(old) || isIdChosen(node))
  const target = overlaps(old.targets, node.targets)
  // Two items that have neither titles nor targets, such as holders of rules, count as having the same title.
  const title = overlaps(old.titles, node.titles) || (old.contentKey === node.contentKey && !target)
  const home = old.item === old.menu.home && node.item === node.menu.home
  const details = old.details !== '' && old.details === node.details
  const keptShare = sharedChildren && (2 * sharedChildren) / (old.children.length + node.children.length)
  const childShare = sharedChildren === 1 ? keptShare * SINGLE_CHILD_SHARE : keptShare
  const children = childShare >= MIN_CHILD_SHARE
  const neighbours = hasSameParent ? countSameNeighbours(old, node) : 0

  const isTitleInPlace = title && hasSameParent
  const isTitleTelling = title && old.hasUniqueTitle && node.hasUniqueTitle
  const isLabelInPlace = neighbours === 2 && isLabel(old) && isLabel(node)
  const isRelated = chosenId || target || home || children || details || isTitleInPlace || isTitleTelling
  if (!isRelated && !isLabelInPlace) return undefined

  const hasOtherId = trustsIds && !hasSameId && isIdChosen(node)
  const areIdsOpposed = hasOtherId && isIdChosen(old)
  const score =
    WEIGHTS.chosenId * Number(chosenId) +
    WEIGHTS.target * Number(target) +
    WEIGHTS.children * childShare +
    WEIGHTS.title * Number(title) +
    WEIGHTS.home * Number(home) +
    WEIGHTS.details * Number(details) +
    WEIGHTS.titleWithTarget * Number(title && target) +
    WEIGHTS.parent * Number(hasSameParent) +
    WEIGHTS.neighbour * neighbours +
    WEIGHTS.rules * Number(getRulesKey(old.item) === getRulesKey(node.item)) +
    WEIGHTS.anyId * Number(hasSameId) +
    WEIGHTS.otherChosenId * Number(areIdsOpposed)

  if (chosenId || target || home) return { score, isWeak: false }
  const hasManyChildren = children && sharedChildren > 1
  const signs = [title, children, hasManyChildren, details, hasSameParent && !hasOtherId].filter(Boolean)
  const isWeak = signs.length < 2
  return isWeak && areIdsOpposed ? undefined : { score, isWeak }
}
