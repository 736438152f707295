import { PreparedMenu } from '../../engine/prepared-menu.ts'
import { getItemUrlInLocale } from '../../match/alternates.ts'
import { MarkedTree } from '../../match/marked-tree.ts'
import { ANONYMOUS } from '../../menu/access/visitor.ts'
import { getHost, splitUrl } from '../../menu/links/url.ts'
import { getItemName, type Item, type Menu } from '../../menu/model.ts'

export interface LinkedPage {
  url: string
  title: string
  /** Every item that links to it is only for signed-in visitors, so the site may well refuse or redirect the link check. */
  isRestricted: boolean
}

function isOutsideDates({ showFrom = '', showUntil = '' }: Item): boolean {
  return Date.parse(showUntil) < Date.now() || Date.parse(showFrom) > Date.now()
}

/** Makes every item visible to an anonymous visitor, and lists the ids of those that needed signing in. */
function removeAccessRules(menu: Menu): { publicMenu: Menu; restrictedIds: Set<string | undefined> } {
  const restrictedIds = new Set<string | undefined>()

  function toPublicItem(item: Item, isParentRestricted = false): Item {
    const { roles, access, exceptRoles: _exceptRoles, showFrom: _showFrom, showUntil: _showUntil, ...fields } = item
    const isRestricted = isParentRestricted || Boolean(roles) || access === 'signed-in'
    if (isRestricted) restrictedIds.add(item.id)
    return {
      ...fields,
      // The page of an item that is not shown at this time need not exist.
      enabled: isOutsideDates(item) ? false : item.enabled,
      items: item.items?.map((child) => toPublicItem(child, isRestricted)),
    }
  }

  const home = menu.home && toPublicItem(menu.home)
  const items = menu.items.map((item) => toPublicItem(item))
  return { publicMenu: { ...menu, home, items }, restrictedIds }
}

/**
 * Lists each page that a menu links to on its own host or that of `origin`, in every locale and for every visitor.
 * The URLs are moved to `origin`, so that a menu can be checked against a staging site.
 */
export function listLinkedPages(menu: Menu, origin: string): LinkedPage[] {
  const { publicMenu, restrictedIds } = removeAccessRules(menu)
  const prepared = new PreparedMenu(publicMenu, '')
  const { tree } = prepared.findTree(prepared.info.locales[0] ?? '', ANONYMOUS, true)
  const unmarkedTree = new MarkedTree(tree)
  // The empty host is that of a relative link.
  const ownHosts = ['', tree.info.site.host, getHost(origin)]

  const pages: LinkedPage[] = []
  for (const item of tree.allItems) {
    for (const locale of tree.locales) {
      const link = splitUrl(getItemUrlInLocale(locale, item, unmarkedTree) ?? '#')
      const namesPage = Boolean(link.origin || link.path)
      if (!namesPage || !ownHosts.includes(getHost(link.origin))) continue
      pages.push({
        url: new URL(`${origin}${link.path}${link.query}`).href,
        title: getItemName(item.source, locale),
        isRestricted: restrictedIds.has(item.source.id),
      })
    }
  }
  return removeDuplicates(pages)
}

/** A URL that is linked more than once is reported under its first public item, or else under its first item. */
function removeDuplicates(pages: LinkedPage[]): LinkedPage[] {
  const pagesByUrl = new Map<string, LinkedPage>()
  for (const page of pages) {
    const earlier = pagesByUrl.get(page.url)
    if (!earlier || (earlier.isRestricted && !page.isRestricted)) pagesByUrl.set(page.url, page)
  }
  return [...pagesByUrl.values()]
}
