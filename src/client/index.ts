// What `import … from 'fingerpost/client'` gives. It needs only `fetch`.
export type { Question } from '../engine/question.ts'
export { FingerpostError } from '../menu/error.ts'
export {
  type Answer,
  type AnswerItem,
  type Client,
  type ClientOptions,
  createClient,
  type LoadedMenu,
} from './client.ts'
export { type ExpressMenusOptions, expressMenus } from './express.ts'
