import { base64url, exportJWK, generateKeyPair, UnsecuredJWT } from 'jose'
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest'
import { link } from '../support/menus.js'
import { bearer, isolate, SECRETS, sign } from '../support/worker.js'

beforeAll(() =>
  isolate().put('site', {
    items: [link('Open', '/'), link('In', '/in', { access: 'signed-in' }), link('Edit', '/e', { roles: ['Editors'] })],
  }),
)
afterEach(() => {
  vi.restoreAllMocks()
  vi.useRealTimers()
})

async function seen(worker, headers, query = '') {
  const response = await worker.get(`site.json${query}`, headers)
  const warning = response.headers.get('fingerpost-warning')
  return (await response.json()).items.map(({ title }) => title).join(' ') + (warning ? ` (${warning})` : '')
}

test('a token is taken from any of its three places', async () => {
  const token = await sign({ roles: ['editors'] })
  for (const headers of [
    bearer(token),
    { 'cf-access-jwt-assertion': token },
    { cookie: `jwt=${token}`, ...bearer('stale') },
  ]) {
    expect(await seen(isolate({ JWT_COOKIE: 'jwt' }), headers)).toBe('Open In Edit')
  }
  expect(await seen(isolate(), { cookie: `jwt=${token}` })).toBe('Open')
})

test.each([
  [{ ROLES_CLAIM: 'realm_access.roles' }, { realm_access: { roles: ['Editors'] } }, 'Open In Edit'],
  [{ ROLES_CLAIM: 'groups, https://site.test/roles' }, { 'https://site.test/roles': 'Editors' }, 'Open In Edit'],
  [{ ROLES_CLAIM: 'scope' }, { scope: 'read Editors' }, 'Open In Edit'],
  [{}, { roles: 'Content Editors' }, 'Open In'],
  [{}, { roles: { Editors: true } }, 'Open In'],
  [{}, { role: 'Editors' }, 'Open In Edit'],
  [{}, { 'http://schemas.microsoft.com/ws/2008/06/identity/claims/role': ['x', 'Editors'] }, 'Open In Edit'],
  [{}, { role: 'Readers, Editors' }, 'Open In'],
  [{}, { roles: [], role: 'Editors' }, 'Open In'],
  [{}, { role: 'anon' }, 'Open'],
  [{}, { role: 'authenticated', is_anonymous: true }, 'Open'],
  [{}, { firebase: { sign_in_provider: 'anonymous' } }, 'Open'],
  [{ JWT_AUDIENCE: 'a' }, { client_id: 'a' }, 'Open In'],
  [{ JWT_AUDIENCE: 'a' }, { azp: 'a' }, 'Open In'],
  [{ JWT_AUDIENCE: 'a' }, { aud: 'other', azp: 'a' }, 'Open (token-invalid)'],
  [{ JWT_ISSUER: 'https://one.test/, https://two.test/v2.0' }, { iss: 'https://two.test/v2.0' }, 'Open In'],
  [{}, { exp: undefined }, 'Open (token-invalid)'],
  [{}, { exp: Math.floor(Date.now() / 1000) - 2 }, 'Open (token-expired)'],
  [{ JWT_ISSUER: 'us', JWT_AUDIENCE: 'a, b' }, { iss: 'us', aud: 'b' }, 'Open In'],
  [{ JWT_ISSUER: 'us' }, { iss: 'them' }, 'Open (token-invalid)'],
  [{ JWT_AUDIENCE: 'a' }, {}, 'Open (token-invalid)'],
  [{ JWT_SECRET: undefined }, {}, 'Open (no-key-configured)'],
  [{ JWT_SECRET: 'short' }, {}, 'Open (secret-too-short)'],
])('with %j, the claims %j see "%s"', async (settings, claims, expected) => {
  expect(await seen(isolate(settings), bearer(await sign(claims)))).toBe(expected)
})

test("an algorithm's XML name is read, and its signature checked", async () => {
  const encode = (value) => base64url.encode(JSON.stringify(value))
  const signedWith = async (secret) => {
    const body = `${encode({ alg: 'http://www.w3.org/2001/04/xmldsig-more#hmac-sha256' })}.${encode({ role: 'Editors', exp: 4e9 })}`
    const utf8 = new TextEncoder()
    const key = await crypto.subtle.importKey('raw', utf8.encode(secret), { name: 'HMAC', hash: 'SHA-256' }, false, [
      'sign',
    ])
    return bearer(
      `${body}.${base64url.encode(new Uint8Array(await crypto.subtle.sign('HMAC', key, utf8.encode(body))))}`,
    )
  }
  expect(await seen(isolate(), await signedWith(SECRETS.JWT_SECRET))).toBe('Open In Edit')
  expect(await seen(isolate(), await signedWith('another secret'))).toBe('Open (token-invalid)')
})

test('a cookie in chunks is joined, and a session in it is opened', async () => {
  const token = await sign({ roles: ['Editors'] })
  const session = `base64-${base64url.encode(JSON.stringify({ user: { name: 'é' }, access_token: token }))}`
  const worker = isolate({ JWT_COOKIE: 'jwt' })
  for (const cookie of [
    `jwtC2=${token.slice(50)}; jwt=chunks-2; jwtC1=${token.slice(0, 50)}`,
    `jwt.0=${session.slice(0, 50)}; jwt.1=${session.slice(50)}`,
    `jwt=${encodeURIComponent(JSON.stringify([token, 'refresh']))}`,
  ]) {
    expect(await seen(worker, { cookie })).toBe('Open In Edit')
  }
  expect(await seen(worker, { cookie: `jwt=chunks-2; jwtC1=${token.slice(0, 50)}` })).toBe('Open (token-invalid)')
})

test.each([
  [{ JWT_ISSUER: 'us' }, { iss: 'secret-issuer' }, /^iss: .*JWT_ISSUER/],
  [{ JWT_AUDIENCE: 'us' }, { aud: 'secret-audience' }, /^aud: .*JWT_AUDIENCE/],
  [{}, { nbf: 4e9 }, /^nbf: /],
  [{ JWT_SECRET: 'thirty-two bytes of another secret' }, {}, /^signature: /],
])('with %j, the refusal of %j names its check, and nothing of the token', async (settings, claims, reason) => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const token = await sign(claims)
  vi.setSystemTime(Date.now() + 61_000)
  const { headers } = await isolate(settings).get('site.json', bearer(token))
  expect(headers.get('fingerpost-reason')).toMatch(reason)
  expect(logged.mock.calls.join()).toContain(headers.get('fingerpost-reason'))
  for (const secret of [...token.split('.'), 'secret-'])
    expect(`${[...headers]} ${logged.mock.calls}`).not.toContain(secret)
})

test('an unsigned token is nobody', async () => {
  const token = new UnsecuredJWT({ roles: ['Editors'] }).setExpirationTime('1h').encode()
  expect(await seen(isolate(), bearer(token))).toBe('Open (token-invalid)')
})

test('a cached token stops at its expiry', async () => {
  const [worker, headers] = [isolate(), bearer(await sign({ exp: Math.floor(Date.now() / 1000) + 60 }))]
  expect(await seen(worker, headers)).toBe('Open In')
  vi.setSystemTime(Date.now() + 61_000)
  expect(await seen(worker, headers)).toBe('Open (token-expired)')
})

test('a backend states roles with its token, and an unset token matches nothing', async () => {
  expect(await seen(isolate(), bearer(SECRETS.BACKEND_TOKEN), '?roles=')).toBe('Open In')
  expect(await seen(isolate(), bearer(SECRETS.ADMIN_TOKEN), '?roles=x,+EDITORS')).toBe('Open In Edit')
  expect(await seen(isolate(), bearer(SECRETS.BACKEND_TOKEN))).toBe('Open')
  expect(
    (await isolate({ BACKEND_TOKEN: '' }).get('site.json?roles=Editors', { authorization: 'Bearer ' })).status,
  ).toBe(403)
})

describe('with a key set', async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256')
  const keys = [{ ...(await exportJWK(publicKey)), kid: 'one' }]
  const signed = async (sub) =>
    bearer(await sign({ sub, roles: ['Editors'] }, privateKey, { alg: 'ES256', kid: 'one' }))

  test('the keys are fetched once, and a shared-secret token is refused', async () => {
    const fetched = vi.spyOn(globalThis, 'fetch').mockImplementation(async () => Response.json({ keys }))
    const worker = isolate({ JWKS_URL: 'https://login.test/up', JWT_SECRET: undefined })
    expect(await seen(worker, await signed('a'))).toBe('Open In Edit')
    expect(await seen(worker, await signed('b'))).toBe('Open In Edit')
    expect(await seen(worker, bearer(await sign({})))).toBe('Open (token-invalid)')
    expect(fetched).toHaveBeenCalledOnce()
  })

  test('a discovery document leads to the keys, and each is tried for a token that names none', async () => {
    const other = await exportJWK((await generateKeyPair('ES256')).publicKey)
    vi.spyOn(globalThis, 'fetch').mockImplementation(async (url) =>
      Response.json(url.endsWith('/keys') ? { keys: [other, ...keys] } : { jwks_uri: 'https://login.test/keys' }),
    )
    const worker = isolate({ JWKS_URL: 'https://login.test/.well-known/openid-configuration' })
    expect(await seen(worker, bearer(await sign({ roles: ['Editors'] }, privateKey, { alg: 'ES256' })))).toBe(
      'Open In Edit',
    )
  })

  test('cached keys outlast an issuer that fails, until it withdraws them', async () => {
    const fetched = vi.spyOn(globalThis, 'fetch').mockImplementation(async () => Response.json({ keys }))
    const worker = isolate({ JWKS_URL: 'https://login.test/held' })
    const anHourLater = async () => {
      vi.setSystemTime(Date.now() + 3_600_000)
      return seen(worker, await signed('a'))
    }
    await anHourLater()
    fetched.mockRejectedValue(new DOMException('Too slow', 'TimeoutError'))
    expect(await anHourLater()).toBe('Open In Edit')
    expect(await anHourLater()).toBe('Open In Edit')
    expect(fetched).toHaveBeenCalledTimes(3)
    fetched.mockImplementation(async () => Response.json({ keys: [{ ...keys[0], kid: 'two' }] }))
    await anHourLater()
    expect(await anHourLater()).toBe('Open (token-invalid)')
  })

  test.each([
    ['down', async () => new Response('', { status: 503 })],
    [
      'hanging',
      (_url, { signal }) => new Promise((_done, fail) => signal.addEventListener('abort', () => fail(signal.reason))),
    ],
  ])('while it is %s, visitors are anonymous, wait only once, and are known again after', async (state, failing) => {
    const fetched = vi.spyOn(globalThis, 'fetch').mockImplementation(failing)
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const [worker, headers] = [isolate({ JWKS_URL: `https://login.test/${state}` }), await signed('a')]
    expect(await seen(worker, headers)).toBe('Open (keys-unavailable)')
    expect((await worker.get('site.html', headers)).headers.get('cache-control')).toBe('private, no-store')
    expect(fetched).toHaveBeenCalledOnce()
    expect(logged.mock.calls.map(([line]) => JSON.parse(line).event)).toContain('jwks-fetch-failed')
    expect(logged.mock.calls.join()).not.toContain(headers.authorization.slice(-20))

    fetched.mockImplementation(async () => Response.json({ keys }))
    vi.setSystemTime(Date.now() + 11_000)
    expect(await seen(worker, headers)).toBe('Open In Edit')
  })
})
