// `check --links` requests each page that a menu links to, and reports those that are dead or redirected.
import { type Diagnostic, getErrorMessage, quote } from '../../menu/error.ts'
import type { Menu } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { printProgress } from '../output/terminal.ts'
import { type LinkedPage, listLinkedPages } from './linked-pages.ts'

const MAX_CONCURRENT_REQUESTS = 6
/** The site is taken to be down after this many requests have failed without a single response. */
const MAX_INITIAL_FAILURES = 12

interface PageFetchResult {
  status?: number
  location?: string | null
  /** Why there was no response. */
  networkError?: string
}

export interface LinkReport {
  errors: Diagnostic[]
  warnings: Diagnostic[]
}

export function parseOrigin(text: string): string {
  const isHttpUrl = /^https?:\/\//i.test(text) && URL.canParse(text)
  if (isHttpUrl) {
    const { href, origin } = new URL(text)
    if (href === `${origin}/`) return origin
  }
  throw new CliError(`--links must be an origin such as https://www.example.com, not ${quote(text)}.`)
}

async function fetchPage(url: string, timeoutMs: number): Promise<PageFetchResult> {
  try {
    // This is a GET because many apps handle HEAD wrongly. A redirect is not followed, as it may lead to another host.
    const response = await fetch(url, {
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
      headers: { 'user-agent': 'Fingerpost link check' },
    })
    await response.body?.cancel()
    return { status: response.status, location: response.headers.get('location') }
  } catch (error) {
    const isTimeout = error instanceof Error && error.name === 'TimeoutError'
    if (isTimeout) return { networkError: `no answer came in ${timeoutMs / 1000} s` }
    const cause = (error instanceof Error && error.cause) || error
    return { networkError: getErrorMessage(cause) }
  }
}

async function fetchPages(urls: Set<string>, origin: string, timeoutMs: number): Promise<Map<string, PageFetchResult>> {
  const results = new Map<string, PageFetchResult>()
  // The concurrent loops share one iterator, so each URL is fetched by only one of them.
  const queue = urls.values()
  let hasSiteResponded = false

  async function drainQueue(): Promise<void> {
    for (const url of queue) {
      const result = await fetchPage(url, timeoutMs)
      results.set(url, result)
      if (!result.networkError) hasSiteResponded = true
      printProgress(`Asked ${origin} for ${results.size} of ${urls.size} pages`, results.size === urls.size)
      if (!hasSiteResponded && results.size >= MAX_INITIAL_FAILURES) {
        throw new CliError(`${origin} cannot be reached: ${result.networkError}.`)
      }
    }
  }

  await Promise.all(Array.from({ length: MAX_CONCURRENT_REQUESTS }, drainQueue))
  return results
}

function createReport(pages: LinkedPage[], results: Map<string, PageFetchResult>, origin: string): LinkReport {
  const errors: Diagnostic[] = []
  const warnings: Diagnostic[] = []
  for (const { url, title, isRestricted } of pages) {
    const { status = 0, location, networkError } = results.get(url) ?? {}
    const subject = `${quote(title)} leads to ${url.slice(origin.length)}`
    const isRedirect = status >= 300 && status < 400
    const isDenied = status === 401 || status === 403
    const isRateLimited = status === 429

    if (networkError) {
      errors.push({ code: 'dead-link', message: `${subject}, but ${networkError}.` })
    } else if (isRedirect && location) {
      const hint = isRestricted ? ' That may be because it is for signed-in visitors.' : ''
      const message = `${subject}, which redirects (${status}) to ${quote(location)}.${hint}`
      warnings.push({ code: 'redirected-link', message })
    } else if (isRateLimited || (isDenied && !isRestricted)) {
      warnings.push({ code: 'refused-link', message: `${subject}, which turned the check away (${status}).` })
    } else if (status >= 400 && !isDenied) {
      errors.push({ code: 'dead-link', message: `${subject}, which answers ${status}.` })
    }
  }
  return { errors, warnings }
}

/** Returns a report for each menu, in the same order. A page that several menus link to is requested once. */
export async function checkLinks(menus: Menu[], origin: string, timeoutMs: number): Promise<LinkReport[]> {
  const pagesByMenu = menus.map((menu) => listLinkedPages(menu, origin))
  const urls = new Set(pagesByMenu.flat().map(({ url }) => url))
  const results = await fetchPages(urls, origin, timeoutMs)
  return pagesByMenu.map((pages) => createReport(pages, results, origin))
}
