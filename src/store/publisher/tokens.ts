import { FingerpostError } from '../../menu/error.ts'
import type { AccessToken, Right } from '../../menu/rights.ts'

type TokenRow = { name: string; menus: string; may: Right; created_at: number }

const toAccessToken = ({ name, menus, may, created_at }: TokenRow): AccessToken => ({
  name,
  menus: JSON.parse(menus),
  may,
  createdAt: new Date(created_at).toISOString(),
})

/** The tokens for named menus. Only the hash of each secret is stored. */
export class TokenStore {
  private readonly sql: SqlStorage

  constructor(sql: SqlStorage) {
    this.sql = sql
  }

  list(): AccessToken[] {
    return this.sql.exec<TokenRow>('SELECT * FROM tokens ORDER BY name').toArray().map(toAccessToken)
  }

  find(hash: string): AccessToken | undefined {
    return this.sql.exec<TokenRow>('SELECT * FROM tokens WHERE hash = ?', hash).toArray().map(toAccessToken)[0]
  }

  add({ name, menus, may, createdAt }: AccessToken, hash: string): void {
    // A call that is retried must not fail as a duplicate.
    if (this.find(hash)) return
    if (this.list().some((token) => token.name === name)) {
      throw new FingerpostError(
        'token-exists',
        `There is a token "${name}" already. Revoke it first, or choose another name.`,
      )
    }
    this.sql.exec(
      'INSERT INTO tokens (name, hash, menus, may, created_at) VALUES (?, ?, ?, ?, ?)',
      name,
      hash,
      JSON.stringify(menus),
      may,
      Date.parse(createdAt),
    )
  }

  revoke(name: string): void {
    if (!this.sql.exec('DELETE FROM tokens WHERE name = ? RETURNING name', name).toArray().length) {
      throw new FingerpostError('token-not-found', `There is no token "${name}".`)
    }
  }
}
