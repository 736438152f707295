// Finds which items of two menus are the same item. Most ids are only a title's slug, and an import may renumber the
// others, so equal ids do not prove identity and different ids do not disprove it.
import { getRulesKey } from '../access/audience.ts'
import { appendToList } from '../lists.ts'
import type { Item, Menu } from '../model.ts'
import { buildNodeTree, getSibling, type ItemNode, indexUniqueNodes, isIdChosen } from './item-nodes.ts'
import { countChildrenByOtherParent, type Likeness, measureLikeness } from './likeness.ts'

/** Only this many items with one title or link are compared with an item, which keeps the work linear. */
const MAX_CANDIDATES = 8
/** A rival whose score is within this of the best makes a match doubtful. */
const CLOSE_SCORE = 2
/** The surest pairs are made first, because each tells more about its parents, children and siblings. */
const STAGES = [
  { minScore: 9, minLead: CLOSE_SCORE },
  { minScore: 6, minLead: CLOSE_SCORE },
  { minScore: 0, minLead: CLOSE_SCORE },
  { minScore: 0, minLead: Number.EPSILON },
]
const MAX_ROUNDS_PER_STAGE = 3
/** If more unchanged items than this have another item's id, the menu was renumbered and its ids mean nothing. */
const MAX_REUSED_IDS = 2
const NUMBER = /^\d+$/

export interface ItemMatch {
  /** The same item in the old menu. */
  item: Item
  /** Whether so little is alike, such as a title alone, that the two may well be unrelated. */
  isWeak: boolean
  /** Other old items that fit almost as well. */
  rivals: Item[]
}

interface MatchCandidate {
  old: ItemNode
  score: number
}

function pair(old: ItemNode, node: ItemNode): void {
  old.match = node
  node.match = old
}

const listUnmatched = (nodes: ItemNode[]): ItemNode[] => nodes.filter(({ match }) => !match)

/** Pairs the items whose title and link are unchanged and unique, as most are. Returns whether ids can be trusted. */
function pairUnchanged(oldNodes: ItemNode[], newNodes: ItemNode[]): boolean {
  const oldByContent = indexUniqueNodes(oldNodes, ({ contentKey }) => contentKey)
  const oldById = indexUniqueNodes(oldNodes, ({ item }) => item.id)
  const newById = indexUniqueNodes(newNodes, ({ item }) => item.id)
  const isIdReused = (node: ItemNode, othersById: typeof oldById): boolean => {
    const holder = node.item.id === undefined ? undefined : othersById.get(node.item.id)
    return holder !== undefined && (isIdChosen(node) || isIdChosen(holder))
  }

  const disputed: [ItemNode, ItemNode][] = []
  for (const [key, node] of indexUniqueNodes(newNodes, ({ contentKey }) => contentKey)) {
    const old = oldByContent.get(key)
    if (!node || !old) continue
    const isDisputed = old.item.id !== node.item.id && (isIdReused(old, newById) || isIdReused(node, oldById))
    // The children of a group may say more than its title does.
    const isGroup = !node.targets.length && node.children.length + old.children.length > 0
    if (isDisputed) disputed.push([old, node])
    else if (!isGroup) pair(old, node)
  }
  // An import gives out numbers, so one number that has passed to another item is enough.
  const hasShiftedNumber = disputed.some((nodes) => nodes.every(({ item }) => NUMBER.test(item.id ?? '')))
  if (disputed.length <= MAX_REUSED_IDS && !hasShiftedNumber) return true
  for (const [old, node] of disputed) if (node.targets.length) pair(old, node)
  return false
}

function listKeys({ item, titles, targets, contentKey, details }: ItemNode): string[] {
  const keys = [`all ${contentKey}${getRulesKey(item)}`, ...targets, ...titles]
  if (item.id !== undefined) keys.push(`id ${item.id}`)
  if (details) keys.push(`details ${details}`)
  return keys
}

/** Indexes nodes by their keys. Each list is in reverse reading order, so that its first nodes are cheap to drop. */
function indexByKeys(nodes: ItemNode[]): Map<string, ItemNode[]> {
  const nodesByKey = new Map<string, ItemNode[]>()
  for (const node of listUnmatched(nodes).reverse()) {
    for (const key of listKeys(node)) appendToList(nodesByKey, key, node)
  }
  return nodesByKey
}

/** Creates a function that lists the unmatched old items that an item may be, with the likeliest first. */
function createCandidateFinder(oldNodes: ItemNode[], trustsIds: boolean): (node: ItemNode) => MatchCandidate[] {
  const nodesByKey = indexByKeys(oldNodes)
  const childrenByKey = new Map<ItemNode, Map<string, ItemNode[]>>()

  const findByKey = (key: string, oldParent: ItemNode | undefined): ItemNode[] => {
    const anywhere = nodesByKey.get(key) ?? []
    if (anywhere.length <= MAX_CANDIDATES) return anywhere
    if (!oldParent) return []
    if (!childrenByKey.has(oldParent)) childrenByKey.set(oldParent, indexByKeys(oldParent.children))
    const siblings = childrenByKey.get(oldParent)?.get(key) ?? []
    while (siblings.at(-1)?.match) siblings.pop()
    return siblings.slice(-MAX_CANDIDATES)
  }

  return (node) => {
    const oldParent = node.parent?.match
    const previous = getSibling(node, -1)?.match
    const inSamePlace = previous ? getSibling(previous, 1) : oldParent?.children[node.index]
    const childCounts = countChildrenByOtherParent(node)
    const byKey = listKeys(node).flatMap((key) => findByKey(key, oldParent).toReversed())
    const candidates: MatchCandidate[] = []
    for (const old of new Set([inSamePlace, ...byKey, ...childCounts.keys()])) {
      if (!old || old.match) continue
      const likeness = measureLikeness(old, node, childCounts.get(old) ?? 0, trustsIds)
      if (likeness) candidates.push({ old, score: likeness.score })
    }
    return candidates.sort((one, other) => other.score - one.score)
  }
}

/** Returns the nodes that lead all others for their best candidate, which in turn leads all their other candidates. */
function findClearNodes(
  candidatesByNode: Map<ItemNode, MatchCandidate[]>,
  { minScore, minLead }: (typeof STAGES)[number],
): ItemNode[] {
  const topScoresByOld = new Map<ItemNode, [best: number, second: number]>()
  for (const candidates of candidatesByNode.values()) {
    for (const { old, score } of candidates) {
      const [best, second] = topScoresByOld.get(old) ?? [0, 0]
      topScoresByOld.set(old, score > best ? [score, best] : [best, Math.max(second, score)])
    }
  }
  return [...candidatesByNode.keys()].filter((node) => {
    const [best, second] = candidatesByNode.get(node) ?? []
    if (!best || best.score < minScore) return false
    const [, secondForOld = 0] = topScoresByOld.get(best.old) ?? []
    return best.score - Math.max(second?.score ?? 0, secondForOld) >= minLead
  })
}

/** Pairs the remaining items by score. Returns the other candidates that came close for each. */
function pairChanged(oldNodes: ItemNode[], newNodes: ItemNode[], trustsIds: boolean): Map<ItemNode, ItemNode[]> {
  const runnersUp = new Map<ItemNode, ItemNode[]>()
  const pairWithBest = (node: ItemNode, [best, ...others]: MatchCandidate[] = []): void => {
    if (!best) return
    pair(best.old, node)
    const close = others.filter(({ score }) => best.score - score < CLOSE_SCORE)
    runnersUp.set(
      node,
      close.map(({ old }) => old),
    )
  }
  const listCandidates = (): Map<ItemNode, MatchCandidate[]> => {
    const findCandidates = createCandidateFinder(oldNodes, trustsIds)
    return new Map(listUnmatched(newNodes).map((node) => [node, findCandidates(node)]))
  }

  let candidatesByNode = listCandidates()
  for (const stage of STAGES) {
    for (let round = 0; round < MAX_ROUNDS_PER_STAGE; round++) {
      const clearNodes = findClearNodes(candidatesByNode, stage)
      if (!clearNodes.length) break
      for (const node of clearNodes) pairWithBest(node, candidatesByNode.get(node))
      candidatesByNode = listCandidates()
    }
  }
  // Reading order settles the ties that are left.
  const findCandidates = createCandidateFinder(oldNodes, trustsIds)
  for (const node of listUnmatched(newNodes)) pairWithBest(node, findCandidates(node))
  return runnersUp
}

/** A match is judged last, when it is known which parents, children and siblings the two items share. */
function judgeMatch(old: ItemNode, node: ItemNode, runnersUp: ItemNode[], trustsIds: boolean): ItemMatch {
  const measure = (one: ItemNode, other: ItemNode): Likeness | undefined =>
    measureLikeness(one, other, countChildrenByOtherParent(other).get(one) ?? 0, trustsIds)
  const measureLead = (chosen: ItemNode, rival: ItemNode, other: ItemNode): number =>
    (measure(chosen, other)?.score ?? 0) - (measure(rival, other)?.score ?? 0)
  // A rival that fits its own match far better is no rival.
  const isRival = (rival: ItemNode): boolean =>
    measureLead(old, rival, node) + (rival.match ? measureLead(rival, old, rival.match) : 0) < CLOSE_SCORE
  const rivals = runnersUp.filter(isRival).map(({ item }) => item)
  return { item: old.item, isWeak: measure(old, node)?.isWeak ?? true, rivals }
}

/** Maps each item of `after` that is not new to the same item in `before`. */
export function matchItems(before: Menu, after: Menu): Map<Item, ItemMatch> {
  const oldTree = buildNodeTree(before)
  const newTree = buildNodeTree(after)
  pair(oldTree.top, newTree.top)
  pair(oldTree.homeSlot, newTree.homeSlot)
  const trustsIds = pairUnchanged(oldTree.nodes, newTree.nodes)
  const runnersUpByNode = pairChanged(listUnmatched(oldTree.nodes), listUnmatched(newTree.nodes), trustsIds)

  const matches = new Map<Item, ItemMatch>()
  for (const node of newTree.nodes) {
    const old = node.match
    if (!old) continue
    const runnersUp = runnersUpByNode.get(node)
    const match = runnersUp
      ? judgeMatch(old, node, runnersUp, trustsIds)
      : { item: old.item, isWeak: false, rivals: [] }
    matches.set(node.item, match)
  }
  return matches
}
