// Warns of fields that are valid, but do not do what their author expects.
import type { SourceLocation } from '../menu/error.ts'
import { splitUrl } from '../menu/links/url.ts'
import { forEachItem, type Item, type Menu } from '../menu/model.ts'
import type { BasicContext } from './context.ts'

const SEARCH_ENGINE_FIELDS = ['canonical', 'robots', 'lastModified', 'changeFrequency', 'priority'] as const

const WILDCARD_ROLE_ADVICE = {
  roles:
    'so it admits only visitors who have a role with that name. Remove "roles" to show the item to everyone, or use "access": "signed-in".',
  exceptRoles:
    'so it excludes only visitors who have a role with that name. Use "access": "anonymous" to hide the item from all who sign in, or "enabled": false.',
}

function findItems(menu: Menu, test: (item: Item) => boolean | undefined): Item[] {
  const found: Item[] = []
  forEachItem(menu, (item) => {
    if (test(item)) found.push(item)
  })
  return found
}

const getPlace = (item: Item, { places, definition }: BasicContext): SourceLocation =>
  places.get(item) ?? { file: definition.path, line: 1 }

/** The formats in which `*` means everyone have already replaced it, so any that is left is a role's name. */
export function warnOfWildcardRoles(menu: Menu, context: BasicContext): void {
  for (const field of ['roles', 'exceptRoles'] as const) {
    const [first, ...others] = findItems(menu, (item) => item[field]?.some((role) => role.trim() === '*'))
    if (!first) continue
    const count = others.length ? ` This is the first of ${others.length + 1} such items.` : ''
    const message = `"*" in "${field}" is not a wildcard, ${WILDCARD_ROLE_ADVICE[field]}${count}`
    context.report.warn('wildcard-role', message, getPlace(first, context))
  }
}

export function warnOfMissingOrigin(menu: Menu, isDocument: boolean, context: BasicContext): void {
  // A menu that can only be included uses the origin of the menu that includes it.
  if (menu.origin || menu.includedBy) return
  // Locale roots with a host give the links an origin. If only some have one, `settleRoots` has warned already.
  if (Object.values(menu.localeRoots ?? {}).some((root) => splitUrl(root).origin)) return

  const findField = (item: Item): string | undefined => SEARCH_ENGINE_FIELDS.find((field) => item[field] !== undefined)
  const [first] = findItems(menu, (item) => findField(item) !== undefined)
  if (!first) return
  const message =
    `"${findField(first)}" is for search engines, but the menu has no "origin". ` +
    "So sitemap.xml lists the pages under Fingerpost's host, and canonical links follow whichever host a visitor used. " +
    `Set "origin" ${isDocument ? 'on the menu' : 'in import.json'} to your site's, such as "https://www.example.com".`
  context.report.warn('no-origin', message, getPlace(first, context))
}
