// Finds which items of two menus are the same item. Most ids are only a title's slug, and an import may renumber the
// others, so equal ids do not prove identity and different ids do not disprove it.
import { getRulesKey } from '../access/audience.ts'
import { appendToList } from '../lists.ts'
import type { Item, Menu } from '../model.ts'
import { buildNodeTree, getSibling, type ItemNode, indexUniqueNodes, isIdChosen } from './item-nodes.ts'
import { countChildrenByOtherParent, measureLikeness } from './likeness.ts'

/** Only this many items with one title or link are compared with an item, which keeps the work linear. */
const MAX_CANDIDATES = 8
/** Each match can tell more about a parent, a child or a sibling, so each minimum score gets several rounds. */
const MAX_ROUNDS = 4
const MIN_SCORES = [9, 6, 0]
/** A rival whose score is within this of the best makes a match doubtful. */
const CLOSE_SCORE = 2
/** If more unchanged items than this have another item's id, the menu was renumbered and its ids mean nothing. */
const MAX_REUSED_IDS = 2

export interface Match {
  /** The same item in the old menu. */
  item: Item
  /** Whether so little is alike, such as a title alone, that the two may well be unrelated. */
  isWeak: boolean
  /** Other old items that fit almost as well. */
  rivals: Item[]
}

interface Candidate {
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
    // The children of a group may say more than its title does.
    const isGroup = !node.targets.length && node.children.length + old.children.length > 0
    if (isGroup) continue
    const isDisputed = old.item.id !== node.item.id && (isIdReused(old, newById) || isIdReused(node, oldById))
    if (isDisputed) disputed.push([old, node])
    else pair(old, node)
  }
  if (disputed.length <= MAX_REUSED_IDS) return true
  for (const [old, node] of disputed) pair(old, node)
  return false
}

function listKeys({ item, titles, targets, contentKey, details }: ItemNode): string[] {
  const keys = [`all ${contentKey}${getRulesKey(item)}`, ...targets, ...titles.map((title) => `title ${title}`)]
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
function createCandidateFinder(oldNodes: ItemNode[], trustsIds: boolean): (node: ItemNode) => Candidate[] {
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
    const candidates: Candidate[] = []
    for (const old of new Set([inSamePlace, ...byKey, ...childCounts.keys()])) {
      if (!old || old.match) continue
      const likeness = measureLikeness(old, node, childCounts.get(old) ?? 0, trustsIds)
      if (likeness) candidates.push({ old, score: likeness.score })
    }
    return candidates.sort((one, other) => other.score - one.score)
  }
}

/** Returns the pairs in which each item is the other's one best candidate. */
function findClearPairs(candidatesByNode: Map<ItemNode, Candidate[]>, minScore: number): ItemNode[] {
  const bestByOld = new Map<ItemNode, { score: number; node: ItemNode | undefined }>()
  for (const [node, candidates] of candidatesByNode) {
    for (const { old, score } of candidates) {
      const bestScore = bestByOld.get(old)?.score ?? 0
      if (score >= bestScore) bestByOld.set(old, { score, node: score > bestScore ? node : undefined })
    }
  }
  return [...candidatesByNode.keys()].filter((node) => {
    const [best, second] = candidatesByNode.get(node) ?? []
    return best && best.score >= minScore && best.score !== second?.score && bestByOld.get(best.old)?.node === node
  })
}

/** Pairs the remaining items by score. Returns the rivals of each item that it paired. */
function pairChanged(oldNodes: ItemNode[], newNodes: ItemNode[], trustsIds: boolean): Map<ItemNode, Item[]> {
  const rivalsByNode = new Map<ItemNode, Item[]>()
  const pairWithBest = (node: ItemNode, [best, ...others]: Candidate[] = []): void => {
    if (!best) return
    pair(best.old, node)
    const rivals = others.filter(({ score }) => best.score - score < CLOSE_SCORE).map(({ old }) => old.item)
    rivalsByNode.set(node, rivals)
  }
  const listCandidates = (): Map<ItemNode, Candidate[]> => {
    const findCandidates = createCandidateFinder(oldNodes, trustsIds)
    return new Map(listUnmatched(newNodes).map((node) => [node, findCandidates(node)]))
  }

  let candidatesByNode = listCandidates()
  for (const minScore of MIN_SCORES) {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const clearNodes = findClearPairs(candidatesByNode, minScore)
      if (!clearNodes.length) break
      for (const node of clearNodes) pairWithBest(node, candidatesByNode.get(node))
      candidatesByNode = listCandidates()
    }
  }
  // Only ties are left, and reading order settles them.
  const findCandidates = createCandidateFinder(oldNodes, trustsIds)
  for (const node of listUnmatched(newNodes)) pairWithBest(node, findCandidates(node))
  return rivalsByNode
}

/** Maps each item of `after` that is not new to the same item in `before`. */
export function matchItems(before: Menu, after: Menu): Map<Item, Match> {
  const oldTree = buildNodeTree(before)
  const newTree = buildNodeTree(after)
  pair(oldTree.top, newTree.top)
  pair(oldTree.homeSlot, newTree.homeSlot)
  const trustsIds = pairUnchanged(oldTree.nodes, newTree.nodes)
  const rivalsByNode = pairChanged(listUnmatched(oldTree.nodes), listUnmatched(newTree.nodes), trustsIds)

  const matches = new Map<Item, Match>()
  for (const node of newTree.nodes) {
    const old = node.match
    if (!old) continue
    const rivals = rivalsByNode.get(node)
    // A match is judged last, when it is known whether the two have the same parent and children.
    const likeness = rivals && measureLikeness(old, node, countChildrenByOtherParent(node).get(old) ?? 0, trustsIds)
    matches.set(node.item, { item: old.item, isWeak: likeness?.isWeak ?? false, rivals: rivals ?? [] })
  }
  return matches
}
