import { expect, test } from 'vitest'
import { bearer, isolate, publisher, sign, titled } from '../support/worker.js'

const EDITORS = { writer: { menus: ['*'], may: 'draft' } }

async function findReason(settings, token) {
  const response = await isolate(settings).send('/admin/me', { headers: bearer(token) })
  expect(response.status).toBe(401)
  return (await response.json()).reason
}

test('a 401 says when nobody can sign in', async () => {
  expect(await findReason({ ADMIN_TOKEN: '' }, 'anything')).toBe('admin-closed')
})

test.each([
  ['exp', {}, { exp: 1 }],
  ['iss', { JWT_ISSUER: 'ours' }, { iss: 'theirs' }],
  ['aud', { JWT_AUDIENCE: 'ours' }, { aud: 'theirs' }],
])('a 401 says when a signed token has the wrong %s', async (_claim, settings, claims) => {
  expect(await findReason({ EDITORS, ...settings }, await sign(claims))).toBe('claim-rejected')
})

test('a 401 gives no reason for a token that is simply unknown', async () => {
  expect(await findReason({ EDITORS }, 'mistyped')).toBeUndefined()
})

test("a Worker of an earlier release can still call the publisher's renamed methods", async () => {
  await isolate().put('earlier', titled('One'))
  expect((await publisher().names()).value).toContain('earlier')
  expect(new TextDecoder().decode((await publisher().value('earlier')).value)).toContain('One')
})
