import { findLocaleRoot } from '../menu/links/roots.ts'
import { isRootRelative } from '../menu/links/url.ts'
import { normalizeLocale } from '../menu/locale.ts'
import { analyzeMenu } from '../menu/menu-info.ts'
import { forEachItem, type Menu, mapText } from '../menu/model.ts'
import type { BasicContext } from './context.ts'
import { resolveLink } from './links.ts'

/** Links are kept without their root, so a `base` that the roots start with comes off them again. */
function takeOffBase(menu: Menu, base: string): void {
  const isUnder = (url: string): boolean =>
    url.toLowerCase().startsWith(base.toLowerCase()) && /^([/?#]|$)/.test(url.slice(base.length))
  const strip = (url: string): string => (isUnder(url) ? url.slice(base.length).replace(/^\/?/, '/') : url)
  if (!Object.values(menu.localeRoots ?? {}).some(isUnder)) return
  forEachItem(menu, (item) => {
    const urls = Object.values(typeof item.url === 'object' ? item.url : [item.url ?? ''])
    if (!urls.some(isUnder) && urls.some(isRootRelative)) item.localeRoot ??= false
    item.url &&= mapText(item.url, strip)
    item.aliases &&= item.aliases.map(strip)
    item.covers &&= item.covers.map(strip)
  })
}

/** Puts each locale after the `base`, and checks that the roots can tell the locales apart. */
export function settleRoots(menu: Menu, { settings, report, definition }: BasicContext): void {
  const base = String(resolveLink('~/', settings.base)).replace(/\/$/, '')
  if (menu.localePrefix && !menu.localeRoots && base) {
    menu.localeRoots = Object.fromEntries(analyzeMenu(menu).locales.map((locale) => [locale, `${base}/${locale}`]))
    menu.localePrefix = undefined
  }
  if (!menu.localeRoots) return
  menu.localeRoots = Object.fromEntries(
    Object.entries(menu.localeRoots).map(([tag, root]) => [normalizeLocale(tag), root]),
  )
  if (base) takeOffBase(menu, base)
  const place = { file: definition.path, pointer: '/localeRoots' }
  const { site, locales } = analyzeMenu(menu)
  const taken = new Map<string, string>()
  for (const { locale, host, keys } of site.roots) {
    const other = taken.get(`${host || site.host}/${keys}`)
    if (other) report.error('invalid-value', `The locales ${other} and ${locale} have the same root.`, place)
    taken.set(`${host || site.host}/${keys}`, locale)
  }
  const rootless = locales.filter((locale) => !findLocaleRoot(site, locale))
  if (rootless.length)
    report.warn(
      'no-root',
      `"localeRoots" has no root for ${rootless.join(', ')}, so such links use another locale's.`,
      place,
    )
  if (!menu.origin && new Set(site.roots.map(({ host }) => host === '')).size > 1) {
    report.warn(
      'no-origin',
      'Some roots have a host and some do not. Set "origin", or no link can lead back from that host.',
      place,
    )
  }
}
