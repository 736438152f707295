// npm run bench -- [--quick] [--json] [part…]. docs/performance.md has the method.
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { cold } from './cold.js'
import { importing, peer } from './in-process.js'
import { soak, uploads } from './memory.js'
import { throughput } from './throughput.js'

const PARTS = { throughput, peer, cold, importing, soak, uploads }
const TARGETS = { floorRatio: 0.8, peerRatio: 20, scaleRatio: 0.9, coldRatio: 3, jsonRatio: 0.8, signedInRatio: 0.8 }

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, json: { type: 'boolean' } },
})
const effort = flags.quick ? { rounds: 5, milliseconds: 300 } : { rounds: 9, milliseconds: 600 }
const wanted = positionals.length ? positionals : Object.keys(PARTS).slice(0, flags.quick ? 4 : undefined)
if (!wanted.every((part) => part in PARTS)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`)

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`)
const results = {}
for (const part of wanted) {
  console.log()
  Object.assign(results, await PARTS[part](effort))
}
console.log()
for (const [key, target] of Object.entries(TARGETS)) {
  if (key in results)
    console.log(`${key} ${results[key]}: ${results[key] >= target ? 'meets' : 'MISSES'} its target of ${target}`)
}
if (flags.json) console.log(JSON.stringify(results))
