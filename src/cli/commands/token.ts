import type { Right } from '../../menu/rights.ts'
import { complain, say } from '../output/terminal.ts'
import { connect, type RemoteFlags } from '../remote/remote.ts'

export async function addToken(
  name: string,
  { menus, may, ...flags }: RemoteFlags & { menus: string; may: Right },
): Promise<void> {
  const secret = await connect(flags).client.addToken({
    name,
    menus: menus.split(',').map((menu) => menu.trim()),
    may,
  })
  say(secret)
  complain('Keep it now: it is not shown again. Give it to the command as FINGERPOST_TOKEN.')
}

export async function listTokens(flags: RemoteFlags): Promise<void> {
  const tokens = await connect(flags).client.tokens()
  for (const { name, menus, may, createdAt } of tokens) say(`${name}: may ${may} ${String(menus)}, since ${createdAt}`)
  if (!tokens.length) say('There are no tokens.')
}

export async function revokeToken(name: string, flags: RemoteFlags): Promise<void> {
  await connect(flags).client.revokeToken(name)
  say(`${name} is revoked.`)
}
