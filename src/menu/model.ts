/** A string, or one string per locale. */
export type Text = string | Record<string, string>

export const MENU_NAME = /^[a-z0-9_-]{1,64}$/
export const ELEMENT_ID = /^[A-Za-z][\w-]{0,63}$/

/** What an item may set on its link. htmx would run a `data-hx-*`. */
export const ATTRIBUTE_NAME = /^(data-(?!hx[-:_.])[a-z0-9][a-z0-9_.:-]*|download|hreflang)$/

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
export const SURFACES = ['menu', 'breadcrumb', 'sitemap'] as const
export const CHANGE_FREQUENCIES = ['always', 'hourly', 'daily', 'weekly', 'monthly', 'yearly', 'never'] as const
export const WORDS = ['menu', 'more', 'breadcrumb', 'pager', 'previous', 'next', 'languages'] as const
export const TRANSLATED_FIELDS = ['title', 'description', 'url', 'badge'] as const

export type ListView = (typeof LIST_VIEWS)[number]
export type View = (typeof VIEWS)[number]
export type Theme = (typeof THEMES)[number]
export type Surface = (typeof SURFACES)[number]
export type Word = (typeof WORDS)[number]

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
  /** Milliseconds before a hovered submenu opens. */
  delay?: number
}

export interface Image {
  src: string
  active?: string
  hover?: string
  alt?: Text
}

export interface Access {
  roles?: string[]
  exceptRoles?: string[]
  access?: 'signed-in' | 'anonymous'
  enabled?: boolean
}

export interface Item extends Access {
  id?: string
  title?: Text
  description?: Text
  url?: Text
  badge?: Text
  form?: string
  include?: string
  aliases?: string[]
  covers?: string[]
  exact?: boolean
  localeRoot?: boolean
  locales?: string[]
  showFrom?: string
  showUntil?: string
  open?: boolean
  attributes?: Record<string, string>
  carry?: string[]
  hiddenIn?: Surface[]
  onlyInTrail?: boolean
  separator?: boolean
  icon?: string
  image?: Image
  target?: string
  rel?: string
  class?: string
  style?: Style
  canonical?: string
  robots?: string
  lastModified?: string
  changeFrequency?: (typeof CHANGE_FREQUENCIES)[number]
  priority?: number
  data?: Record<string, string>
  items?: Item[]
}

/** The drawing parameters that a menu can set for itself. */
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

export interface Menu {
  $schema?: string
  title?: Text
  locale?: string
  localePrefix?: boolean
  localeRoots?: Record<string, string>
  origin?: string
  defaults?: Defaults
  style?: Style
  words?: Partial<Record<Word | 'overflow', Text>>
  home?: Item
  items: Item[]
}

export type ItemVisitor = (item: Item, parent: Item | undefined) => void

/** Visits home and then every item, in reading order. */
export function forEachItem(menu: Menu, visit: ItemVisitor): void {
  const descend = (items: Item[], parent: Item | undefined): void => {
    for (const item of items) {
      visit(item, parent)
      if (item.items) descend(item.items, item)
    }
  }
  if (menu.home) visit(menu.home, undefined)
  descend(menu.items, undefined)
}

export function countItems(menu: Menu): number {
  let count = 0
  forEachItem(menu, () => count++)
  return count
}

export const getDefaultLocale = (menu: Menu): string => menu.locale ?? 'en'

/** The text in one locale, or else in any: for messages and ids, where any name will do. */
export function getPlainText(text: Text | undefined, locale: string): string {
  if (typeof text !== 'object') return text ?? ''
  return text[locale] || Object.values(text).find(Boolean) || ''
}

export const getItemName = (item: Item, locale: string): string =>
  item.separator
    ? 'Separator'
    : getPlainText(item.title, locale) ||
      getPlainText(item.image?.alt, locale) ||
      getPlainText(item.url, locale) ||
      (item.include ? `Items of ${item.include}` : 'Untitled')

export function mapText(text: Text, change: (value: string) => string): Text {
  if (typeof text === 'string') return change(text)
  return Object.fromEntries(Object.entries(text).map(([locale, value]) => [locale, change(value)]))
}
