import { type Image, type Item, type Menu, mapText } from '../model.ts'
import { splitUrl } from './url.ts'

/** Maps an origin in a menu to the one that a deployment uses. Both are spelt as `URL.origin` spells them. */
export type LinkOrigins = Record<string, string>

const ORIGIN_WITH_DEFAULT_PORT = /^(https:.*):443$|^(http:.*):80$/

function normalizeOrigin(origin: string): string {
  const withScheme = origin.toLowerCase().replace(/^\/\//, 'https://')
  return withScheme.replace(ORIGIN_WITH_DEFAULT_PORT, '$1$2')
}

/** Returns a copy of a menu whose URLs point to another deployment's hosts. */
export function replaceOrigins(menu: Menu, origins: LinkOrigins): Menu {
  const rewriteUrl = (url: string): string => {
    const { origin } = splitUrl(url)
    if (!origin) return url
    const normalized = normalizeOrigin(origin)
    return Object.hasOwn(origins, normalized) ? origins[normalized] + url.slice(origin.length) : url
  }

  const rewriteImage = (image: Image): Image => {
    const copy = { ...image, src: rewriteUrl(image.src) }
    if (image.active) copy.active = rewriteUrl(image.active)
    if (image.hover) copy.hover = rewriteUrl(image.hover)
    return copy
  }

  const rewriteItem = (item: Item): Item => ({
    ...item,
    url: item.url && mapText(item.url, rewriteUrl),
    aliases: item.aliases?.map(rewriteUrl),
    covers: item.covers?.map(rewriteUrl),
    canonical: item.canonical && rewriteUrl(item.canonical),
    icon: item.icon && rewriteUrl(item.icon),
    image: item.image && rewriteImage(item.image),
    items: item.items?.map(rewriteItem),
  })

  return {
    ...menu,
    origin: menu.origin && rewriteUrl(menu.origin),
    localeRoots: menu.localeRoots && (mapText(menu.localeRoots, rewriteUrl) as Record<string, string>),
    home: menu.home && rewriteItem(menu.home),
    items: menu.items.map(rewriteItem),
  }
}
