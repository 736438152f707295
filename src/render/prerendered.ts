import { MarkedTree } from '../match/marked-tree.ts'
import { getRenderedChildren, isInSlice, type ResolvedItem, resolveItem, type Slice } from '../match/slice.ts'
import type { TreeItem } from '../match/tree.ts'
import type { ChunkWriter, Encoding } from './output.ts'

/** How a view writes a list of items. An item's children go between its `open` and `close`. */
export interface ListMarkup {
  /** Equal for markups that write an unmarked item alike. */
  key: string
  delimiter: string
  open(entry: ResolvedItem): string
  close(entry: ResolvedItem): string
  separator(level: number): string
}

/** One item's children as a page with no match draws them, and where each descendant lies in that. */
export interface Prerendered {
  /** In the encoding of the answers that it is for. */
  content: unknown
  length: number
  firstIndex: number
  /** Four for each item: its start, its children's start and end, and its end. All 0 when it is not drawn. */
  offsets: Uint32Array
}

/** Finds the template with this key, for one tree, or keeps the one that `compile` makes. */
export type PrerenderedCache = (key: string, compile: () => Prerendered) => Prerendered

function compile(
  parent: TreeItem,
  blank: MarkedTree,
  slice: Slice,
  markup: ListMarkup,
  encoding: Encoding<unknown>,
): Prerendered {
  const firstIndex = parent.index + 1
  const offsets = new Uint32Array((parent.end - firstIndex) * 4)
  const pieces: string[] = []
  let length = 0
  const write = (text: string): number => {
    const escaped = encoding.escape(text)
    pieces.push(escaped)
    length += encoding.lengthOf(escaped)
    return length
  }
  const writeList = (owner: TreeItem): void => {
    let isFirst = true
    for (const item of getRenderedChildren(owner, blank, slice)) {
      if (!isFirst && markup.delimiter) write(markup.delimiter)
      isFirst = false
      const at = (item.index - firstIndex) * 4
      const entry = resolveItem(item, blank, slice)
      const isSeparator = item.source.separator
      offsets[at] = length
      offsets[at + 1] = write(isSeparator ? markup.separator(entry.level) : markup.open(entry))
      if (entry.isBranch) writeList(item)
      offsets[at + 2] = length
      offsets[at + 3] = isSeparator ? length : write(markup.close(entry))
    }
  }
  writeList(parent)
  return { content: encoding.encode(pieces.join('')), length, firstIndex, offsets }
}

/**
 * Writes a slice's items. Only those that the page touches are drawn anew; the runs between them are
 * copied from a compiled template.
 */
export function spliceItems(
  output: ChunkWriter,
  marked: MarkedTree,
  slice: Slice,
  markup: ListMarkup,
  cache: PrerenderedCache,
): void {
  const touched = marked.findAffectedItems()
  const way = `${output.encoding.name} ${markup.key} ${slice.parent.index} ${slice.depth} ${slice.expandsAll} ${slice.showsHome}`
  const offset = ({ offsets, firstIndex }: Prerendered, item: TreeItem, which: number): number =>
    offsets[(item.index - firstIndex) * 4 + which] as number

  const writeOwnList = (parent: TreeItem): void => {
    const template = cache(`${way} ${parent.index}`, () =>
      compile(parent, new MarkedTree(marked.tree), slice, markup, output.encoding),
    )
    writeList(parent, template, 0, template.length)
  }

  const writeItem = (item: TreeItem, template: Prerendered): void => {
    const entry = resolveItem(item, marked, slice)
    output.write(markup.open(entry))
    if (entry.isBranch) {
      const [start, end] = [offset(template, item, 1), offset(template, item, 2)]
      // Children that only this page shows, as with `expand=trail`, have a template of their own.
      if (start === end) writeOwnList(item)
      else writeList(item, template, start, end)
    }
    output.write(markup.close(entry))
  }

  const writeList = (parent: TreeItem, template: Prerendered, start: number, end: number): void => {
    const redrawn =
      touched.get(parent)?.filter((item) => !item.source.separator && isInSlice(item, marked, slice)) ?? []
    if (!redrawn.every((item) => item.isAlwaysRendered)) {
      writeGrownList(parent, template, new Set(redrawn))
      return
    }
    let copiedTo = start
    for (const item of redrawn) {
      output.copy(template.content, copiedTo, offset(template, item, 0))
      writeItem(item, template)
      copiedTo = offset(template, item, 3)
    }
    output.copy(template.content, copiedTo, end)
  }

  // A list that gains items can gain separators too, so it is put together item by item.
  const writeGrownList = (parent: TreeItem, template: Prerendered, redrawn: Set<TreeItem>): void => {
    for (const [position, item] of getRenderedChildren(parent, marked, slice).entries()) {
      if (position) output.write(markup.delimiter)
      if (item.source.separator) output.write(markup.separator(item.depth - slice.parent.depth))
      else if (redrawn.has(item)) writeItem(item, template)
      else output.copy(template.content, offset(template, item, 0), offset(template, item, 3))
    }
  }

  writeOwnList(slice.parent)
}
