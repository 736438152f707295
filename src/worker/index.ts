// The entry point `fingerpost/worker`. It runs only on workerd.
import type { RenderOptions } from '../engine/render-options.ts'

export type { Question } from '../engine/deprecated.ts'
export { Publisher } from '../store/publisher/publisher.ts'
export { app } from './app.ts'
export type { Env } from './env.ts'
export { type FillMenusOptions, fillMenus } from './read/fill-menus.ts'
export { type Audience, localNavigation, Navigation, type NavigationService, type Part } from './read/rpc.ts'

export type { RenderOptions }
/** @deprecated Use `RenderOptions`. */
export type RpcQuestion = RenderOptions & { headers?: Record<string, string> }
