const MAX_PARTS = 16

/** A fragment that an element wants. */
export interface Wanted {
  /** Fingerpost's URL, or a file's there. */
  base: string
  credentials: RequestCredentials
  page: string
  menu: string
  query: string
  /** Gets nothing where the fragment has failed. */
  receive(html: string | undefined): void
}

async function fetchTogether(batch: Wanted[]): Promise<(string | undefined)[]> {
  const [{ base, credentials, page, menu, query }] = batch as [Wanted]
  const isAlone = batch.length === 1
  const url = new URL(isAlone ? `menus/${menu}.html?${query}` : 'menus/', base)
  if (!url.searchParams.has('path')) url.searchParams.set('path', page)
  if (!isAlone)
    for (const [at, part] of batch.entries()) url.searchParams.set(`part.${at}`, `${part.menu}?${part.query}`)
  const response = await fetch(url, { credentials })
  if (!response.ok) return []
  const fragments: Record<number, string> = isAlone ? [await response.text()] : await response.json()
  return batch.map((_, at) => (fragments[at]?.startsWith('<!-- fingerpost ') ? undefined : fragments[at]))
}

/** Makes one request for all that go to the same place in the same way. */
export async function fetchFragments(wanted: Wanted[]): Promise<void> {
  const batches: Wanted[][] = []
  for (const one of wanted) {
    const batch = batches.find(
      ([first], at) =>
        first?.base === one.base && first.credentials === one.credentials && !batches[at]?.[MAX_PARTS - 1],
    )
    if (batch) batch.push(one)
    else batches.push([one])
  }
  await Promise.all(
    batches.map(async (batch) => {
      const fragments = await fetchTogether(batch).catch(() => [])
      for (const [at, { receive }] of batch.entries()) receive(fragments[at])
    }),
  )
}
