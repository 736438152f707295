// The deployed Worker. The runtime takes every export of this file for an entrypoint.
export { Publisher } from '../store/publisher.ts'
export { app as default } from './app.ts'
export { Navigation } from './rpc.ts'
