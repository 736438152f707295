import type { Tree } from '../match/tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import type { Words } from './words.ts'

/** The inputs that every view and theme needs, apart from the marks of the page. */
export interface RenderContext {
  tree: Tree
  options: ViewOptions
  words: Words
}
