import { env } from 'cloudflare:workers'
import { describe, expect, test } from 'vitest'
import { link } from '../support/menus.js'
import { addToken, bearer, isolate, SECRETS, titled } from '../support/worker.js'

const worker = isolate()
const LATER = '2126-01-01T00:00:00.000Z'
const readJson = async (response) => (await response).json()
const revoke = (path) =>
  worker.send(`/admin/tokens/${path}`, { method: 'DELETE', headers: bearer(SECRETS.ADMIN_TOKEN) })
const listDrafts = async (name) =>
  (await readJson(worker.admin('GET', ''))).menus.find((menu) => menu.name === name).drafts

describe('exposed', () => {
  const payroll = link('Payroll', '/pay')
  const desk = link('Desk', '/desk')
  const restricted = { items: [{ title: 'Staff', roles: ['staff'], items: [desk, payroll] }] }
  const opened = { items: [{ title: 'Staff', roles: ['staff'], items: [desk] }, payroll] }
  const PAYROLL = [{ id: 'payroll', title: 'Payroll', to: expect.stringMatching(/every/) }]

  test.each(['', '?dryRun=true', '?draft=true', `?at=${LATER}`])('is in the response to PUT %s', async (query) => {
    const name = `exposed-${query.length}`
    await worker.put(name, restricted)
    expect((await readJson(worker.put(name + query, opened))).exposed).toEqual(PAYROLL)
  })

  test('is against the live revision in a rollback and its difference', async () => {
    await worker.put('back', opened)
    await worker.put('back', restricted)
    for (const query of ['', '?from=2']) {
      expect((await readJson(worker.admin('GET', `/back/revisions/1/difference${query}`))).exposed).toEqual(PAYROLL)
    }
    expect((await readJson(worker.admin('GET', '/back/revisions/2/difference'))).exposed).toEqual([])
    expect((await readJson(worker.admin('POST', '/back/revisions/1/activate'))).exposed).toEqual(PAYROLL)
  })

  test('counts a source file in KV as live', async () => {
    await env.MENUS.put('menu:raw', JSON.stringify(restricted))
    for (const query of ['?dryRun=true', '']) {
      expect((await readJson(worker.put(`raw${query}`, opened))).exposed).toEqual(PAYROLL)
    }
  })
})

describe('a request for release', () => {
  async function request(name, query = '') {
    await worker.put(name, titled('Live'))
    const headers = await addToken(worker, name, [name], 'draft')
    await worker.put(`${name}?draft=true${query}`, titled('Wish'), headers)
    return headers
  }

  test('can ask for a time, which schedules nothing', async () => {
    await request('timed', `&requestedAt=${LATER}`)
    expect(await listDrafts('timed')).toMatchObject([{ draft: true, waiting: true, requestedAt: LATER }])
    expect((await worker.put(`timed?requestedAt=${LATER}`, titled('No draft'))).status).toBe(400)
  })

  test('that is declined is listed with its reason until its author saves again', async () => {
    const headers = await request('declined')
    await worker.admin('DELETE', '/declined/revisions/2/request?reason=Too%20long')
    await worker.put('declined', titled('Newer'))
    const [draft] = await listDrafts('declined')
    expect(draft).toMatchObject({ revision: 2, declined: { by: 'admin', reason: 'Too long' } })
    expect(draft.waiting).toBeUndefined()
    await worker.put('declined?draft=true', titled('Shorter'), headers)
    expect(await listDrafts('declined')).toMatchObject([{ revision: 4 }])
  })

  test('that is withdrawn cannot be released, as it is or merged', async () => {
    const headers = await request('withdrawn')
    await worker.admin('DELETE', '/withdrawn/revisions/2/request?reason=Oops', { headers })
    const refusal = { status: 409, code: 'request-withdrawn' }
    expect(await readJson(worker.admin('POST', '/withdrawn/revisions/2/activate'))).toMatchObject(refusal)
    expect(await readJson(worker.put('withdrawn?releases=2', titled('Merged')))).toMatchObject(refusal)
    expect(await worker.first('withdrawn')).toBe('Live')
  })

  test('stops waiting when a merge of it is published', async () => {
    await request('merged')
    await worker.put('merged?releases=2', titled('Merged'))
    expect(await listDrafts('merged')).toEqual([])
  })
})

test('a revision that was live says so while it is scheduled again', async () => {
  await worker.put('again', titled('One'))
  await worker.put('again', titled('Two'))
  await worker.admin('POST', `/again/revisions/1/activate?at=${LATER}`)
  expect((await worker.history('again'))[1]).toMatchObject({ scheduledAt: LATER, wasLive: true })
})

describe('revoking a token', () => {
  test.each([
    ['PUT', ''],
    ['PUT', '?dryRun=true'],
    ['POST', '/revisions?createdAt=2026-01-01T00:00:00Z&live=this'],
  ])('stops its %s %s in the middle of the upload', async (method, path) => {
    const name = `slow-${path.length}`
    const headers = await addToken(worker, name, [name])
    const body = new ReadableStream(
      {
        // The Worker reads the body only once it has accepted the token.
        async pull(controller) {
          await revoke(name)
          controller.enqueue(new TextEncoder().encode(JSON.stringify(titled('Late'))))
          controller.close()
        },
      },
      { highWaterMark: 0 },
    )
    const problem = await readJson(worker.admin(method, `/${name}${path}`, { body, headers }))
    expect(problem).toMatchObject({ status: 401, detail: expect.stringContaining('revoked') })
    expect((await worker.get(`${name}.json`)).status).toBe(404)
  })

  test('lists the schedules that it made, whoever wrote their revisions', async () => {
    const headers = await addToken(worker, 'planner', ['planned'])
    await worker.put('planned?draft=true', titled('By admin'))
    await worker.admin('POST', `/planned/revisions/1/activate?at=${LATER}`, { headers })
    await worker.put(`planned?at=${LATER}`, titled('Also by admin'))
    expect(await readJson(revoke('planner?pending=true'))).toEqual({
      pending: [{ menu: 'planned', revision: 1, at: LATER }],
    })
  })
})
