// This is the entry point `fingerpost/client`. It needs only `fetch`, so it runs in any JavaScript runtime.
export type { Answer, AnswerItem, Question } from '../engine/deprecated.ts'
export type { MenuJson, MenuJsonItem } from '../engine/prepared-menu.ts'
export type { RenderOptions } from '../engine/render-options.ts'
export { FingerpostError } from '../menu/error.ts'
export { type Client, type ClientOptions, createClient, type LoadedMenu } from './client.ts'
export { type ExpressMenusOptions, expressMenus } from './express.ts'
