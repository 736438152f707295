import { type Item, type Menu, mapText } from '../model.ts'
import { splitUrl } from './url.ts'

/** From an origin in a menu to the one that a deployment uses. Both are as `URL.origin` has them. */
export type LinkOrigins = Record<string, string>

/** A copy of a menu that points to another deployment's hosts. */
export function replaceOrigins(menu: Menu, origins: LinkOrigins): Menu {
  const move = (url: string): string => {
    const { origin } = splitUrl(url)
    const known = origin
      .toLowerCase()
      .replace(/^\/\//, 'https://')
      .replace(/^(https:.*):443$|^(http:.*):80$/, '$1$2')
    return origin && Object.hasOwn(origins, known) ? origins[known] + url.slice(origin.length) : url
  }
  const moveItem = (item: Item): Item => ({
    ...item,
    url: item.url && mapText(item.url, move),
    aliases: item.aliases?.map(move),
    covers: item.covers?.map(move),
    canonical: item.canonical && move(item.canonical),
    icon: item.icon && move(item.icon),
    image: item.image && { ...(mapText({ ...item.image, alt: '' }, move) as { src: string }), alt: item.image.alt },
    items: item.items?.map(moveItem),
  })
  return {
    ...menu,
    origin: menu.origin && move(menu.origin),
    localeRoots: menu.localeRoots && (mapText(menu.localeRoots, move) as Record<string, string>),
    home: menu.home && moveItem(menu.home),
    items: menu.items.map(moveItem),
  }
}
