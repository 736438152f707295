import { schemeOf } from '../../menu/links/url.ts'
import type { Context, Format } from '../context.ts'
import { toMenuName } from '../find/menus.ts'
import { entriesIn, hasLinks } from '../html/entries.ts'
import { classOf } from '../html/text.ts'
import type { Parsed } from '../sources.ts'
import { type HtmlElement, outermost } from '../syntax/html.ts'
import { type Entry, tableOf } from '../table/entries.ts'
import { menuFromTable } from '../table/menu.ts'

// A template's conditions may be access rules, and only its own engine can run them.
const TEMPLATE =
  /@(if|auth|can|foreach)\b|<%|<\?php|\{%|\{\{\s*(#|if|range)|\s(v-if|\*ngIf|ng-if|th:if|asp-\w+|runat)\s*=/i

const namesOf = (nav: HtmlElement): string => `${nav.attributes['aria-label']} ${nav.attributes.id} ${classOf(nav)}`
const countOf = (entries: Entry[] = []): number =>
  entries.reduce((count, { children }) => count + 1 + countOf(children), 0)

function navsIn(page: HtmlElement): HtmlElement[] {
  const navs = outermost(page, ({ name, attributes }) => name === 'nav' || attributes.role === 'navigation')
  if (navs.some(hasLinks)) return navs
  if (!outermost(page, ({ name }) => /^(html|body|title|main)$/.test(name)).length) return [page]
  const named = outermost(
    page,
    (element) => /^(div|ul|ol|aside|header)$/.test(element.name) && /nav|menu/i.test(namesOf(element)),
  )
  return named.some((element) => outermost(element, ({ name }) => name === 'li').length)
    ? named
    : outermost(page, ({ name }) => name === 'ul')
}

/** Relative links start at the page's own address, if the page says what that is. */
function resolverFor(
  { text, file }: Parsed,
  page: HtmlElement,
  { settings, report }: Context,
): (href: string) => string {
  const hrefOf = (test: (element: HtmlElement) => boolean): string | undefined =>
    outermost(page, test)[0]?.attributes.href
  const address =
    hrefOf(({ name }) => name === 'base') ??
    /<!-- saved from url=\(\d+\)(\S+)/.exec(text)?.[1] ??
    hrefOf(({ name, attributes }) => name === 'link' && attributes.rel === 'canonical')
  return (href) => {
    if (settings.base || /^\s*[/#~]/.test(href) || schemeOf(href)) return href
    const url = address && URL.parse(href, URL.parse(address, 'https://page.invalid')?.href)
    if (url) return url.pathname + url.search + url.hash
    const message =
      'The links are relative, and the page does not give its address. They start at "/", or at "base" in import.json.'
    report.warnOnce('relative-links', message, { file, line: 1 })
    return href
  }
}

export const htmlPage: Format = {
  name: 'HTML',
  read(parsed, context) {
    const { html, text, file } = parsed
    if (!html) return undefined
    const resolve = resolverFor(parsed, html, context)
    const footers = outermost(html, ({ name }) => name === 'footer')
    const taken = new Set<string>()
    const navs = navsIn(html).flatMap((nav, at) => {
      if (TEMPLATE.test(text.slice(nav.start, nav.end))) {
        const message = 'This is a template, whose conditions cannot be read. Save the page that it draws.'
        context.report.fail('template', message, { file, line: nav.line })
      }
      const entries = entriesIn(nav, resolve, context)
      const wanted = toMenuName(nav.attributes['aria-label'] ?? nav.attributes.id ?? `nav-${at + 1}`).replace(
        /^-|-$/g,
        '',
      )
      const name = wanted && !taken.has(wanted) ? wanted : `${wanted || 'nav'}-${at + 1}`
      taken.add(name)
      const isAside =
        /footer|crumb|pagina|pager|social|toc\b|contents|legal|skip|utility|secondary|language/i.test(namesOf(nav)) ||
        footers.some(({ start, end }) => start < nav.start && nav.start < end)
      const rank = isAside ? 2 : /(^|[\s_-])(main|primary|global)(?![a-z])|mainnav|mainmenu/i.test(namesOf(nav)) ? 0 : 1
      return entries.length ? { name, rank, size: countOf(entries), entries } : []
    })
    const [main] = navs.toSorted((one, other) => one.rank - other.rank || other.size - one.size)
    if (!main)
      return context.report.fail('not-a-menu', 'This page has no <nav> or list with links in it.', { file, line: 1 })
    const entries = navs.flatMap(({ name, entries: own }) => own.map((entry) => ({ ...entry, group: name })))
    return menuFromTable({ ...tableOf(entries, context), mainGroup: main.name }, context)
  },
}
