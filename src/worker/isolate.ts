import { LruCache } from '../engine/lru-cache.ts'
import { logFailure } from '../store/log.ts'
import { MenuCache } from '../store/menu-cache.ts'
import { type Env, newestValue, withPublisher } from './env.ts'
import type { Query } from './read/parameters.ts'
import type { ReadyAnswer } from './read/ready-answer.ts'
import { ResponseCache } from './read/response-cache.ts'
import { readSettings, type Settings } from './settings.ts'

const MIB = 1024 * 1024

/** What lasts from one request to the next. Each cache has its own budget, so that no crowd pushes the menus out. */
export interface Isolate {
  settings: Settings
  menus: MenuCache
  queries: ResponseCache<Query>
  answers: ResponseCache<ReadyAnswer>
  /** The visitors that verified tokens stand for. */
  tokens: LruCache
}

const byEnv = new WeakMap<Env, Isolate>()
// An app that mounts ours may copy `env` for each request.
const byBinding = new WeakMap<KVNamespace, Isolate>()

const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other)

function start(env: Env): Isolate {
  const [settings, earlier] = [readSettings(env), byBinding.get(env.MENUS)]
  if (earlier && isSame(earlier.settings, settings)) return earlier
  for (const fault of settings.faults) logFailure('setting-ignored', fault)
  const menus =
    earlier && isSame(earlier.settings.draw, settings.draw)
      ? earlier.menus
      : new MenuCache(env.MENUS, {
          refreshAfter: settings.refreshAfter * 1000,
          settings: settings.draw,
          newest: (name) => newestValue(name, env),
          names: () => withPublisher<string[]>(env, (publisher) => publisher.listNames()),
        })
  return {
    settings,
    menus,
    queries: new ResponseCache(2 * MIB),
    answers: new ResponseCache(8 * MIB),
    tokens: new LruCache(2 * MIB),
  }
}

export function getIsolate(env: Env): Isolate {
  let isolate = byEnv.get(env)
  if (!isolate) {
    isolate = start(env)
    byEnv.set(env, isolate)
    byBinding.set(env.MENUS, isolate)
  }
  return isolate
}
