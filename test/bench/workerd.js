import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Miniflare } from 'miniflare'
import { runtimeOptions } from '../../src/cli/runtime.ts'

export const BUNDLE = join(import.meta.dirname, '../../dist/worker.js')
export const SECRET = 'thirty-two bytes of shared secret'
export const ADMIN = { authorization: 'Bearer bench' }

const base = runtimeOptions({ script: BUNDLE, settings: { ADMIN_TOKEN: 'bench', JWT_SECRET: SECRET } })

export const bundleText = Object.values(base.workers[0].config.manifest.modules)
  .map(({ contents }) => contents)
  .join('')

/**
 * Starts the production bundle as `fingerpost`, and rivals beside it: each is a module's source, several by
 * name, or nothing for another isolate of the bundle. All share one KV, and each has a socket straight to it.
 */
export async function startWorkers(rivals = {}, options = {}) {
  const [{ config }] = base.workers
  const dev = { unsafeDirectSockets: [{ host: '127.0.0.1' }], unsafeInspectorProxy: 'inspectorPort' in options }
  const rival = ([name, contents]) => {
    const sources = typeof contents === 'string' ? { [config.manifest.mainModule]: contents } : contents
    const modules =
      sources &&
      Object.fromEntries(Object.entries(sources).map(([path, text]) => [path, { type: 'esm', contents: text }]))
    const manifest = { ...config.manifest, modules: modules ?? config.manifest.modules }
    return { config: { ...config, name, manifest, exports: {} }, dev }
  }
  const miniflare = new Miniflare({
    ...base,
    ...options,
    workers: [{ config, dev }, ...Object.entries(rivals).map(rival)],
  })
  const urls = {}
  for (const name of ['fingerpost', ...Object.keys(rivals)]) urls[name] = await miniflare.unsafeGetDirectURL(name)
  const publish = async (name, body) => {
    const response = await fetch(`${urls.fingerpost}admin/menus/${name}`, {
      method: 'PUT',
      headers: ADMIN,
      body: typeof body === 'string' ? body : JSON.stringify(body),
    })
    if (!response.ok) throw new Error(await response.text())
    return response.json()
  }
  return { miniflare, urls, publish }
}

export const canReadCpu = existsSync('/proc/self/schedstat')

/** Gives the CPU milliseconds used so far by the main thread of the one workerd that is running. Linux only. */
export function cpuClock() {
  if (!canReadCpu) return () => Number.NaN
  const children = readdirSync('/proc/self/task').flatMap((task) =>
    readFileSync(`/proc/self/task/${task}/children`, 'utf8').split(' '),
  )
  const pid = children
    .filter(Boolean)
    .findLast((child) => readFileSync(`/proc/${child}/comm`, 'utf8').startsWith('workerd'))
  return () => Number(readFileSync(`/proc/${pid}/schedstat`, 'utf8').split(' ')[0]) / 1e6
}
