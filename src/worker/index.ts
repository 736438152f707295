// What `import … from 'fingerpost/worker'` gives. It runs only on workerd.
export { Publisher } from '../store/publisher.ts'
export { app } from './app.ts'
export type { Env } from './env.ts'
export { type FillMenusOptions, fillMenus } from './read/fill-menus.ts'
export { type Audience, localNavigation, Navigation, type NavigationService, type RpcQuestion } from './read/rpc.ts'
