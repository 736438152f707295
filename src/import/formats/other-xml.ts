import { forEachItem, type Menu } from '../../menu/model.ts'
import { menuFromRoot, settle } from '../access.ts'
import type { Context, Format } from '../context.ts'
import { isItem } from '../fields/xml-fields.ts'
import { menuFromGroups } from '../groups.ts'
import { attributeOf, placeOf, type XmlElement } from '../syntax/xml.ts'
import { readElement, readItems, rulesOn } from '../xml-items.ts'

const groupName = (element: XmlElement): string | undefined =>
  attributeOf(element, 'id') ?? attributeOf(element, 'name')

/** A `menu` that only has a name and items is a whole menu, not an item of one. */
const isGroup = (element: XmlElement, context: Context): boolean =>
  element.name === 'menu' &&
  groupName(element) !== undefined &&
  element.children.length > 0 &&
  !isItem({ ...element, attributes: element.attributes.filter(([name]) => name.toLowerCase() !== 'name') }, context)

function read(root: XmlElement, context: Context): Menu {
  if (root.name === 'menus' && root.children.length && root.children.every((menu) => isGroup(menu, context))) {
    const groups = root.children.map((menu) => ({
      name: groupName(menu) ?? '',
      place: placeOf(menu),
      rules: rulesOn(menu, context),
      items: settle(readItems(menu, context), context),
    }))
    return menuFromGroups(groups, rulesOn(root, context), context)
  }
  const draft = readElement(root, context)
  // A root that is itself an item, among others of its kind, is not their container.
  if (!draft.item.url && /item$/.test(root.name) && draft.item.title) return { items: settle([draft], context) }
  return menuFromRoot(draft, context)
}

/** Any nesting of elements with titles and links under usual names, nested `menuItem`s among them. */
export const otherXml: Format = {
  name: 'menu XML',
  read({ xml }, context) {
    if (!xml || ['html', 'urlset', 'sitemapindex', 'configuration', 'project', 'rss', 'feed', 'svg'].includes(xml.name))
      return undefined
    const menu = read(xml, context)
    let [hasLink, hasTitle] = [false, false]
    forEachItem({ items: menu.items }, (item) => {
      hasTitle ||= Boolean(item.title || item.image)
      hasLink ||= Boolean(item.url)
    })
    // Many files have names in them. Without a link, only one that calls itself a menu is one.
    return hasTitle && (hasLink || /menu|nav/.test(xml.name)) ? menu : undefined
  },
}
