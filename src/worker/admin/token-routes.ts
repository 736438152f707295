import { Hono } from 'hono'
import { FingerpostError } from '../../menu/error.ts'
import { isRecord } from '../../menu/record.ts'
import type { TokenSchedule } from '../../menu/revision.ts'
import { type AccessToken, GRANT_RULE, isGrant } from '../../menu/rights.ts'
import { withPublisher } from '../env.ts'
import { ADMIN, type AdminEnv, hashToken, TOKEN_PREFIX } from './editors.ts'
import { AdminParameters } from './parameters.ts'

// A name has no `@`, so that a token cannot pass for a person in the history.
const TOKEN_NAME = /^\w[\w.-]{0,63}$/

function generateSecret(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(32))
  return TOKEN_PREFIX + Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** The routes under `/admin/tokens`. */
export const tokenRoutes = new Hono<AdminEnv>()
  .use((c, next) => {
    if (!c.get('editor').isAdmin) throw new FingerpostError('forbidden', 'Tokens are managed with ADMIN_TOKEN itself.')
    return next()
  })
  .get('/', async (c) =>
    c.json({ tokens: await withPublisher<AccessToken[]>(c.env, (publisher) => publisher.listTokens()) }),
  )
  .post('/', async (c) => {
    const body: unknown = await c.req.json().catch(() => undefined)
    const name = isRecord(body) && typeof body.name === 'string' ? body.name : ''
    if (!TOKEN_NAME.test(name) || name === ADMIN.name) {
      throw new FingerpostError(
        'bad-parameter',
        'A token needs a "name" of 1 to 64 letters, digits, dots, - or _, other than "admin".',
      )
    }
    if (!isGrant(body)) throw new FingerpostError('bad-parameter', `A token needs ${GRANT_RULE}.`)
    const token: AccessToken = {
      name,
      menus: [...new Set(body.menus)],
      may: body.may,
      createdAt: new Date().toISOString(),
    }
    const secret = generateSecret()
    const hash = await hashToken(secret)
    await withPublisher<void>(c.env, (publisher) => publisher.addToken(token, hash))
    return c.json({ token: secret, ...token }, 201)
  })
  .delete('/:name', async (c) => {
    const listsPending = new AdminParameters(c.req.raw).getFlag('pending')
    const pending = await withPublisher<TokenSchedule[]>(c.env, (publisher, id) =>
      publisher.revokeToken(id, c.req.param('name')),
    )
    return listsPending ? c.json({ pending }) : c.body(null, 204)
  })
