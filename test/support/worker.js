// For tests that run inside workerd.
import { createExecutionContext, waitOnExecutionContext } from 'cloudflare:test'
import { env as bindings } from 'cloudflare:workers'
import { SignJWT } from 'jose'
import worker from '../../src/worker/main.ts'

export const SECRETS = {
  ADMIN_TOKEN: 'the-admin',
  BACKEND_TOKEN: 'the-backend',
  JWT_SECRET: 'thirty-two bytes of shared secret',
}

export const bearer = (token) => ({ authorization: `Bearer ${token}` })

export const sign = (claims, key = new TextEncoder().encode(SECRETS.JWT_SECRET), header = { alg: 'HS256' }) =>
  new SignJWT({ exp: Math.floor(Date.now() / 1000) + 600, ...claims }).setProtectedHeader(header).sign(key)

/** The Worker with a cache of its own, as a fresh isolate has. `kv` replaces some of the real namespace's methods. */
export function isolate(settings = {}, kv = {}) {
  const real = bindings.MENUS
  const MENUS = {
    get: (...given) => real.get(...given),
    list: (...given) => real.list(...given),
    put: (...given) => real.put(...given),
    ...kv,
  }
  const env = { ...bindings, ...SECRETS, ...settings, MENUS }
  const send = async (path, init) => {
    const context = createExecutionContext()
    const response = await worker.fetch(new Request(`https://nav.test${path}`, init), env, context)
    await waitOnExecutionContext(context)
    return response
  }
  const admin = (method, path, { body, headers } = {}) =>
    send(`/admin/menus${path}`, { method, body, headers: { ...bearer(SECRETS.ADMIN_TOKEN), ...headers } })
  const get = (path, headers) => send(`/menus/${path}`, { headers })
  return {
    env,
    send,
    admin,
    get,
    json: async (path, headers) => (await get(path, headers)).json(),
    put: (path, menu, headers) =>
      admin('PUT', `/${path}`, { body: typeof menu === 'string' ? menu : JSON.stringify(menu), headers }),
    /** The title of the first item, which tests use to tell revisions apart. */
    first: async (name) => (await (await get(`${name}.json`)).json()).items?.[0].title,
    history: async (path) => (await (await admin('GET', `/${path}/revisions`)).json()).revisions,
  }
}

export const publisher = () => bindings.PUBLISHER.getByName('menus')

export const titled = (title) => ({ items: [{ id: 'only', title, url: '/page' }] })

/** Creates a token for named menus, and returns the headers that send it. */
export async function addToken(worker, name, menus, may = 'publish') {
  const init = { method: 'POST', body: JSON.stringify({ name, menus, may }), headers: bearer(SECRETS.ADMIN_TOKEN) }
  return bearer((await (await worker.send('/admin/tokens', init)).json()).token)
}
