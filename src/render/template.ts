import { Marks } from '../match/marks.ts'
import { drawnChildren, type Entry, entryOf, isInSlice, type Slice } from '../match/slice.ts'
import type { TreeItem } from '../match/tree.ts'
import type { Encoding, Output } from './output.ts'

/** How a view writes a list of items. An item's children go between its `open` and `close`. */
export interface ListMarkup {
  /** Equal for markups that write an unmarked item alike. */
  key: string
  between: string
  open(entry: Entry): string
  close(entry: Entry): string
  separator(level: number): string
}

/** One item's children as a page with no match draws them, and where each descendant lies in that. */
export interface Template {
  /** In the encoding of the answers that it is for. */
  content: unknown
  length: number
  firstIndex: number
  /** Four for each item: its start, its children's start and end, and its end. All 0 when it is not drawn. */
  offsets: Uint32Array
}

/** Finds the template with this key, for one tree, or keeps the one that `compile` makes. */
export type TemplateCache = (key: string, compile: () => Template) => Template

function compile(
  parent: TreeItem,
  blank: Marks,
  slice: Slice,
  markup: ListMarkup,
  encoding: Encoding<unknown>,
): Template {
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
    for (const item of drawnChildren(owner, blank, slice)) {
      if (!isFirst && markup.between) write(markup.between)
      isFirst = false
      const at = (item.index - firstIndex) * 4
      const entry = entryOf(item, blank, slice)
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
  output: Output,
  marks: Marks,
  slice: Slice,
  markup: ListMarkup,
  cache: TemplateCache,
): void {
  const touched = marks.touchedItems()
  const way = `${output.encoding.name} ${markup.key} ${slice.parent.index} ${slice.depth} ${slice.expandsAll} ${slice.showsHome}`
  const offset = ({ offsets, firstIndex }: Template, item: TreeItem, which: number): number =>
    offsets[(item.index - firstIndex) * 4 + which] as number

  const writeOwnList = (parent: TreeItem): void => {
    const template = cache(`${way} ${parent.index}`, () =>
      compile(parent, new Marks(marks.tree), slice, markup, output.encoding),
    )
    writeList(parent, template, 0, template.length)
  }

  const writeItem = (item: TreeItem, template: Template): void => {
    const entry = entryOf(item, marks, slice)
    output.write(markup.open(entry))
    if (entry.isBranch) {
      const [start, end] = [offset(template, item, 1), offset(template, item, 2)]
      // Children that only this page shows, as with `expand=trail`, have a template of their own.
      if (start === end) writeOwnList(item)
      else writeList(item, template, start, end)
    }
    output.write(markup.close(entry))
  }

  const writeList = (parent: TreeItem, template: Template, start: number, end: number): void => {
    const redrawn = touched.get(parent)?.filter((item) => !item.source.separator && isInSlice(item, marks, slice)) ?? []
    if (!redrawn.every((item) => item.isAlwaysDrawn)) {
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
  const writeGrownList = (parent: TreeItem, template: Template, redrawn: Set<TreeItem>): void => {
    for (const [position, item] of drawnChildren(parent, marks, slice).entries()) {
      if (position) output.write(markup.between)
      if (item.source.separator) output.write(markup.separator(item.depth - slice.parent.depth))
      else if (redrawn.has(item)) writeItem(item, template)
      else output.copy(template.content, offset(template, item, 0), offset(template, item, 3))
    }
  }

  writeOwnList(slice.parent)
}
