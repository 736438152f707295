// What the publisher keeps in SQLite, as one module that it loads when it starts.
export { Revisions } from './revisions.ts'
export { migrate } from './tables.ts'
export { Tokens } from './tokens.ts'
export { checkWholes } from './wholes.ts'
