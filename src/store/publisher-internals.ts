// Everything that only the publisher needs, as one module that it imports when it starts.

export { checkIncludes } from './check-includes.ts'
export { KvWriter } from './kv-writer.ts'
export { migrate } from './migrations.ts'
export { RevisionStore } from './revisions.ts'
export { TokenStore } from './tokens.ts'
