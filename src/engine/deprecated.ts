// Earlier releases exported these names, so every entry point keeps exporting them.
import type { MenuJson, MenuJsonItem } from '../render/json.ts'
import type { RenderOptions } from './render-options.ts'

/** @deprecated Use `RenderOptions`. */
export type Question = RenderOptions
/** @deprecated Use `MenuJson`. */
export type Answer = MenuJson
/** @deprecated Use `MenuJsonItem`. */
export type AnswerItem = MenuJsonItem
