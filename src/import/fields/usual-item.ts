import type { Item, Text } from '../menu/model.ts'
import { type Draft, NOBODY, takeAccess } from './access.ts'
import type { Context } from './context.ts'
import { takeRouteLink } from './dotnet/routes.ts'
import { type Fields, fieldKey } from './fields.ts'
import { asLocale, withTranslations } from './translations.ts'

const TITLE_NAMES = [
  ...['title', 'text', 'name', 'label', 'caption', 'linklabel', 'linktext', 'displayname', 'displaytext'],
  ...['menutitle', 'menutext', 'menuname', 'menulabel', 'itemname', 'pagetitle', 'pagename'],
]
export const URL_NAMES = [
  'url',
  'href',
  'link',
  'uri',
  'path',
  'navigateurl',
  'linkpath',
  'hyperlink',
  'linkurl',
  'menuurl',
  'pageurl',
]
const DESCRIPTION_NAMES = ['description', 'tooltip', 'desc', 'menudescription']
export const ORDER_NAMES = [
  ...[
    'order',
    'ordersn',
    'sort',
    'menuorder',
    'sortorder',
    'displayorder',
    'orderno',
    'ordernum',
    'orderid',
    'orderindex',
  ],
  ...['sortno', 'sortindex', 'sortid', 'sequence', 'seq', 'position', 'weight', 'ordering', 'rank'],
]
const TEXT_NAMES = { title: TITLE_NAMES, url: URL_NAMES, description: DESCRIPTION_NAMES }

interface Translation {
  field: keyof typeof TEXT_NAMES
  /** The name without its locale. */
  base: string
  locale: string
}

const TRANSLATED_NAME =
  /^(.{3,20}?)(?:[\s_.:([-]+([A-Za-z]{2}(?:[_-][A-Za-z]{2,4}){0,2})[)\]]?|(?<=[a-z])([A-Z][A-Za-z]))$/

/** Reads a name such as `title_fr`, `TitleFr` or `Name (zh-TW)`. */
export function translationIn(name: string): Translation | undefined {
  const [, start = '', separated, joined] = TRANSLATED_NAME.exec(name) ?? []
  const base = fieldKey(start)
  const field = (['title', 'url', 'description'] as const).find((known) => TEXT_NAMES[known].includes(base))
  const locale = field && asLocale(separated ?? joined ?? '')
  // `link_id` is a key and `link_to` a link, whatever Indonesian and Tongan are called.
  if (!field || !locale || (['id', 'to'].includes(locale) && base !== 'title')) return undefined
  return { field, base, locale }
}

export const isTitleName = (name: string): boolean =>
  TITLE_NAMES.includes(fieldKey(name)) || translationIn(name)?.field === 'title'

function takeTexts(fields: Fields): Pick<Item, 'title' | 'url' | 'description'> {
  const found = fields.names.flatMap((name) => {
    const translation = translationIn(name)
    return translation ? { ...translation, value: fields.take(fieldKey(name)) } : []
  })
  const take = (field: Translation['field']): Text | undefined => {
    const own = found.filter((translation) => translation.field === field)
    const translations = Object.fromEntries(own.flatMap(({ locale, value }) => (value ? [[locale, value]] : [])))
    // Beside `title_en` and `title_fr`, a `name` is a key and not a third translation.
    const names = own[0] && Object.keys(translations).length ? [own[0].base, field] : TEXT_NAMES[field]
    return withTranslations(fields.take(...names), translations)
  }
  return { title: take('title'), url: take('url'), description: take('description') }
}

/** How an item looks and whether menus show it, under the names that such things usually have. */
export function takePresentation(fields: Fields): Item {
  const src = fields.take('image', 'imageurl', 'imagesrc', 'img')
  const active = src && fields.take('imageon', 'activeimage', 'selectedimageurl')
  const hover = src && fields.take('imageover', 'hoverimage')
  const isHidden = fields.takeFlag(['hide', 'hidden', 'ishidden', 'ishide', 'hideinmenu', 'hidefrommenu'], true)
  const isShown = fields.takeFlag(['visible', 'isvisible', 'show', 'isshow', 'showinmenu'], false)
  return {
    hiddenIn: isHidden || isShown === false ? ['menu'] : undefined,
    icon: fields.take('icon', 'iconclass', 'iconcssclass', 'iconurl', 'menuicon'),
    image: src ? { src, active, hover } : undefined,
    target: fields.take('target', 'targetframe'),
    rel: fields.take('rel'),
    class: fields.take('class', 'cssclass'),
  }
}

export function isSeparatorTitle(title: Text | undefined): boolean {
  const spellings = typeof title === 'object' ? Object.values(title) : [title ?? '']
  return spellings.some((spelling) => /^(separator|-+)$/i.test(spelling))
}

/** An item from fields under usual names, as tables and home-made XML have them. */
export function takeUsualItem(fields: Fields, context: Context): Draft {
  const texts = takeTexts(fields)
  const route = takeRouteLink(fields, context)
  const link = texts.url ? {} : route
  const rules = takeAccess(fields)
  const isOn = fields.takeFlag(
    ['isenabled', 'enabled', 'enable', 'isenable', 'isactive', 'published', 'ispublished'],
    false,
  )
  const isOff = fields.takeFlag(['disabled', 'isdisabled', 'deleted', 'isdeleted'], true)
  if (isOn === false || isOff) rules.push(NOBODY)
  const order = fields.takeNumber(...ORDER_NAMES)
  const isSeparator = fields.takeFlag(['separator', 'isseparator', 'divider'], false) || isSeparatorTitle(texts.title)
  const item = isSeparator
    ? { separator: true }
    : { ...texts, ...link, ...takePresentation(fields), data: fields.takeRest() }
  return { item: context.item(item, fields.place), rules, order }
}
