// The publisher's tables and its writer to KV, as one module that it loads when it starts.

export { checkIncludes } from './check-includes.ts'
export { KvWriter } from './kv-writer.ts'
export { migrate } from './migrations.ts'
export { RevisionStore } from './revisions.ts'
export { TokenStore } from './tokens.ts'
