// For tests that run the docs' recipes for application servers.
import { expect, vi } from 'vitest'
import { link } from './menus.js'
import { BACKEND_TOKEN, freePort, recipes, start, startWorker } from './system.js'

const MENU = {
  items: [
    link('Tides & "currents" 潮', '/tides.aspx'),
    link('Wind', '/wind.aspx'),
    link('Bridge', '/bridge.aspx', { roles: ['pilot'] }),
  ],
}
export const env = { ...process.env, BACKEND_TOKEN }
export const currentTitles = (html) =>
  Array.from(html.matchAll(/aria-current="page"[^>]*>([^<]+)/g), ([, title]) => title)
export const recipesFor = (heading, { url }) =>
  recipes('includes.md', heading).map((code) => code.replace('https://nav.example.com', url))

export async function startWorkerWithMenu() {
  const worker = await startWorker()
  await worker.client.publish('main', MENU, {})
  return worker
}

/** Starts a server on a free port. Gives a function that reads a page, as a visitor with this one role or as nobody. */
export async function startServer(program, wordsFor, cwd) {
  const port = await freePort()
  const server = start(program, wordsFor(port), { cwd, env })
  const url = `http://127.0.0.1:${port}`
  await vi.waitFor(() => fetch(`${url}/ready.txt`).catch(() => expect.fail(server.output)), 60_000)
  const request = (page, role) => fetch(`${url}/${page}`, { headers: role ? { 'x-role': role } : {} })
  return Object.assign(async (...given) => (await request(...given)).text(), { url, request, server })
}
