// Fetches the HTML fragments that <fingerpost-menu> elements need, in as few HTTP requests as possible.

/** The most fragments that the Worker's parts route returns for one request. */
const MAX_PARTS = 16

/** The parts route returns a comment that starts like this in place of a fragment that failed. */
const ERROR_COMMENT_START = '<!-- fingerpost '

/** One element's request for a fragment. */
export interface FragmentRequest {
  /** The URL that the `menus/` route is relative to: Fingerpost's own, or that of its script. */
  baseUrl: string
  credentials: RequestCredentials
  pageUrl: string
  menu: string
  query: string
  /** Receives the fragment, or `undefined` if it could not be loaded. */
  onResponse(html: string | undefined): void
}

/** Requests that one HTTP request can serve. There is always at least one. */
type FragmentBatch = [FragmentRequest, ...FragmentRequest[]]

async function fetchOne({ baseUrl, credentials, pageUrl, menu, query }: FragmentRequest): Promise<string[]> {
  const url = new URL(`menus/${menu}.html?${query}`, baseUrl)
  if (!url.searchParams.has('path')) url.searchParams.set('path', pageUrl)
  const response = await fetch(url, { credentials })
  return response.ok ? [await response.text()] : []
}

/** Uses the parts route. Each part is named by its index in the batch. */
async function fetchParts(batch: FragmentBatch): Promise<Record<number, string>> {
  const { baseUrl, credentials, pageUrl } = batch[0]
  const url = new URL('menus/', baseUrl)
  url.searchParams.set('path', pageUrl)
  for (const [index, { menu, query }] of batch.entries()) url.searchParams.set(`part.${index}`, `${menu}?${query}`)
  const response = await fetch(url, { credentials })
  return response.ok ? response.json() : []
}

/** Returns a fragment for each request, or `undefined` for one that failed. */
async function fetchBatch(batch: FragmentBatch): Promise<(string | undefined)[]> {
  const fragments = batch.length === 1 ? await fetchOne(batch[0]) : await fetchParts(batch)
  return batch.map((_request, index) => {
    const html = fragments[index]
    return html?.startsWith(ERROR_COMMENT_START) ? undefined : html
  })
}

function canJoinBatch(request: FragmentRequest, batch: FragmentBatch): boolean {
  const { baseUrl, credentials } = batch[0]
  return batch.length < MAX_PARTS && request.baseUrl === baseUrl && request.credentials === credentials
}

function groupIntoBatches(requests: FragmentRequest[]): FragmentBatch[] {
  const batches: FragmentBatch[] = []
  for (const request of requests) {
    const batch = batches.find((candidate) => canJoinBatch(request, candidate))
    if (batch) batch.push(request)
    else batches.push([request])
  }
  return batches
}

async function loadBatch(batch: FragmentBatch): Promise<void> {
  const fragments = await fetchBatch(batch).catch(() => [])
  for (const [index, request] of batch.entries()) request.onResponse(fragments[index])
}

/** Loads fragments and calls each request's `onResponse`. Requests with the same server and credentials are batched. */
export async function loadFragments(requests: FragmentRequest[]): Promise<void> {
  await Promise.all(groupIntoBatches(requests).map(loadBatch))
}
