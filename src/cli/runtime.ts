import { readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { MiniflareOptions } from 'miniflare'

/** The same as in wrangler.toml. */
export const COMPATIBILITY_DATE = '2026-12-01'

export interface Runtime {
  /** The bundled Worker's path. */
  script: string
  settings: Record<string, string>
  port?: number
  /** Where KV, the revisions and D1 are kept. Without it they last as long as the process. */
  state?: string
  databaseId?: string
}

/** Miniflare's options for Fingerpost, on loopback and with no call to Cloudflare. */
export function runtimeOptions({
  script,
  settings,
  port = 0,
  state,
  databaseId = 'menu-db',
}: Runtime): MiniflareOptions {
  const [mainModule, modulesRoot] = [basename(script), dirname(script)]
  const chunks = readdirSync(join(modulesRoot, 'chunks')).map((name) => `chunks/${name}`)
  const modules = [mainModule, ...chunks].map(
    (name) => [name, { type: 'esm', contents: readFileSync(join(modulesRoot, name), 'utf8') }] as const,
  )
  return {
    host: '127.0.0.1',
    port,
    cf: false,
    telemetry: { enabled: false },
    logRequests: false,
    resourcePersistencePath: state,
    workers: [
      {
        config: {
          name: 'fingerpost',
          compatibilityDate: COMPATIBILITY_DATE,
          manifest: { mainModule, modulesRoot, modules: Object.fromEntries(modules) },
          env: {
            ...Object.fromEntries(
              Object.entries(settings).map(([name, value]) => [name, { type: 'text', value } as const]),
            ),
            MENUS: { type: 'kv', id: 'menus' },
            MENU_DB: { type: 'd1', id: databaseId },
            PUBLISHER: { type: 'durable-object', worker: 'fingerpost', exportName: 'Publisher' },
          },
          exports: { Publisher: { type: 'durable-object', storage: 'sqlite' } },
        },
      },
    ],
  }
}
