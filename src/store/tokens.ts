import { FingerpostError } from '../menu/error.ts'
import type { AccessToken, Right } from '../menu/rights.ts'

type Row = { name: string; menus: string; may: Right; created_at: number }

const tokenOf = ({ name, menus, may, created_at }: Row): AccessToken => ({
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
    return this.sql.exec<Row>('SELECT * FROM tokens ORDER BY name').toArray().map(tokenOf)
  }

  find(hash: string): AccessToken | undefined {
    return this.sql.exec<Row>('SELECT * FROM tokens WHERE hash = ?', hash).toArray().map(tokenOf)[0]
  }

  add({ name, menus, may, createdAt }: AccessToken, hash: string): void {
    // The same call may come twice.
    if (this.find(hash)) return
    if (this.list().some((token) => token.name === name)) {
      throw new FingerpostError(
        'token-exists',
        `There is a token "${name}" already. Revoke it first, or choose another name.`,
      )
    }
    this.sql.exec(
      'INSERT INTO tokens VALUES (?, ?, ?, ?, ?)',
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
