import type { MarkedTree } from '../../match/marked-tree.ts'
import { getRenderedChildren, isInSlice, type Slice, selectSlice } from '../../match/slice.ts'
import type { ViewOptions } from '../../match/view-options.ts'
import { translate } from '../../menu/locale.ts'
import type { ListView, Style } from '../../menu/model.ts'
import type { RenderContext } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import type { ChunkWriter } from '../output.ts'
import { type ListMarkup, type PrerenderedCache, spliceItems } from '../prerendered.ts'
import { themes } from '../themes/index.ts'

const FLAT_VIEWS: readonly ListView[] = ['tabs', 'toolbar', 'images']

export function createListMarkup(view: ListView, context: RenderContext): ListMarkup {
  const { open, close, separator } = themes[context.options.theme].items(view, context)
  return { key: `${view} ${context.options.theme}`, delimiter: '', open, close, separator }
}

/** A group that `from` names stands for a whole menu, so its style is that menu's. */
function styleOf({ tree, options }: RenderContext): Style | undefined {
  const group = options.from === undefined ? undefined : tree.byId.get(options.from)
  const { style } = tree.info.menu
  return group?.isGroup && group.source.style ? { ...style, ...group.source.style } : style
}

/** A flat view has no way to open a group, so it must not leave the visitor with only that. */
export function selectViewSlice(view: ListView, marked: MarkedTree, options: ViewOptions): Slice | undefined {
  const slice = selectSlice(marked, options, FLAT_VIEWS.includes(view) ? 1 : undefined)
  if (slice && view === 'tabs') slice.leadsIntoGroups = true
  while (slice && view === 'toolbar') {
    const [only, other] = getRenderedChildren(slice.parent, marked, slice)
    if (!only?.isGroup || other) break
    slice.parent = only
  }
  return slice
}

/** Any view of the tree's items. With nothing to draw it is empty, since an empty landmark is noise. */
export function writeList(
  output: ChunkWriter,
  view: ListView,
  marked: MarkedTree,
  context: RenderContext,
  menuName: string,
  cache: PrerenderedCache,
): void {
  const { tree, options, words } = context
  const slice = selectViewSlice(view, marked, options)
  if (
    slice?.parent.items.some(
      (item) => !item.source.separator && isInSlice(item, marked.forChildrenOf(slice.parent), slice),
    )
  ) {
    const frame = themes[options.theme].frame(view, context, options.id ?? `fp-${menuName}`)
    const section = slice.parent === tree.root ? '' : marked.getTitle(slice.parent)
    const name = section || translate(tree.info.menu.title, tree.order) || words.menu
    output.write(openLandmark(context, name, frame.rootClass, styleOf(context)) + frame.open)
    spliceItems(output, marked.forChildrenOf(slice.parent), slice, createListMarkup(view, context), cache)
    output.write(`${frame.close}</nav>`)
  }
}
