import type { Right } from '../../menu/rights.ts'
import { WARNING_MARK } from '../output/messages.ts'
import { print, printError } from '../output/terminal.ts'
import { connect, type RemoteFlags } from '../remote/connect.ts'

interface AddTokenFlags extends RemoteFlags {
  menus: string
  may: Right
}

export async function addToken(name: string, flags: AddTokenFlags): Promise<void> {
  const { client } = connect(flags)
  const menus = flags.menus.split(',').map((menu) => menu.trim())
  const secret = await client.addToken({ name, menus, may: flags.may })
  // Only the secret goes to standard output, so that a script can capture it.
  print(secret)
  printError('Keep it now: it is not shown again. Give it to the command as FINGERPOST_TOKEN.')
}

export async function listTokens(flags: RemoteFlags): Promise<void> {
  const { client } = connect(flags)
  const tokens = await client.tokens()
  for (const { name, menus, may, createdAt } of tokens) {
    print(`${name}: may ${may} ${String(menus)}, since ${createdAt}`)
  }
  if (!tokens.length) print('There are no tokens.')
}

export async function revokeToken(name: string, flags: RemoteFlags): Promise<void> {
  const { client } = connect(flags)
  const schedules = await client.revokeToken(name)
  print(`${name} is revoked.`)
  if (!schedules.length) return

  print(
    `${WARNING_MARK} What it has scheduled will still go live, unless you cancel it in the editor's History or as shown:`,
  )
  for (const { menu, revision, at } of schedules) {
    const url = `${client.url}/admin/menus/${menu}/revisions/${revision}/schedule`
    print(`  ${menu}: revision ${revision} is scheduled for ${at}`)
    print(`    curl -X DELETE -H "Authorization: Bearer $ADMIN_TOKEN" ${url}`)
  }
}
