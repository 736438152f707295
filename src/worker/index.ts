// What `import … from 'fingerpost/worker'` gives. It runs only on workerd.
import type { Question } from '../engine/question.ts'

export { Publisher } from '../store/publisher.ts'
export { app } from './app.ts'
export type { Env } from './env.ts'
export { type FillMenusOptions, fillMenus } from './read/fill-menus.ts'
export { type Audience, localNavigation, Navigation, type NavigationService, type Part } from './read/rpc.ts'

export type { Question }
/** The earlier name of `Question`. */
export type RpcQuestion = Question & { headers?: Record<string, string> }
