import { AdminClient } from '../../client/admin-client.ts'
import { MENU_NAME } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { PROJECT_DATA_FOLDER, readSettings } from '../settings.ts'
import { type Header, readHeadersVariable } from './headers.ts'
import { Remote } from './remote.ts'
import { SyncStore } from './sync-store.ts'

/** The flags of every command that talks to a Worker. */
export interface RemoteFlags {
  url: string
  header?: Header[]
}

export function connect({ url, header: headerFlags = [] }: RemoteFlags): Remote {
  if (!/^https?:\/\/./.test(url)) throw new CliError(`--url must start with https:// or http://, not "${url}".`)
  const token = process.env.FINGERPOST_TOKEN || readSettings().ADMIN_TOKEN
  if (!token) {
    throw new CliError('Set ADMIN_TOKEN (or FINGERPOST_TOKEN) to the admin token, or to a token for these menus.')
  }
  const headers = Object.fromEntries([...readHeadersVariable(), ...headerFlags])
  const client = new AdminClient(url, token, headers)
  return new Remote(client, new SyncStore(PROJECT_DATA_FOLDER, client.url), 'cli')
}

/** A name from the command line must pass through here, because `AdminClient` puts it into URLs unescaped. */
export function parseMenuName(name: string): string {
  if (MENU_NAME.test(name)) return name
  throw new CliError(`A menu's name is 1 to 64 of a-z 0-9 - _, not "${name}".`)
}
