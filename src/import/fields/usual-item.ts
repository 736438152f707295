import { quote } from '../../menu/error.ts'
import type { Item, Text } from '../../menu/model.ts'
import type { Draft } from '../access.ts'
import type { Context } from '../context.ts'
import { guardsOf } from '../dotnet/guards.ts'
import { type RouteLink, type Routing, routeLink, takeOwnValues } from '../dotnet/routes.ts'
import { asLocale, withTranslations } from '../translations.ts'
import { takeData } from './data.ts'
import { takeDates } from './dates.ts'
import type { Fields } from './fields.ts'
import { isSecondLinkKey } from './likely-names.ts'
import { DESCRIPTION_NAMES, fieldKey, ICON_NAMES, ORDER_NAMES, TITLE_NAMES, URL_NAMES } from './names.ts'
import { takeIsHidden, takeRules } from './rules.ts'
import { parseFlag } from './values.ts'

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
  const found = fields
    .takeAll(({ name }) => translationIn(name))
    .map(({ name, value }) => ({ ...(translationIn(name) as Translation), value }))
  const take = (field: Translation['field']): Text | undefined => {
    const own = found.filter((translation) => translation.field === field)
    const translations = Object.fromEntries(own.map(({ locale, value }) => [locale, value]))
    // Beside `title_en` and `title_fr`, a `name` is a key and not a third translation.
    return withTranslations(fields.take(...(own[0] ? [own[0].base, field] : TEXT_NAMES[field])), translations)
  }
  // These stand for no link, and must not hide one in another field.
  fields.takeAll(
    ({ meaning, value }) => /^(#|javascript:(;|void\(0\);?))$/.test(value) && URL_NAMES.includes(meaning.key),
  )
  return { title: take('title'), url: take('url'), description: take('description') }
}

/** `admin.users.index`, but not `Default.aspx` or `v1.2`. */
const isRouteName = (link: Text | undefined): link is string =>
  typeof link === 'string' &&
  /^[a-z][\w-]*(\.[a-z][\w-]*)+$/i.test(link) &&
  !/\.(\w{1,3}|\w{3}x|\w*html|json|jpeg|webp|jspa|action|faces|rdlc|yaml|epub)$/i.test(link)

function takeLink(
  written: Text | undefined,
  routing: Routing,
  fields: Fields,
  context: Context,
): RouteLink | { url: Text } {
  // Drupal's name for the home page.
  if (written === '<front>') return { url: '/' }
  if (written && !isRouteName(written)) return { url: written }
  const [second] = fields.select(({ meaning, value }) => isSecondLinkKey(meaning.key) && parseFlag(value) === undefined)
  if (second) return { url: fields.take(second.meaning.key) }
  const route = written ?? fields.take('route', 'routename', 'sref') ?? routing.route
  if (route?.includes('/')) return { url: route }
  if (!route || routing.values.has('controller') || context.routes.named(route).length) {
    return routeLink({ ...routing, route }, fields, context)
  }
  const remedy = 'Give its path under "routes" in import.json.'
  fields.warn(
    'route-name',
    `${quote(route)} looks like a route's name and not a path, so the item has no link. ${remedy}`,
  )
  return {}
}

/** `fa fa-book` or `book`: an image's address has a dot or a slash. */
const ICON_CLASSES = /^[\w-]+(\s+[\w-]+)*$/
const NEW_TAB = /^(is)?(opens?)?(in)?(new(tab|window)|(target)?blank)$/

/** How an item looks and whether menus show it, under the names that such things usually have. */
export function takePresentation(fields: Fields): Item {
  const picture = fields.take('image', 'imageurl', 'imagesrc', 'img')
  const src = picture && !ICON_CLASSES.test(picture) ? picture : undefined
  const active = src && fields.take('imageon', 'activeimage', 'selectedimageurl')
  const hover = src && fields.take('imageover', 'hoverimage')
  const opensApart = fields
    .takeAll(({ meaning, value }) => NEW_TAB.test(meaning.key) && parseFlag(value) !== undefined)
    .some(({ value }) => parseFlag(value))
  return {
    hiddenIn: takeIsHidden(fields) ? ['menu'] : undefined,
    icon: fields.take(...ICON_NAMES) ?? (src ? undefined : picture),
    image: src ? { src, active, hover } : undefined,
    target: fields.take('target', 'targetframe') ?? (opensApart ? '_blank' : undefined),
    rel: fields.take('rel'),
    class: fields.take('class', 'cssclass'),
  }
}

export function isSeparatorTitle(title: Text | undefined): boolean {
  const spellings = typeof title === 'object' ? Object.values(title) : [title ?? '']
  return spellings.some((spelling) => /^(separator|-+)$/i.test(spelling))
}

/** An item from fields under usual names, as tables and home-made XML have them. */
export function takeUsualItem(
  fields: Fields,
  context: Context,
  routing: Routing = { values: takeOwnValues(fields, context) },
): Draft {
  const { url, ...texts } = takeTexts(fields)
  const link = takeLink(url, routing, fields, context)
  const order = fields.takeNumber(...ORDER_NAMES)
  const isSeparator =
    fields.takeFlag(['separator', 'isseparator', 'divider'], false) ||
    isSeparatorTitle(texts.title) ||
    (!link.url && /^(separator|divider)$/i.test(fields.peek('type') ?? ''))
  const presentation = takePresentation(fields)
  const { enabled, ...dates } = takeDates(fields)
  const locales = fields.take('fplocales')?.split(',')
  const rules = [
    { enabled },
    ...takeRules(fields),
    ...guardsOf({ url: link.url, values: routing.values }, fields, context),
  ]
  const item = isSeparator
    ? { separator: true, ...dates, locales }
    : { ...dates, locales, ...texts, ...link, ...presentation, data: takeData(fields) }
  return { item: context.item(item, fields.place), rules, order }
}
