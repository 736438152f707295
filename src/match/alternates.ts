import { fallbackOrder } from '../menu/locale.ts'
import { decode, encode, isDotSegment, isPageUrl, segmentsOf } from '../menu/url.ts'
import type { Marks } from './marks.ts'
import { withLocalePrefix } from './page.ts'
import { parsePattern } from './pattern.ts'
import { localUrl } from './tree.ts'

/** The active item's link in a locale, when that item is the page itself. */
export function activeUrlIn(locale: string, marks: Marks): string | undefined {
  const { match, tree } = marks
  if (!match || match.kind === 'section') return undefined
  const url = localUrl(match.item.source, tree.facts, fallbackOrder(locale, tree.facts.locales))
  if (!url || !isPageUrl(url)) return undefined
  const pattern = parsePattern(url)
  return pattern ? marks.fill(match.item, pattern) : url
}

/** This page in a locale, whether or not the menu has it. */
export function pageUrlIn(locale: string, marks: Marks): string {
  const known = activeUrlIn(locale, marks)
  if (known) return known
  // Encoded afresh, so that no spelling of a path can turn the link into one to another host.
  const path = `/${segmentsOf(marks.page?.path ?? '')
    .map((segment) => encode(decode(segment)))
    .filter((segment) => !isDotSegment(segment))
    .join('/')}`
  const { prefixes } = marks.tree.facts
  return prefixes.length ? withLocalePrefix(path, locale, prefixes) : path
}

/** A link as search engines want it: absolute where an origin is known, encoded, and without a fragment. */
export function absoluteUrl(url: string, origin: string | undefined): string {
  try {
    const absolute = new URL(url, origin || undefined)
    absolute.hash = ''
    return absolute.href
  } catch {
    return url
  }
}
