// The deployed Worker. The runtime treats every export of this file as an entrypoint.
import type { Env } from './env.ts'
import { getIsolate } from './isolate.ts'
import { serveMenu } from './read/menu-route.ts'
import { serveParts } from './read/parts-route.ts'
import { warmUp } from './read/warm-up.ts'

export { Publisher } from '../store/publisher/publisher.ts'
export { Navigation } from './read/rpc.ts'

/** Captures `main.html` in `/menus/main.html`, and an empty text in the parts route, `/menus/`. */
const MENU_URL = /^https?:\/\/[^/]+\/menus\/([\w.-]*)(?:\?|$)/

warmUp()

export default {
  /** Requests for menus go straight to their handlers, so an isolate that serves only those never loads the router. */
  fetch(request, env, context) {
    const fileName = request.method === 'GET' ? MENU_URL.exec(request.url)?.[1] : undefined
    if (fileName) return serveMenu(fileName, request, getIsolate(env), context)
    if (fileName === '') return serveParts(request, getIsolate(env), context)
    return import('./app.ts').then(({ app }) => app.fetch(request, env, context))
  },
} satisfies ExportedHandler<Env>
