// Everything that only the publisher needs, as one module that it imports when it starts.

export { KvWriter } from './kv-writer.ts'
export { MenuChanges } from './menu-changes.ts'
export { listMenus } from './menu-list.ts'
export { migrate } from './migrations.ts'
export { RevisionStore } from './revisions.ts'
export { TokenStore } from './tokens.ts'
