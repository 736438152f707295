// The deployed Worker. The runtime takes every export of this file for an entrypoint.
import type { Env } from './env.ts'
import { getIsolate } from './isolate.ts'
import { readMenu } from './read/menu-route.ts'
import { readParts } from './read/parts-route.ts'
import { warmUp } from './read/warm-up.ts'

export { Publisher } from '../store/publisher.ts'
export { Navigation } from './read/rpc.ts'

const READ = /^https?:\/\/[^/]+\/menus\/([\w.-]*)(?:\?|$)/

warmUp()

export default {
  /** A read goes straight to the app's handler, so an isolate that only reads never builds the router. */
  fetch(request, env, context) {
    const file = request.method === 'GET' ? READ.exec(request.url)?.[1] : undefined
    if (file) return readMenu(file, request, getIsolate(env), context)
    if (file === '') return readParts(request, getIsolate(env), context)
    return import('./app.ts').then(({ app }) => app.fetch(request, env, context))
  },
} satisfies ExportedHandler<Env>
