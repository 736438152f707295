import type { Marks } from '../../match/marks.ts'
import type { Options } from '../../match/options.ts'
import { drawnChildren, isInSlice, type Slice, sliceOf } from '../../match/slice.ts'
import { translate } from '../../menu/locale.ts'
import type { ListView, Style } from '../../menu/model.ts'
import type { DrawContext } from '../item.ts'
import { openLandmark } from '../landmark.ts'
import type { Output } from '../output.ts'
import { type ListMarkup, spliceItems, type TemplateCache } from '../template.ts'
import { themes } from '../themes/index.ts'

const FLAT_VIEWS: readonly ListView[] = ['tabs', 'toolbar', 'images']

export function listMarkup(view: ListView, context: DrawContext): ListMarkup {
  const { open, close, separator } = themes[context.options.theme].items(view, context)
  return { key: `${view} ${context.options.theme}`, between: '', open, close, separator }
}

/** A group that `from` names stands for a whole menu, so its style is that menu's. */
function styleOf({ tree, options }: DrawContext): Style | undefined {
  const group = options.from === undefined ? undefined : tree.byId.get(options.from)
  const { style } = tree.facts.menu
  return group?.isGroup && group.source.style ? { ...style, ...group.source.style } : style
}

/** A flat view has no way to open a group, so it must not leave the visitor with only that. */
export function sliceFor(view: ListView, marks: Marks, options: Options): Slice | undefined {
  const slice = sliceOf(marks, options, FLAT_VIEWS.includes(view) ? 1 : undefined)
  if (slice && view === 'tabs') slice.leadsIntoGroups = true
  while (slice && view === 'toolbar') {
    const [only, other] = drawnChildren(slice.parent, marks, slice)
    if (!only?.isGroup || other) break
    slice.parent = only
  }
  return slice
}

/** Any view of the tree's items. With nothing to draw it is empty, since an empty landmark is noise. */
export function drawList(
  output: Output,
  view: ListView,
  marks: Marks,
  context: DrawContext,
  menuName: string,
  cache: TemplateCache,
): void {
  const { tree, options, words } = context
  const slice = sliceFor(view, marks, options)
  if (slice?.parent.items.some((item) => !item.source.separator && isInSlice(item, marks.below(slice.parent), slice))) {
    const frame = themes[options.theme].frame(view, context, options.id ?? `fp-${menuName}`)
    const section = slice.parent === tree.root ? '' : marks.titleOf(slice.parent)
    const name = section || translate(tree.facts.menu.title, tree.order) || words.menu
    output.write(openLandmark(context, name, frame.rootClass, styleOf(context)) + frame.open)
    spliceItems(output, marks.below(slice.parent), slice, listMarkup(view, context), cache)
    output.write(`${frame.close}</nav>`)
  }
}
