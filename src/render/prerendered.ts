// Most of a menu is the same on every page. So a list is rendered once with no item active, and the offsets of each
// item in that output are recorded. A response renders only the items that its page affects, and splices them between
// ranges of the pre-rendered output. This works for JSON as well as HTML.
import { MarkedTree } from '../match/marked-tree.ts'
import { getRenderedChildren, isInSlice, type ResolvedItem, resolveItem, type Slice } from '../match/slice.ts'
import type { TreeItem } from '../match/tree.ts'
import type { ChunkWriter, Encoding } from './output.ts'

/** How a view writes a list of items. An item's children go between its `open` and its `close`. */
export interface ListMarkup {
  /** A cache key that is equal for markups that render an unmarked item in the same way. */
  key: string
  /** The text between two siblings, such as the comma in JSON. */
  delimiter: string
  open(resolved: ResolvedItem): string
  close(resolved: ResolvedItem): string
  separator(level: number): string
}

/** The descendants of one item, rendered for a page that matches nothing. */
export interface Prerendered {
  /** The output, in the encoding of the responses that will copy from it. */
  content: unknown
  length: number
  /** The `index` of the first descendant, whose offsets come first. */
  firstIndex: number
  /** `OFFSETS_PER_ITEM` positions in `content` for each descendant. They are all 0 for one that is not rendered. */
  offsets: Uint32Array
}

/** Returns a tree's pre-rendered output for a key. If there is none, it calls `prerender` and keeps the result. */
export type GetOrPrerender = (key: string, prerender: () => Prerendered) => Prerendered

const ITEM_START = 0
const CHILDREN_START = 1
const CHILDREN_END = 2
const ITEM_END = 3
const OFFSETS_PER_ITEM = 4

const getOffset = ({ offsets, firstIndex }: Prerendered, item: TreeItem, slot: number): number =>
  offsets[(item.index - firstIndex) * OFFSETS_PER_ITEM + slot] as number

function prerenderChildren(
  listParent: TreeItem,
  unmarked: MarkedTree,
  slice: Slice,
  markup: ListMarkup,
  encoding: Encoding<unknown>,
): Prerendered {
  const firstIndex = listParent.index + 1
  const offsets = new Uint32Array((listParent.endIndex - firstIndex) * OFFSETS_PER_ITEM)
  const chunks: string[] = []
  let length = 0

  const write = (text: string): void => {
    const escaped = encoding.escape(text)
    chunks.push(escaped)
    length += encoding.measure(escaped)
  }

  const writeChildren = (parent: TreeItem): void => {
    let isFirst = true
    for (const item of getRenderedChildren(parent, unmarked, slice)) {
      if (!isFirst && markup.delimiter) write(markup.delimiter)
      isFirst = false
      const firstSlot = (item.index - firstIndex) * OFFSETS_PER_ITEM
      const resolved = resolveItem(item, unmarked, slice)
      const isSeparator = item.source.separator
      offsets[firstSlot + ITEM_START] = length
      write(isSeparator ? markup.separator(resolved.level) : markup.open(resolved))
      offsets[firstSlot + CHILDREN_START] = length
      if (resolved.isBranch) writeChildren(item)
      offsets[firstSlot + CHILDREN_END] = length
      if (!isSeparator) write(markup.close(resolved))
      offsets[firstSlot + ITEM_END] = length
    }
  }

  writeChildren(listParent)
  return { content: encoding.encode(chunks.join('')), length, firstIndex, offsets }
}

/** Writes a slice's items. Those that the page affects are rendered, and the rest are copied from the cache. */
export function spliceItems(
  output: ChunkWriter,
  marked: MarkedTree,
  slice: Slice,
  markup: ListMarkup,
  getOrPrerender: GetOrPrerender,
): void {
  const affectedByParent = marked.findAffectedItems()
  const sliceKey = `${slice.parent.index} ${slice.depth} ${slice.expandsAll} ${slice.showsHome}`
  const keyPrefix = `${output.encoding.name} ${markup.key} ${sliceKey}`

  /** Writes an item's children from pre-rendered output that holds only them. */
  const writeChildrenFromCache = (parent: TreeItem): void => {
    const prerendered = getOrPrerender(`${keyPrefix} ${parent.index}`, () =>
      prerenderChildren(parent, new MarkedTree(marked.tree), slice, markup, output.encoding),
    )
    spliceChildren(parent, prerendered, 0, prerendered.length)
  }

  const writeAffectedItem = (item: TreeItem, prerendered: Prerendered): void => {
    const resolved = resolveItem(item, marked, slice)
    output.write(markup.open(resolved))
    if (resolved.isBranch) {
      const start = getOffset(prerendered, item, CHILDREN_START)
      const end = getOffset(prerendered, item, CHILDREN_END)
      // Children that only this page shows, as with `expand=trail`, are pre-rendered separately.
      if (start === end) writeChildrenFromCache(item)
      else spliceChildren(item, prerendered, start, end)
    }
    output.write(markup.close(resolved))
  }

  /** Copies the range that holds an item's children, and replaces the affected ones on the way. */
  const spliceChildren = (parent: TreeItem, prerendered: Prerendered, start: number, end: number): void => {
    const affected =
      affectedByParent.get(parent)?.filter((item) => !item.source.separator && isInSlice(item, marked, slice)) ?? []
    const areAllPrerendered = affected.every((item) => item.isAlwaysRendered)
    if (!areAllPrerendered) {
      writeChildrenOneByOne(parent, prerendered, new Set(affected))
      return
    }
    let position = start
    for (const item of affected) {
      output.copy(prerendered.content, position, getOffset(prerendered, item, ITEM_START))
      writeAffectedItem(item, prerendered)
      position = getOffset(prerendered, item, ITEM_END)
    }
    output.copy(prerendered.content, position, end)
  }

  /** A list that gains items on this page can gain separators too, so no run of its items can be copied as a whole. */
  const writeChildrenOneByOne = (parent: TreeItem, prerendered: Prerendered, affected: Set<TreeItem>): void => {
    for (const [index, item] of getRenderedChildren(parent, marked, slice).entries()) {
      if (index > 0) output.write(markup.delimiter)
      if (item.source.separator) {
        output.write(markup.separator(item.depth - slice.parent.depth))
      } else if (affected.has(item)) {
        writeAffectedItem(item, prerendered)
      } else {
        const start = getOffset(prerendered, item, ITEM_START)
        const end = getOffset(prerendered, item, ITEM_END)
        output.copy(prerendered.content, start, end)
      }
    }
  }

  writeChildrenFromCache(slice.parent)
}
