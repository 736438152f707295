// npm run bench -- [--quick] [--json] [part…]. docs/performance.md has the method.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'

const PARTS = {
  throughput: './throughput.js',
  peer: './in-process.js',
  cold: './cold.js',
  importing: './in-process.js',
  soak: './memory.js',
  uploads: './memory.js',
}
const AT_LEAST = {
  floorRatio: 0.9,
  smallFloorRatio: 0.9,
  unseenRatio: 0.72,
  personalRatio: 0.7,
  pageRatio: 2.5,
  peerRatio: 20,
  scaleRatio: 0.9,
  coldRatio: 3,
  jsonRatio: 0.8,
  signedInRatio: 0.8,
}
const AT_MOST = {
  readPathBytes: 100_000,
  firstAnswerCpuMs: 10,
  firstPublishCpuMs: 20,
  startUpCpuMs: 20,
  soakHeapMb: 64,
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, json: { type: 'boolean' } },
})
// Many short rounds, because a shared machine's speed drifts within a second.
const effort = { rounds: flags.quick ? 9 : 31, milliseconds: 200 }
const wanted = positionals.length ? positionals : Object.keys(PARTS).slice(0, flags.quick ? 4 : undefined)
if (!wanted.every((part) => part in PARTS)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`)

/** Each part has a process to itself, so that one part's heap does not slow another's collections. */
async function runAlone(part) {
  const child = fork(new URL('part.js', import.meta.url), [PARTS[part], part, JSON.stringify(effort)])
  child.on('exit', (code) => code && process.exit(code))
  const [figures] = await once(child, 'message')
  return figures
}

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}. Medians, with the middle half's range.`,
)
const results = {}
for (const part of wanted) {
  console.log()
  Object.assign(results, await runAlone(part))
}
console.log()
for (const [key, target] of Object.entries({ ...AT_LEAST, ...AT_MOST })) {
  const isMet = key in AT_LEAST ? results[key] >= target : results[key] <= target
  if (key in results) console.log(`${key} ${results[key]}: ${isMet ? 'meets' : 'MISSES'} its target of ${target}`)
}
if (flags.json) console.log(JSON.stringify(results))
