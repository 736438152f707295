import type { MarkedTree } from '../match/marked-tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import type { ListView, View } from '../menu/model.ts'
import type { RenderContext } from './item.ts'
import type { ChunkWriter } from './output.ts'
import type { PrerenderedCache } from './prerendered.ts'
import { breadcrumb } from './views/breadcrumb.ts'
import { head } from './views/head.ts'
import { languages } from './views/languages.ts'
import { writeList } from './views/lists.ts'
import { pager } from './views/pager.ts'
import { getWords } from './words.ts'

type PageView = Exclude<View, ListView>

// These draw only what the page decides, so they have nothing to compile.
const PAGE_VIEWS: Record<PageView, (marked: MarkedTree, context: RenderContext) => string> = {
  breadcrumb,
  pager,
  languages,
  head,
}

const isPageView = (view: View): view is PageView => view in PAGE_VIEWS

export function writeHtml(
  output: ChunkWriter,
  marked: MarkedTree,
  options: ViewOptions,
  menuName: string,
  cache: PrerenderedCache,
): void {
  const { view } = options
  const context: RenderContext = { tree: marked.tree, options, words: getWords(marked.tree) }
  if (isPageView(view)) output.write(PAGE_VIEWS[view](marked, context))
  else writeList(output, view, marked, context, menuName, cache)
}
