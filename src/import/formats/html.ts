import { getScheme } from '../../menu/links/url.ts'
import type { Context, Format } from '../context.ts'
import { toMenuName } from '../find/menus.ts'
import { entriesIn } from '../html/entries.ts'
import { hasLinks, linksIn } from '../html/parts.ts'
import { classOf } from '../html/text.ts'
import type { Parsed } from '../sources.ts'
import { type HtmlElement, outermost } from '../syntax/html.ts'
import { tableOf } from '../table/entries.ts'
import { menuFromTable } from '../table/menu.ts'

// A template's conditions may be access rules, and only its own engine can run them.
const TEMPLATE =
  /@(if|auth|can|foreach)\b|<%|<\?php|\{%|\{\{\s*(#|if|range)|\s(v-if|\*ngIf|ng-if|th:if|asp-\w+|runat)\s*=/i

const namesOf = (nav: HtmlElement): string => `${nav.attributes['aria-label']} ${nav.attributes.id} ${classOf(nav)}`
const ASIDE = /footer|crumb|pagina|pager|social|toc\b|contents|legal|skip|utility|secondary|language/i

/** How many pages it leads to, and then how many links it has. An account's menu has many that lead nowhere. */
function sizeOf(element: HtmlElement): number {
  const hrefs = linksIn(element).map(({ attributes: { href = '' } }) => href)
  return new Set(hrefs.filter((href) => !/^(#|javascript:|$)/.test(href))).size + hrefs.length / 1e6
}

const isNav = ({ name, attributes }: HtmlElement): boolean => name === 'nav' || attributes.role === 'navigation'

/** A page's navs, with a list that calls itself a menu if it is larger than any of them, as a side bar often is. */
function navsIn(page: HtmlElement): HtmlElement[] {
  const navs = outermost(page, isNav).filter(hasLinks)
  const isFragment = !outermost(page, ({ name }) => /^(html|body|title|main)$/.test(name)).length
  if (isFragment && !navs.length) return [page]
  const isNamed = (element: HtmlElement): boolean =>
    /^(div|ul|ol|table|aside|header)$/.test(element.name) &&
    /nav|menu/i.test(namesOf(element)) &&
    !outermost(element, isNav).some(hasLinks)
  const largest = navs.reduce((most, nav) => Math.max(most, sizeOf(nav)), 0)
  const isRival = (element: HtmlElement): boolean =>
    linksIn(element).length > 1 && (!navs.length || (sizeOf(element) > largest && !ASIDE.test(namesOf(element))))
  const found = outermost(page, (element) => isNav(element) || isNamed(element)).filter((element) =>
    isNav(element) ? hasLinks(element) : isRival(element),
  )
  return found.length ? found : outermost(page, ({ name }) => name === 'ul')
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
    if (settings.base || /^\s*[/#~]/.test(href) || getScheme(href)) return href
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
      const isAside = ASIDE.test(namesOf(nav)) || footers.some(({ start, end }) => start < nav.start && nav.start < end)
      const rank = isAside ? 2 : /(^|[\s_-])(main|primary|global)(?![a-z])|mainnav|mainmenu/i.test(namesOf(nav)) ? 0 : 1
      return entries.length ? { name, rank, size: sizeOf(nav), entries } : []
    })
    const [main] = navs.toSorted((one, other) => one.rank - other.rank || other.size - one.size)
    if (!main)
      return context.report.fail('not-a-menu', 'This page has no <nav> or list with links in it.', { file, line: 1 })
    const entries = navs.flatMap(({ name, entries: own }) => own.map((entry) => ({ ...entry, group: name })))
    return menuFromTable({ ...tableOf(entries, context), mainGroup: main.name }, context)
  },
}
