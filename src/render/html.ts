import type { MarkedTree } from '../match/marked-tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import type { ListView, View } from '../menu/model.ts'
import type { RenderContext } from './context.ts'
import type { ChunkWriter } from './output.ts'
import type { GetOrPrerender } from './prerendered.ts'
import { renderBreadcrumb } from './views/breadcrumb.ts'
import { renderHead } from './views/head.ts'
import { renderLanguages } from './views/languages.ts'
import { writeListView } from './views/lists.ts'
import { renderPager } from './views/pager.ts'
import { getWords } from './words.ts'

/** A view whose whole output depends on the page, so that none of it can be pre-rendered. */
type PageView = Exclude<View, ListView>

const PAGE_VIEW_RENDERERS: Record<PageView, (marked: MarkedTree, context: RenderContext) => string> = {
  breadcrumb: renderBreadcrumb,
  pager: renderPager,
  languages: renderLanguages,
  head: renderHead,
}

const isPageView = (view: View): view is PageView => view in PAGE_VIEW_RENDERERS

/** Writes the HTML of the view that `options` names. */
export function writeHtml(
  output: ChunkWriter,
  marked: MarkedTree,
  options: ViewOptions,
  menuName: string,
  getOrPrerender: GetOrPrerender,
): void {
  const { view } = options
  const context: RenderContext = { tree: marked.tree, options, words: getWords(marked.tree) }
  if (isPageView(view)) output.write(PAGE_VIEW_RENDERERS[view](marked, context))
  else writeListView(output, view, marked, context, menuName, getOrPrerender)
}
