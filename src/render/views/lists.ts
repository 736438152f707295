// The views that list a tree's items. They differ only in their slice and in the markup that the theme gives them.

import type { MarkedTree } from '../../match/marked-tree.ts'
import { getRenderedChildren, isInSlice, type Slice, selectSlice } from '../../match/slice.ts'
import { findItemById } from '../../match/tree.ts'
import type { ViewOptions } from '../../match/view-options.ts'
import { translate } from '../../menu/locale.ts'
import type { ListView, Style } from '../../menu/model.ts'
import type { RenderContext } from '../context.ts'
import { openLandmark } from '../landmark.ts'
import type { ChunkWriter } from '../output.ts'
import { type GetOrPrerender, type ListMarkup, spliceItems } from '../prerendered.ts'
import { themes } from '../themes/index.ts'

const ONE_LEVEL_VIEWS: readonly ListView[] = ['tabs', 'toolbar', 'images']

export function createListMarkup(view: ListView, context: RenderContext): ListMarkup {
  const { theme } = context.options
  const { open, close, separator } = themes[theme].createItemMarkup(view, context)
  return { key: `${view} ${theme}`, delimiter: '', open, close, separator }
}

/** A group that `from` names acts as a whole menu, so its style overrides the menu's. */
function getMenuStyle({ tree, options }: RenderContext): Style | undefined {
  const fromItem = options.from === undefined ? undefined : findItemById(tree, options.from)
  const menuStyle = tree.info.menu.style
  const groupStyle = fromItem?.isGroup ? fromItem.source.style : undefined
  return groupStyle ? { ...menuStyle, ...groupStyle } : menuStyle
}

/** While the first level of a slice is a single group, this moves the slice down to that group's children. */
function skipLoneGroups(slice: Slice, marked: MarkedTree): void {
  let children = getRenderedChildren(slice.parent, marked, slice)
  while (children.length === 1 && children[0]?.isGroup) {
    slice.parent = children[0]
    children = getRenderedChildren(slice.parent, marked, slice)
  }
}

export function selectViewSlice(view: ListView, marked: MarkedTree, options: ViewOptions): Slice | undefined {
  const slice = selectSlice(marked, options, ONE_LEVEL_VIEWS.includes(view) ? 1 : undefined)
  if (!slice) return undefined
  // These views cannot open a group, so they need another way to lead the visitor to its pages.
  if (view === 'tabs') slice.linksGroupsToFirstPage = true
  if (view === 'toolbar') skipLoneGroups(slice, marked)
  return slice
}

/** Writes a list view. With no items it writes nothing, because an empty landmark only distracts a screen reader. */
export function writeListView(
  output: ChunkWriter,
  view: ListView,
  marked: MarkedTree,
  context: RenderContext,
  menuName: string,
  getOrPrerender: GetOrPrerender,
): void {
  const { tree, options, words } = context
  const slice = selectViewSlice(view, marked, options)
  if (!slice) return
  const listMarks = marked.markChildren(slice.parent)
  const hasItems = slice.parent.items.some((item) => !item.source.separator && isInSlice(item, listMarks, slice))
  if (!hasItems) return

  const wrapper = themes[options.theme].renderWrapper(view, context, options.id ?? `fp-${menuName}`)
  const sectionTitle = slice.parent === tree.root ? '' : marked.getTitle(slice.parent)
  const name = sectionTitle || translate(tree.info.menu.title, tree.fallbackOrder) || words.menu
  output.write(openLandmark(context, name, wrapper.rootClass, getMenuStyle(context)) + wrapper.open)
  spliceItems(output, listMarks, slice, createListMarkup(view, context), getOrPrerender)
  output.write(`${wrapper.close}</nav>`)
}
