import { type Context, Hono } from 'hono'
import { editorFileNames, script, styles } from '#assets'
import { build } from '#build'
import { FingerpostError, quote } from '../menu/error.ts'
import { matchesEtag } from './headers.ts'

const TYPES_BY_EXTENSION: Record<string, string> = {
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

/** The content is loaded only if the browser does not have the file already. */
async function sendFile(
  c: Context,
  name: string,
  loadContent: () => BodyInit | Promise<BodyInit>,
  extraHeaders: Record<string, string>,
): Promise<Response> {
  const extension = name.slice(name.lastIndexOf('.') + 1)
  const headers = {
    'content-type': TYPES_BY_EXTENSION[extension] ?? 'text/plain',
    etag: `"${build}"`,
    'x-content-type-options': 'nosniff',
    ...extraHeaders,
  }
  const isFresh = matchesEtag(c.req.header('if-none-match') ?? null, headers.etag)
  return isFresh ? new Response(null, { status: 304, headers }) : new Response(await loadContent(), { headers })
}

const sendJson = (c: Context, load: () => Promise<unknown>): Promise<Response> =>
  sendFile(c, '.json', async () => JSON.stringify(await load()), OPEN_TO_ALL)

/** A media query cannot read a custom property, so the width at which menus fold is written into the sheet. */
function applyBreakpoint(breakpoint: string | undefined): string {
  if (!breakpoint) return styles
  const [, size, unit = 'px'] = /^(\d{1,5}(?:\.\d{1,4})?)(px|r?em)?$/.exec(breakpoint) ?? []
  if (size) return styles.replace(/(?<=\(width\s*[<>]=?\s*)48em/g, size + unit)
  throw new FingerpostError(
    'bad-parameter',
    `The parameter "breakpoint" must be a width such as 60em or 900px, not ${quote(breakpoint)}.`,
  )
}

async function loadEditorFile(name: string): Promise<ReadableStream> {
  const { files } = await import('#editor-assets')
  const gzipped = new Blob([Uint8Array.fromBase64(files[name] ?? '')])
  return gzipped.stream().pipeThrough(new DecompressionStream('gzip'))
}

function sendEditorFile(c: Context, name: string): Promise<Response> {
  if (!editorFileNames.includes(name)) throw new FingerpostError('route-not-found', 'The editor has no such file.')
  return sendFile(c, name, () => loadEditorFile(name), {
    'cache-control': 'no-cache',
    'content-security-policy': name === 'preview.html' ? PREVIEW_POLICY : EDITOR_POLICY,
    'referrer-policy': 'no-referrer',
  })
}

/** The routes that depend on no menu. Their larger modules load on first use. */
export const staticRoutes = new Hono()
  .get('/fingerpost.css', (c) => {
    const css = applyBreakpoint(c.req.query('breakpoint'))
    return sendFile(c, '.css', () => css, OPEN_TO_ALL)
  })
  .get('/fingerpost.js', (c) => sendFile(c, '.js', () => script, OPEN_TO_ALL))
  .get('/schema.json', (c) =>
    sendJson(c, async () => (await import('../menu/schema/json-schema.ts')).buildMenuJsonSchema()),
  )
  .get('/import.schema.json', (c) =>
    sendJson(c, async () => (await import('../import/settings.ts')).importJsonSchema()),
  )
  .get('/openapi.json', (c) => sendJson(c, async () => (await import('./openapi/paths.ts')).describeApi()))
  .get('/admin', (c) => c.redirect('admin/', 308))
  .get('/admin/', (c) => sendEditorFile(c, 'index.html'))
  .get('/admin/assets/:file', (c) => sendEditorFile(c, c.req.param('file')))
