import { type Context, Hono } from 'hono'
import { script, styles } from '#assets'
import { build } from '#build'
import { FingerpostError, quote } from '../menu/error.ts'
import { matchesTag } from './headers.ts'

const TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  css: 'text/css; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  json: 'application/json',
  svg: 'image/svg+xml',
  woff2: 'font/woff2',
}

const OPEN_TO_ALL = {
  'access-control-allow-origin': '*',
  'cache-control': 'public, max-age=300, stale-while-revalidate=86400',
}
const SHARED_POLICY =
  "default-src 'none'; script-src 'self'; img-src 'self' data:; font-src 'self'; base-uri 'none'; form-action 'none'"
const EDITOR_POLICY = `${SHARED_POLICY}; style-src 'self'; connect-src 'self'; frame-src 'self'; frame-ancestors 'none'; require-trusted-types-for 'script'`
// Fragments carry their custom properties in style attributes, so the preview has a frame of its own.
const PREVIEW_POLICY = `${SHARED_POLICY}; style-src 'self'; style-src-attr 'unsafe-inline'; frame-ancestors 'self'`

function sendFile(c: Context, name: string, content: BodyInit, extra: Record<string, string>): Response {
  const extension = name.slice(name.lastIndexOf('.') + 1)
  const headers = {
    'content-type': TYPES[extension] ?? 'text/plain',
    etag: `"${build}"`,
    'x-content-type-options': 'nosniff',
    ...extra,
  }
  if (matchesTag(c.req.header('if-none-match') ?? null, headers.etag))
    return new Response(null, { status: 304, headers })
  return new Response(content, {
    headers,
  })
}

const sendJson = (c: Context, value: unknown): Response => sendFile(c, '.json', JSON.stringify(value), OPEN_TO_ALL)

/** A media query cannot read a custom property, so the width at which menus fold is written into the sheet. */
function stylesFor(breakpoint: string | undefined): string {
  if (!breakpoint) return styles
  const [, size, unit = 'px'] = /^(\d{1,5}(?:\.\d{1,4})?)(px|r?em)?$/.exec(breakpoint) ?? []
  if (size) return styles.replace(/(?<=\(width\s*[<>]=?\s*)48em/g, size + unit)
  throw new FingerpostError(
    'bad-parameter',
    `The parameter "breakpoint" must be a width such as 60em or 900px, not ${quote(breakpoint)}.`,
  )
}

async function sendEditorFile(c: Context, name: string): Promise<Response> {
  const { files } = await import('#editor-assets')
  const content = Object.hasOwn(files, name) ? files[name] : undefined
  if (content === undefined) throw new FingerpostError('route-not-found', 'The editor has no such file.')
  const policy = name === 'preview.html' ? PREVIEW_POLICY : EDITOR_POLICY
  const zipped = new Blob([Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0))]).stream()
  return sendFile(c, name, zipped.pipeThrough(new DecompressionStream('gzip')), {
    'cache-control': 'no-cache',
    'content-security-policy': policy,
    'referrer-policy': 'no-referrer',
  })
}

/** What does not depend on any menu. The heavy parts load on first use, away from the read path. */
export const staticRoutes = new Hono()
  .get('/fingerpost.css', (c) => sendFile(c, '.css', stylesFor(c.req.query('breakpoint')), OPEN_TO_ALL))
  .get('/fingerpost.js', (c) => sendFile(c, '.js', script, OPEN_TO_ALL))
  .get('/schema.json', async (c) => sendJson(c, (await import('../menu/schema/json-schema.ts')).buildMenuJsonSchema()))
  .get('/import.schema.json', async (c) => sendJson(c, (await import('../import/settings.ts')).importJsonSchema()))
  .get('/openapi.json', async (c) => sendJson(c, (await import('./openapi/paths.ts')).describeApi()))
  .get('/admin', (c) => c.redirect('admin/', 308))
  .get('/admin/', (c) => sendEditorFile(c, 'index.html'))
  .get('/admin/assets/:file', (c) => sendEditorFile(c, c.req.param('file')))
