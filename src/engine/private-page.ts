/** A response's headers, as `fetch` has them. */
export interface PageHeaders {
  get(name: string): string | null
  set(name: string, value: string): unknown
  delete(name: string): unknown
}

/** Keeps a page that holds one visitor's menu out of every shared cache. */
export function makePrivate(headers: PageHeaders): void {
  const directives = (headers.get('cache-control') ?? '').split(',').map((directive) => directive.trim())
  const kept = directives.filter((directive) => directive && !/^(public|private|s-maxage)/i.test(directive))
  headers.set('cache-control', ['private', ...kept].join(', '))
  for (const name of ['cdn-cache-control', 'cloudflare-cdn-cache-control', 'surrogate-control']) headers.delete(name)
}
