import { quote, type SourceLocation } from '../menu/error.ts'
import { assignIds } from '../menu/ids.ts'
import { MAX_URL_LENGTH } from '../menu/limits.ts'
import { suggestLink } from '../menu/links/suggest-link.ts'
import { isSafeUrl } from '../menu/links/url.ts'
import { normalizeLocale } from '../menu/locale.ts'
import { forEachItem, getItemName, type Item, type Menu, mapText, type Text, TRANSLATED_FIELDS } from '../menu/model.ts'
import { checkPublishLimits } from '../menu/schema/publish-limits.ts'
import { menuFields } from '../menu/schema/schema.ts'
import { validateMenu } from '../menu/schema/validate.ts'
import type { BasicContext } from './context.ts'
import { warnOfMissingOrigin, warnOfWildcardRoles } from './ineffective-fields.ts'
import { resolveLink, UNSAFE } from './links.ts'
import { settleRoots } from './locale-roots.ts'
import type { ImportSettings } from './settings.ts'
import { settleLocale } from './translations.ts'

/** Markup-minded files pad titles to place them, which is the style sheet's job here. */
const tidyText = (text: string): string =>
  text
    .replace(/&nbsp;/gi, '\u00a0')
    .replace(/[ \p{Cc}]+/gu, ' ')
    .trim()

/** Without empty translations, and with its locales spelt one way. */
function normalText(text: Text | undefined): Text | undefined {
  if (typeof text !== 'object') return text || undefined
  const translations = Object.entries(text).filter(([, value]) => value)
  return translations.length
    ? Object.fromEntries(translations.map(([tag, value]) => [normalizeLocale(tag), value]))
    : undefined
}

function resolveLinks(item: Item, place: SourceLocation, { settings, report }: BasicContext): void {
  const resolve = (url: string): string => {
    if (url.length > MAX_URL_LENGTH && isSafeUrl(url)) {
      report.error('link-too-long', `The link ${quote(url)} is longer than ${MAX_URL_LENGTH} characters.`, place)
      return ''
    }
    const link = resolveLink(url, settings.base)
    if (link !== UNSAFE) return link ?? ''
    report.warn(
      'unsafe-link',
      `The link ${quote(url)} is removed: its scheme is not one that is known to be safe.`,
      place,
    )
    return ''
  }
  const optional = (url: string | undefined): string | undefined => (url && resolve(url)) || undefined
  for (const url of Object.values(typeof item.url === 'object' ? item.url : [item.url ?? ''])) {
    const meant = /^[/~]/.test(url) ? undefined : suggestLink(url)
    if (meant)
      report.warn(
        'doubtful-link',
        `The link ${quote(url)} is taken for a page of this site. Did you mean ${quote(meant)}?`,
        place,
      )
  }
  if (item.url !== undefined) item.url = normalText(mapText(item.url, resolve))
  if (item.aliases) item.aliases = item.aliases.map(resolve).filter(Boolean)
  if (item.covers) item.covers = item.covers.map(resolve).filter(Boolean)
  if (item.canonical !== undefined) item.canonical = optional(item.canonical)
  if (item.icon && /[/\\]|\.(png|gif|jpe?g|svg|ico|webp|avif)$/i.test(item.icon)) item.icon = optional(item.icon)
  if (item.image) {
    const { src, active, hover, alt } = item.image
    const shown = optional(src)
    const image = { src: shown, active: optional(active), hover: optional(hover), alt: normalText(alt) }
    item.image = shown
      ? { ...Object.fromEntries(Object.entries(image).filter(([, value]) => value)), src: shown }
      : undefined
  }
}

/** Makes a format's draft say only what a menu document can. */
function tidyDraft(menu: Menu, context: BasicContext): void {
  const { report, places } = context
  const placeAt = (pointer: string): SourceLocation => {
    let holder: Pick<Item, 'items'> | undefined = menu
    for (const [, at] of pointer.matchAll(/\/items\/(\d+)/g)) holder = holder?.items?.[Number(at)]
    return (
      places.get((pointer.startsWith('/home') ? menu.home : holder) ?? {}) ?? {
        file: context.definition.path,
        line: 1,
      }
    )
  }
  settleLocale(menu, context)
  forEachItem(menu, (item) => {
    if (item.title) item.title = mapText(item.title, tidyText)
    if (item.description) item.description = mapText(item.description, tidyText)
  })
  if (report.errors.length) return
  for (const { code, message, pointer = '' } of validateMenu(menu)) report.error(code, message, placeAt(pointer))
}

const isDrawable = (item: Item): boolean => Boolean(item.title || item.image)
const hasDrawable = (items: Item[] = []): boolean => items.some((item) => isDrawable(item) || hasDrawable(item.items))

function warnOfUndrawn(item: Item, place: SourceLocation, { report }: BasicContext): void {
  const hasChildren = Boolean(item.items?.length)
  if (!isDrawable(item) && !item.separator && !item.include && (item.url || !hasChildren || !item.roles)) {
    const children = hasChildren ? ' Its children move up.' : ''
    report.warn('untitled', `The item has no title or image, so it is never drawn.${children}`, place)
  }
  if (isDrawable(item) && !item.url && !item.include && hasChildren && !hasDrawable(item.items)) {
    const message = `The group ${quote(getItemName(item, 'en'))} is never drawn: it has no link, and none of its items has a title.`
    report.warn('empty-group', message, place)
  }
  if (item.locales?.length === 0) report.warn('hidden-item', '"locales" is empty, so nobody sees the item.', place)
  if (Date.parse(item.showUntil ?? '') <= Date.parse(item.showFrom ?? '')) {
    report.warn('hidden-item', 'The item ends before it starts, so nobody sees it.', place)
  }
  if (item.roles?.length === 0) report.warn('hidden-item', '"roles" is empty, so nobody sees the item.', place)
}

const LOSSES = ['orphan', 'omitted-row', 'dynamic-node', 'ignored-element', 'ignored-rows']

/** A menu that has lost all its items would replace a good one with nothing. A blank one has lost none. */
function refuseIfEmptied(menu: Menu, { report, places, definition }: BasicContext): void {
  if (hasDrawable([menu.home ?? {}, ...menu.items])) return
  const hasLinks = [...places.keys()].some(({ url }) => url)
  const cause = report.warnings.find(({ code }) => LOSSES.includes(code) || (hasLinks && code === 'untitled'))
  if (cause)
    report.error('no-items', `No item is left to draw. ${cause.message}`, {
      file: cause.file ?? definition.path,
      line: cause.line,
      pointer: cause.pointer,
    })
}

/** Otherwise a link under a strange name would be lost with only a note. */
function warnIfLinkless({ report, places, definition }: BasicContext): void {
  const items = [...places.keys()]
  if (items.some(({ url }) => url) || !items.some(({ data }) => data)) return
  const message = 'No item has a link. If a field holds them, name it as "url" under "columns" in import.json.'
  report.warn('no-links', message, { file: definition.path, line: 1 })
}

/** The settings that are fields of the menu itself. */
function menuFieldsOf(settings: ImportSettings): Partial<Menu> {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => name in menuFields && name !== '$schema'))
}

/** The steps that every format shares: settings, links, ids, and the warnings that any item can earn. */
export function finishMenu(
  draft: Menu,
  { isDocument, isStored }: { isDocument: boolean; isStored?: boolean },
  context: BasicContext,
): Menu {
  const { report, places, settings } = context
  if (!isDocument) tidyDraft(draft, context)
  if (report.errors.length) throw report.refusal()
  const menu: Menu = { ...draft, ...menuFieldsOf(settings) }
  if (draft.defaults && settings.defaults) menu.defaults = { ...draft.defaults, ...settings.defaults }
  if (draft.style && settings.style) menu.style = { ...draft.style, ...settings.style }
  menu.locale &&= normalizeLocale(menu.locale)
  menu.origin &&= menu.origin.replace(/\/$/, '')
  menu.title = normalText(menu.title)
  menu.words &&= Object.fromEntries(Object.entries(menu.words).map(([word, text]) => [word, normalText(text) ?? '']))

  forEachItem(menu, (item) => {
    const place = places.get(item) ?? {}
    resolveLinks(item, place, context)
    if (item.locales) item.locales = item.locales.map(normalizeLocale)
    for (const field of TRANSLATED_FIELDS) if (item[field] !== undefined) item[field] = normalText(item[field])
  })
  for (const { code, message, pointer } of isStored ? [] : checkPublishLimits(menu)) {
    report.error(code, message, { file: context.definition.path, ...(isDocument ? { pointer } : { line: 1 }) })
  }
  settleRoots(menu, context)
  forEachItem(menu, (item) => warnOfUndrawn(item, places.get(item) ?? {}, context))
  warnOfWildcardRoles(menu, context)
  warnOfMissingOrigin(menu, isDocument, context)
  if (!isDocument) {
    refuseIfEmptied(menu, context)
    warnIfLinkless(context)
  }
  if (report.errors.length) throw report.refusal()
  assignIds(menu)
  return menu
}
