// The publisher's tables and its writer to KV, as one module that it loads when it starts.
export { KvWriter } from './kv-writer.ts'
export { Revisions } from './revisions.ts'
export { migrate } from './tables.ts'
export { Tokens } from './tokens.ts'
export { checkWholes } from './wholes.ts'
