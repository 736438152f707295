import { LruCache } from '../engine/lru-cache.ts'
import { logFailure } from '../store/log.ts'
import { MenuCache } from '../store/menu-cache.ts'
import { type Env, fetchKvValueFromPublisher, withPublisher } from './env.ts'
import type { MenuQuery } from './read/menu-query.ts'
import { RepeatCache } from './read/repeat-cache.ts'
import type { ResponseCache } from './read/response-cache.ts'
import { readSettings, type Settings } from './settings.ts'

const MIB = 1024 * 1024

/**
 * An isolate is one running instance of the Worker, and this is what it keeps from one request to the next.
 * Each cache has its own budget, so that a flood of URLs or tokens cannot push the menus out.
 */
export interface Isolate {
  settings: Settings
  menus: MenuCache
  /** Parsed query strings, by URL. */
  queries: RepeatCache<MenuQuery>
  responses: ResponseCache
  /** The visitor of each JWT that has been verified. */
  tokens: LruCache
}

const isolatesByEnv = new WeakMap<Env, Isolate>()
// An app that mounts Fingerpost may copy `env` for each request, but the KV binding in it stays the same object.
const isolatesByBinding = new WeakMap<KVNamespace, Isolate>()

const isEqual = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other)

function createMenuCache(env: Env, settings: Settings): MenuCache {
  return new MenuCache(env.MENUS, {
    refreshAfterMs: settings.refreshAfterSeconds * 1000,
    settings: settings.render,
    fetchFromPublisher: (name, isMissingFromKv) => fetchKvValueFromPublisher(name, env, isMissingFromKv),
    fetchPublishedNames: () => withPublisher<string[]>(env, (publisher) => publisher.listNames()),
  })
}

/** Keeps as much of the previous state as the settings allow. */
function createIsolate(env: Env, previous: Isolate | undefined): Isolate {
  const settings = readSettings(env)
  if (previous && isEqual(previous.settings, settings)) return previous
  for (const error of settings.errors) logFailure('setting-ignored', error)
  const rendersAlike = previous && isEqual(previous.settings.render, settings.render)
  return {
    settings,
    menus: rendersAlike ? previous.menus : createMenuCache(env, settings),
    queries: new RepeatCache(2 * MIB),
    responses: new RepeatCache(8 * MIB),
    tokens: new LruCache(2 * MIB),
  }
}

export function getIsolate(env: Env): Isolate {
  let isolate = isolatesByEnv.get(env)
  if (!isolate) {
    isolate = createIsolate(env, isolatesByBinding.get(env.MENUS))
    isolatesByEnv.set(env, isolate)
    isolatesByBinding.set(env.MENUS, isolate)
  }
  return isolate
}
