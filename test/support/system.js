// For tests that run real programs on loopback.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { SignJWT } from 'jose'
import { Miniflare } from 'miniflare'
import { afterAll, expect, vi } from 'vitest'
import { runtimeOptions } from '../../src/cli/runtime.ts'
import { AdminClient } from '../../src/client/admin-client.ts'

export const ROOT = resolve(import.meta.dirname, '../..')
export const CLI = join(ROOT, 'dist/cli.js')
export const TOKEN = 'the-admin-token'
export const BACKEND_TOKEN = 'the-backend-token'
const JWT_SECRET = 'thirty-two bytes of shared secret'

const cleanUps = []
afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp()
})

export const atEnd = (cleanUp) => cleanUps.push(cleanUp)

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content))
  }
}

export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'fingerpost-'))
  atEnd(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  writeFiles(folder, files)
  return folder
}

export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const close = () => new Promise((done) => server.close(done).closeAllConnections())
  atEnd(close)
  return { port: server.address().port, url: `http://127.0.0.1:${server.address().port}`, close }
}

/** A handler that passes requests on, and passes back nothing but the status and the body. */
export const relay = (url) => async (request, response) => {
  const { method, headers } = request
  const body = method === 'GET' ? undefined : Buffer.concat(await request.toArray())
  const upstream = await fetch(url + request.url, { method, headers, body })
  response.writeHead(upstream.status).end(await upstream.text())
}

/** A relay that counts its requests. Its `fault`, while set, handles requests in place of the Worker. */
export async function faultyRelay(url) {
  const state = { requests: 0, fault: undefined }
  const server = await listen((request, response) => {
    state.requests++
    ;(state.fault ?? relay(url))(request, response)
  })
  return Object.assign(state, server)
}

export async function freePort() {
  const { port, close } = await listen()
  await close()
  return port
}

/** Starts a program in a process group of its own, so that it can be ended with its children. */
export function start(program, words, options = {}) {
  const child = spawn(program, words, { detached: true, ...options })
  const ended = once(child, 'exit')
  const running = { child, output: '' }
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      running.output += text
    })
  }
  running.kill = async (signal = 'SIGKILL') => {
    try {
      process.kill(-child.pid, signal)
    } catch {
      // It has ended already.
    }
    await ended
  }
  atEnd(() => running.kill())
  return running
}

export const run = (program, words, options) =>
  new Promise((done) =>
    execFile(program, words, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    ),
  )

export const fingerpost = (cwd, ...words) =>
  run(process.execPath, [CLI, ...words], { cwd, env: { ...process.env, ADMIN_TOKEN: TOKEN } })

export async function serve(
  cwd,
  words = [],
  { command = [process.execPath, CLI], env = { ...process.env, ADMIN_TOKEN: TOKEN } } = {},
) {
  const port = await freePort()
  const server = start(command[0], [...command.slice(1), 'serve', ...words, '--port', String(port)], { cwd, env })
  await vi.waitFor(() => expect(server.output).toContain('Watching'), 80_000)
  return Object.assign(server, connect(`http://127.0.0.1:${port}`))
}

const connect = (url) => ({
  url,
  client: new AdminClient(url, TOKEN),
  json: async (path, headers) => (await fetch(`${url}/menus/${path}`, { headers })).json(),
})

/** The production bundle on workerd. `adjust` may add to Miniflare's options. */
export async function startWorker(settings = {}, { script = 'worker.js', adjust = (options) => options } = {}) {
  const options = runtimeOptions({
    script: join(ROOT, 'dist', script),
    settings: { ADMIN_TOKEN: TOKEN, BACKEND_TOKEN, JWT_SECRET, JWT_COOKIE: 'session', ...settings },
  })
  const miniflare = new Miniflare({ ...adjust(options), handleStructuredLogs() {} })
  // A test may have ended it already.
  atEnd(() => miniflare.dispose().catch(() => {}))
  const { origin, port } = await miniflare.ready
  return { ...connect(origin), port, miniflare }
}

export const tokenFor = (...roles) => tokenWith({ roles })

export const tokenWith = (claims) =>
  new SignJWT(claims)
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('1h')
    .sign(new TextEncoder().encode(JWT_SECRET))

/** The code blocks under one heading of a page in docs/. */
export function recipes(page, heading) {
  const section = readFileSync(join(ROOT, 'docs', page), 'utf8')
    .split(/^## /m)
    .find((text) => text.startsWith(`${heading}\n`))
  return Array.from(section.matchAll(/^```\w+\n(.*?)^```/gms), ([, code]) => code)
}
