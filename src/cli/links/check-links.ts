// `check --links`: asks a site for the pages that a menu names.
import { PreparedMenu } from '../../engine/prepared-menu.ts'
import { getItemUrlInLocale } from '../../match/alternates.ts'
import { MarkedTree } from '../../match/marked-tree.ts'
import type { TreeItem } from '../../match/tree.ts'
import { ANONYMOUS } from '../../menu/access/visitor.ts'
import { type Diagnostic, getErrorMessage, quote } from '../../menu/error.ts'
import { getHost, splitUrl } from '../../menu/links/url.ts'
import { getItemName, type Item, type Menu } from '../../menu/model.ts'
import { CliError } from '../error.ts'
import { showProgress } from '../output/terminal.ts'

const AT_ONCE = 6
/** Of failures to connect, before any answer. */
const MAX_SILENCES = 12

interface Outcome {
  status?: number
  location?: string | null
  failure?: string
}

interface Page {
  url: string
  title: string
  /** A visitor who has not signed in may well be turned away. */
  isGuarded: boolean
}

export function checkedOrigin(written: string): string {
  const url = /^https?:\/\//i.test(written) && URL.canParse(written) ? new URL(written) : undefined
  if (url && url.href === `${url.origin}/`) return url.origin
  throw new CliError(`--links must be an origin such as https://www.example.com, not ${quote(written)}.`)
}

/** Every page on the menu's own host or the given one, whoever may see it and whenever, as a URL at the given origin. */
function pagesOf(menu: Menu, origin: string): Page[] {
  const guarded = new Set<string | undefined>()
  const open = (
    { roles, exceptRoles: _except, access, showFrom, showUntil, ...item }: Item,
    isBelowGuard = false,
  ): Item => {
    const isGuarded = isBelowGuard || Boolean(roles) || access === 'signed-in'
    if (isGuarded) guarded.add(item.id)
    const isOver = Date.parse(showUntil ?? '') < Date.now() || Date.parse(showFrom ?? '') > Date.now()
    return {
      ...item,
      enabled: isOver ? false : item.enabled,
      items: item.items?.map((child) => open(child, isGuarded)),
    }
  }
  const prepared = new PreparedMenu(
    { ...menu, home: menu.home && open(menu.home), items: menu.items.map((item) => open(item)) },
    '',
  )
  const { tree } = prepared.findTree(prepared.info.locales[0] ?? '', ANONYMOUS, true)
  const blank = new MarkedTree(tree)
  const pageOf = (item: TreeItem, locale: string): Page | [] => {
    const { origin: written, path, query } = splitUrl(getItemUrlInLocale(locale, item, blank) ?? '#')
    if ((!written && !path) || !['', tree.info.site.host, getHost(origin)].includes(getHost(written))) return []
    return {
      url: new URL(`${origin}${path}${query}`).href,
      title: getItemName(item.source, locale),
      isGuarded: guarded.has(item.source.id),
    }
  }
  const pages = tree.allItems.flatMap((item) => tree.locales.flatMap((locale) => pageOf(item, locale)))
  return [...new Map(pages.reverse().map((page) => [page.url, page])).values()].reverse()
}

async function ask(url: string, timeout: number): Promise<Outcome> {
  try {
    // Not HEAD, which many apps answer wrongly. No redirect is followed, since it may lead to another host.
    const response = await fetch(url, {
      redirect: 'manual',
      signal: AbortSignal.timeout(timeout),
      headers: { 'user-agent': 'Fingerpost link check' },
    })
    await response.body?.cancel()
    return { status: response.status, location: response.headers.get('location') }
  } catch (error) {
    const isLate = error instanceof Error && error.name === 'TimeoutError'
    return {
      failure: isLate
        ? `no answer came in ${timeout / 1000} s`
        : getErrorMessage((error instanceof Error && error.cause) || error),
    }
  }
}

/** The dead links of each menu as errors, and the redirected ones as warnings. */
export async function checkLinks(
  menus: Menu[],
  origin: string,
  timeout: number,
): Promise<Record<'errors' | 'warnings', Diagnostic[]>[]> {
  const pages = menus.map((menu) => pagesOf(menu, origin))
  const urls = new Set(pages.flat().map(({ url }) => url))
  const outcomes = new Map<string, Outcome>()
  const queue = urls.values()
  let hasAnswered = false
  const work = async (): Promise<void> => {
    for (const url of queue) {
      const outcome = await ask(url, timeout)
      outcomes.set(url, outcome)
      hasAnswered ||= !outcome.failure
      showProgress(`Asked ${origin} for ${outcomes.size} of ${urls.size} pages`, outcomes.size === urls.size)
      if (!hasAnswered && outcomes.size >= MAX_SILENCES)
        throw new CliError(`${origin} cannot be reached: ${outcome.failure}.`)
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work))
  return pages.map((own) => {
    const found: Record<'errors' | 'warnings', Diagnostic[]> = { errors: [], warnings: [] }
    for (const { url, title, isGuarded } of own) {
      const { status = 0, location, failure } = outcomes.get(url) ?? {}
      const start = `${quote(title)} leads to ${url.slice(origin.length)}`
      const isTurnedAway = status === 401 || status === 403
      if (failure) found.errors.push({ code: 'dead-link', message: `${start}, but ${failure}.` })
      else if (location && status >= 300 && status < 400) {
        const cause = isGuarded ? ' That may be because it is for signed-in visitors.' : ''
        found.warnings.push({
          code: 'redirected-link',
          message: `${start}, which redirects (${status}) to ${quote(location)}.${cause}`,
        })
      } else if (status === 429 || (isTurnedAway && !isGuarded)) {
        found.warnings.push({ code: 'refused-link', message: `${start}, which turned the check away (${status}).` })
      } else if (status >= 400 && !isTurnedAway)
        found.errors.push({ code: 'dead-link', message: `${start}, which answers ${status}.` })
    }
    return found
  })
}
