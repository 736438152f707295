import type { Marks } from '../match/marks.ts'
import type { Options } from '../match/options.ts'
import type { ListView, View } from '../menu/model.ts'
import type { DrawContext } from './item.ts'
import type { Output } from './output.ts'
import type { TemplateCache } from './template.ts'
import { breadcrumb } from './views/breadcrumb.ts'
import { head } from './views/head.ts'
import { languages } from './views/languages.ts'
import { drawList } from './views/lists.ts'
import { pager } from './views/pager.ts'
import { wordsFor } from './words.ts'

type PageView = Exclude<View, ListView>

// These draw only what the page decides, so they have nothing to compile.
const PAGE_VIEWS: Record<PageView, (marks: Marks, context: DrawContext) => string> = {
  breadcrumb,
  pager,
  languages,
  head,
}

const isPageView = (view: View): view is PageView => view in PAGE_VIEWS

export function drawHtml(output: Output, marks: Marks, options: Options, menuName: string, cache: TemplateCache): void {
  const { view } = options
  const context: DrawContext = { tree: marks.tree, options, words: wordsFor(marks.tree) }
  if (isPageView(view)) output.write(PAGE_VIEWS[view](marks, context))
  else drawList(output, view, marks, context, menuName, cache)
}
