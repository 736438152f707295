import { type ClientDefinition, isClientDefinition } from '../engine/client-definition.ts'
import { isRecord } from '../menu/record.ts'

export const FETCH_TIMEOUT_MS = 30_000

/** A response of the Worker's `/definition` route. Its `sequence` rises with every change to the menu. */
export type DefinitionResponse =
  | { status: 'found'; sequence: number | undefined; definition: ClientDefinition; etag: string | null }
  | { status: 'not-found'; sequence: number | undefined }
  | { status: 'not-modified' }

/** Fetches all that is needed to render a menu in this process. It throws if the response is not a usable one. */
export async function fetchDefinition(
  { url, headers }: { url: string; headers: Record<string, string> },
  name: string,
  etag: string | null | undefined,
): Promise<DefinitionResponse> {
  const response = await fetch(`${url}/menus/${name}/definition`, {
    headers: etag ? { ...headers, 'if-none-match': etag } : headers,
    signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
    // Following a redirect could send the token to another host.
    redirect: 'manual',
  })
  const body: unknown = await response.json().catch(() => undefined)
  const fields = isRecord(body) ? body : {}
  const sequence = typeof fields.sequence === 'number' ? fields.sequence : undefined

  if (response.status === 304) return { status: 'not-modified' }
  if (response.status === 404 && fields.code === 'menu-not-found') return { status: 'not-found', sequence }
  if (response.ok && isClientDefinition(body)) {
    return { status: 'found', sequence, definition: body, etag: response.headers.get('etag') }
  }
  const hasUnknownFormat = typeof fields.fingerpost === 'number'
  if (hasUnknownFormat) throw new Error('it needs a later release of this client.')
  throw new Error(`the response was ${response.status}, and no definition.`)
}
