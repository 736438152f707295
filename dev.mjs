// `npm run dev`: serves like `npm start`, and rebuilds and restarts whenever a file in src/ is saved.
// Its arguments go to `fingerpost serve`, as in `npm run dev -- docs/boatyard --port 9000`.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, watch } from 'node:fs'
import { SourceMap } from 'node:module'
import { join, relative } from 'node:path'
import { createInterface } from 'node:readline'

const SOURCE_FOLDER = join(import.meta.dirname, 'src')
const BUILD_FOLDER = join(import.meta.dirname, '.fingerpost/dev')
/** Editors often write a file several times for one save. */
const DEBOUNCE_MS = 100
const BUNDLE_LOCATION = /(?:file:\/\/[^\s()"]*\/)?((?:chunks\/\w+|serve-worker)\.js):(\d+):(\d+)/g

/** workerd does not apply source maps, so this turns a place in its stack traces into the place in src/. */
function toSourceLocation(location, file, line, column) {
  const encoded = readFileSync(join(BUILD_FOLDER, file), 'utf8').split('base64,').at(-1)
  const origin = new SourceMap(JSON.parse(Buffer.from(encoded, 'base64'))).findOrigin(Number(line), Number(column))
  if (!origin.fileName) return location
  const path = relative(process.cwd(), join(BUILD_FOLDER, file, '..', origin.fileName))
  return `${path}:${origin.lineNumber}:${origin.columnNumber}`
}

function startServer() {
  const command = ['--enable-source-maps', join(BUILD_FOLDER, 'cli.js'), 'serve', ...process.argv.slice(2)]
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'inherit', 'pipe'] })
  createInterface({ input: child.stderr }).on('line', (line) =>
    console.error(line.replace(BUNDLE_LOCATION, toSourceLocation)),
  )
  const closed = once(child, 'close')
  return {
    stop() {
      child.kill()
      return closed
    },
  }
}

let server
let watchers = []
let timer
let queue = Promise.resolve()

function scheduleRebuild() {
  clearTimeout(timer)
  timer = setTimeout(() => {
    queue = queue.then(rebuildAndRestart)
  }, DEBOUNCE_MS)
}

/** On Linux a recursive watcher loses a file once an editor has replaced it, so each folder is watched by itself. */
function watchSource() {
  for (const watcher of watchers) watcher.close()
  const folders = readdirSync(SOURCE_FOLDER, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => join(entry.parentPath, entry.name))
  watchers = [SOURCE_FOLDER, ...folders].map((folder) => watch(folder, scheduleRebuild))
}

async function rebuildAndRestart() {
  console.log('Building…')
  watchSource()
  await server?.stop()
  const build = spawn(process.execPath, [join(import.meta.dirname, 'build.mjs'), '--dev'], { stdio: 'inherit' })
  const [exitCode] = await once(build, 'exit')
  if (exitCode === 0) server = startServer()
  else console.error('The build failed. Save a file in src/ to try again.')
}

scheduleRebuild()

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, async () => {
    await server?.stop()
    process.exit()
  })
}
