// What `import … from 'fingerpost/client'` gives. It needs only `fetch`.
export type { RenderOptions as Question } from '../engine/render-options.ts'
export { FingerpostError } from '../menu/error.ts'
export {
  type Client,
  type ClientOptions,
  createClient,
  type LoadedMenu,
  type MenuJson,
  type MenuJsonItem,
} from './client.ts'
export { type ExpressMenusOptions, expressMenus } from './express.ts'
