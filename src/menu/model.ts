/**
 * A string, or one string for each locale.
 *
 * @example
 * const title: Text = { en: 'Contact', fr: 'Nous contacter' }
 */
export type Text = string | Record<string, string>

export const MENU_NAME = /^[a-z0-9_-]{1,64}$/
export const ELEMENT_ID = /^[A-Za-z][\w-]{0,63}$/

/** The attributes that an item may set on its link. `data-hx-*` is excluded, because htmx would act on it. */
export const ATTRIBUTE_NAME = /^(data-(?!hx[-:_.])[a-z0-9][a-z0-9_.:-]*|download|hreflang)$/

/** The views that list a tree's items. */
export const LIST_VIEWS = [
  'dropdown',
  'cascade',
  'tabs',
  'list',
  'tree',
  'toolbar',
  'images',
  'mega',
  'footer',
] as const
export const VIEWS = [...LIST_VIEWS, 'breadcrumb', 'pager', 'languages', 'head'] as const
export const THEMES = ['default', 'bootstrap3', 'bootstrap5'] as const
export const EXPAND_MODES = ['all', 'trail'] as const
export const HOME_MODES = ['show', 'hide'] as const
/** The outputs that `hiddenIn` can leave an item out of. */
export const SURFACES = ['menu', 'breadcrumb', 'sitemap'] as const
export const CHANGE_FREQUENCIES = ['always', 'hourly', 'daily', 'weekly', 'monthly', 'yearly', 'never'] as const
/** The labels that views add to a menu, which its `words` can replace. */
export const WORDS = ['menu', 'more', 'breadcrumb', 'pager', 'previous', 'next', 'languages'] as const
export const TRANSLATED_FIELDS = ['title', 'description', 'url', 'badge'] as const

export type ListView = (typeof LIST_VIEWS)[number]

/**
 * The kind of navigation to render.
 *
 * @example
 * const view: View = 'breadcrumb'
 * prepareMenu(menu).html({ view, path: '/docs/install' })
 */
export type View = (typeof VIEWS)[number]

/**
 * The CSS framework whose markup and class names are used. `default` is for Fingerpost's own style sheet.
 *
 * @example
 * const theme: Theme = 'bootstrap5'
 * prepareMenu(menu).html({ theme, path: '/docs' })
 */
export type Theme = (typeof THEMES)[number]

export type Surface = (typeof SURFACES)[number]
export type Word = (typeof WORDS)[number]

/**
 * How a menu or an item looks. Colours, fonts and lengths become CSS custom properties, and a number is in pixels.
 *
 * @example
 * const style: Style = { background: '#0b57d0', color: 'white', radius: 4, openOn: 'hover' }
 */
export interface Style {
  background?: string
  color?: string
  hoverBackground?: string
  accent?: string
  borderColor?: string
  font?: string
  fontSize?: string | number
  height?: string | number
  width?: string | number
  borderWidth?: string | number
  radius?: string | number
  left?: string | number
  top?: string | number
  openOn?: 'click' | 'hover'
  /** The milliseconds before a hovered submenu opens. */
  delay?: number
}

export interface Image {
  src: string
  /** The image to show while the item is on the trail. */
  active?: string
  /** The image to show under the pointer. */
  hover?: string
  alt?: Text
}

/** The rules for who sees an item. A visitor who does not see an item does not see its descendants either. */
export interface Access {
  /** Only visitors with one of these roles see the item. */
  roles?: string[]
  /** Visitors with one of these roles do not see the item. */
  exceptRoles?: string[]
  /** Only visitors of this kind see the item. */
  access?: 'signed-in' | 'anonymous'
  /** If this is false, nobody sees the item. */
  enabled?: boolean
}

/**
 * One entry of a menu: a link, a group of other items, a button or a separator.
 *
 * @example
 * const orders: Item = {
 *   title: 'Orders',
 *   url: '/orders',
 *   roles: ['sales'],
 *   items: [{ title: 'Order {id}', url: '/orders/:id' }],
 * }
 */
export interface Item extends Access {
  /** The id is unique in the menu. Importing derives one from the title if there is none. */
  id?: string
  /** `{name|fallback}` in it takes a value from the caller or the page, and `{visitor.name}` takes a claim. */
  title?: Text
  /** A tooltip, or visible text in the panel of a mega menu. */
  description?: Text
  /** A link, or a pattern with `:name`, `:name?`, `:name=default` or a last `*`. `{page}` in its query is the page. */
  url?: Text
  /** A short text beside the title. It takes values as the title does. */
  badge?: Text
  /** The id of a form. The item is then a button that submits it. */
  form?: string
  /** The name of a menu whose items follow this item's own children. */
  include?: string
  /** Beside `include`: that menu's own editors may add or change `form` and `attributes`. */
  trusted?: boolean
  /** More URLs or patterns on which this item is the current one. */
  aliases?: string[]
  /** More paths or patterns whose pages have this item as their section. */
  covers?: string[]
  /** If this is true, the item is not the section of the pages under its link. */
  exact?: boolean
  /** If this is false, the locale's root or prefix is not added to the link. */
  localeRoot?: boolean
  /** The item exists only in these locales. */
  locales?: string[]
  /** The item exists from this time, such as `2027-03-01T09:00:00Z`. */
  showFrom?: string
  /** The item exists until this time. */
  showUntil?: string
  /** Whether the item starts open in the tree view. */
  open?: boolean
  /** More attributes for the link: `download`, `hreflang` and `data-*`. */
  attributes?: Record<string, string>
  /** The names of query parameters that the link copies from the page. */
  carry?: string[]
  /** The outputs that leave the item out. Pages still match it. */
  hiddenIn?: Surface[]
  /** If this is true, the item is rendered only while it is on the trail. */
  onlyInTrail?: boolean
  /** If this is true, the item is a line between its siblings. */
  separator?: boolean
  /** A Font Awesome name, a list of classes or the URL of an image. */
  icon?: string
  image?: Image
  target?: string
  rel?: string
  /** Classes for the item's `li` element. */
  class?: string
  style?: Style
  /** The page's canonical URL, where that is not the link. */
  canonical?: string
  /** The content of the page's robots meta tag, such as `noindex`. */
  robots?: string
  /** The `lastmod` in sitemap.xml, such as `2026-03-14`. */
  lastModified?: string
  /** The `changefreq` in sitemap.xml. */
  changeFrequency?: (typeof CHANGE_FREQUENCIES)[number]
  /** The `priority` in sitemap.xml, from 0 to 1. */
  priority?: number
  /** Your own strings. They are passed through in JSON responses, so visitors can read them. */
  data?: Record<string, string>
  items?: Item[]
}

/** The view parameters that a menu can set for requests that do not give them. */
export interface Defaults {
  view?: View
  theme?: Theme
  from?: string
  level?: number | 'children' | 'siblings'
  depth?: number
  expand?: (typeof EXPAND_MODES)[number]
  home?: (typeof HOME_MODES)[number]
  id?: string
  class?: string
  currentClass?: string
}

/**
 * A menu document.
 *
 * @example
 * const menu: Menu = {
 *   home: { title: 'Home', url: '/' },
 *   items: [{ title: 'Docs', url: '/docs', items: [{ title: 'Install', url: '/docs/install' }] }],
 * }
 */
export interface Menu {
  $schema?: string
  /** The accessible name of the `nav` element. */
  title?: Text
  /** The default locale, which is `en` if this is absent. */
  locale?: string
  /** If this is true, `/<locale>` is put in front of internal links. */
  localePrefix?: boolean
  /** The path or URL under which each locale's pages are. Links are written without it. */
  localeRoots?: Record<string, string>
  /** The site's origin, such as `https://example.com`, for canonical links, JSON-LD and sitemap.xml. */
  origin?: string
  /** Only the menus with these names may include this one, and visitors cannot request it by itself. */
  includedBy?: string[]
  /** The view parameters to use where a request gives none. */
  defaults?: Defaults
  style?: Style
  /** Your own wording for the built-in labels, such as "Previous" and "Next". */
  words?: Partial<Record<Word | 'overflow', Text>>
  /** The item that starts the top level and every breadcrumb. It cannot have children. */
  home?: Item
  items: Item[]
}

type ItemCallback = (item: Item, parent: Item | undefined) => void

/** Calls `callback` for home and then for every item, in reading order. */
export function forEachItem(menu: Menu, callback: ItemCallback): void {
  const walk = (items: Item[], parent: Item | undefined): void => {
    for (const item of items) {
      callback(item, parent)
      if (item.items) walk(item.items, item)
    }
  }
  if (menu.home) callback(menu.home, undefined)
  walk(menu.items, undefined)
}

export function countItems(menu: Menu): number {
  let count = 0
  forEachItem(menu, () => count++)
  return count
}

export const getDefaultLocale = (menu: Menu): string => menu.locale ?? 'en'

/** Returns a text in one locale, or else in any. It is for messages and ids, where any translation will do. */
export function getPlainText(text: Text | undefined, locale: string): string {
  if (typeof text !== 'object') return text ?? ''
  return text[locale] || Object.values(text).find(Boolean) || ''
}

/** Returns a name for an item in messages and ids, even if it has no title. */
export function getItemName(item: Item, locale: string): string {
  if (item.separator) return 'Separator'
  const name =
    getPlainText(item.title, locale) || getPlainText(item.image?.alt, locale) || getPlainText(item.url, locale)
  if (name) return name
  return item.include ? `Items of ${item.include}` : 'Untitled'
}

/** Applies `transform` to a plain string, or to each translation. */
export function mapText(text: Text, transform: (value: string) => string): Text {
  if (typeof text === 'string') return transform(text)
  return Object.fromEntries(Object.entries(text).map(([locale, value]) => [locale, transform(value)]))
}
