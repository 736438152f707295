const latest: Record<string, unknown> = {}

/**
 * Keeps the latest of a kind of short-lived object alive. Large answers cause a full collection many
 * times a second, and when no object of a shape survives one, V8 discards all code optimised for it.
 */
export function keepShape(kind: 'output' | 'request', sample: unknown): void {
  latest[kind] = sample
}
