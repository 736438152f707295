import type { ResolvedItem } from '../match/slice.ts'
import type { Tree } from '../match/tree.ts'
import type { ViewOptions } from '../match/view-options.ts'
import { isSafeUrl } from '../menu/links/url.ts'
import { getDirection, translate } from '../menu/locale.ts'
import { ATTRIBUTE_NAME } from '../menu/model.ts'
import { formatCustomProperties } from '../menu/style.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from './escape.ts'
import type { Words } from './words.ts'

/** What every part of a view draws with. */
export interface RenderContext {
  tree: Tree
  options: ViewOptions
  words: Words
}

function picture(className: string, src: string, alt: string): string {
  return isSafeUrl(src) ? `<img class="${className}" src="${escapeHtml(src)}" alt="${escapeHtml(alt)}">` : ''
}

function icon(name: string): string {
  if (name.includes('/')) return picture('fp-icon', name, '')
  const classes = name.includes(' ') ? name : `fa fa-${name.replace(/^fa-/, '')}`
  return `<i class="fp-icon ${escapeHtml(classes)}" aria-hidden="true"></i>`
}

function title({ title, item, state }: ResolvedItem, { options }: RenderContext): string {
  const escaped = escapeHtml(title)
  // Text from the page or the caller can run in either direction.
  if (title !== item.title || (options.label && state === 'current')) return `<bdi>${escaped}</bdi>`
  const locale = item.foreignLocale
  return locale ? `<span lang="${escapeHtml(locale)}" dir="${getDirection(locale)}">${escaped}</span>` : escaped
}

/** In a mega menu's panel a description is written out. Elsewhere it is a tooltip. */
const showsDescription = ({ level }: ResolvedItem, { options }: RenderContext): boolean =>
  options.view === 'mega' && level > 1

const DESCRIPTION = {
  default: '<small class="fp-description">',
  bootstrap3: '<br><small>',
  bootstrap5: '<small class="d-block fw-normal text-body-secondary">',
}

function text(entry: ResolvedItem, context: RenderContext): string {
  const description = showsDescription(entry, context) && translate(entry.item.source.description, context.tree.order)
  if (!description) return title(entry, context)
  return `<span>${title(entry, context)} ${DESCRIPTION[context.options.theme]}${escapeHtml(description)}</small></span>`
}

const BADGE = {
  default: 'fp-badge',
  bootstrap3: 'fp-badge badge',
  bootstrap5: 'fp-badge badge rounded-pill text-bg-secondary',
}

/** What is inside an item's link: its icon or image, its title and its badge. */
export function content(entry: ResolvedItem, context: RenderContext): string {
  const { view, theme } = context.options
  if (!entry.badge || view === 'breadcrumb') return face(entry, context)
  return `${face(entry, context)} <span class="${BADGE[theme]}" dir="auto">${escapeHtml(entry.badge)}</span>`
}

function face(entry: ResolvedItem, context: RenderContext): string {
  const { source } = entry.item
  const { view } = context.options
  const { image } = source
  if (view === 'breadcrumb' || (!image && !source.icon)) return text(entry, context)
  const src = image && ((entry.state && image.active) || image.src)
  if (image && src && (view === 'images' || !source.title)) {
    const alt = translate(image.alt, context.tree.order) ?? (entry.title || entry.url || '')
    return picture('fp-image', src, alt) + (image.hover ? picture('fp-hover', image.hover, '') : '')
  }
  const symbol = source.icon ? icon(source.icon) : picture('fp-icon', src ?? '', '')
  if (view !== 'toolbar') return `${symbol} ${text(entry, context)}`
  return `${symbol}<span class="${HIDDEN_TEXT[context.options.theme]}">${title(entry, context)}</span>`
}

const HIDDEN_TEXT = { default: 'fp-name', bootstrap3: 'sr-only', bootstrap5: 'visually-hidden' }

export const currentAttribute = ({ ariaCurrent }: ResolvedItem): string =>
  ariaCurrent ? ` aria-current="${ariaCurrent}"` : ''

export function ownAttributes({ item: { source } }: ResolvedItem): string {
  let html = ''
  for (const name in source.attributes) {
    if (ATTRIBUTE_NAME.test(name)) html += ` ${name}="${escapeHtml(source.attributes[name] ?? '')}"`
  }
  return html
}

/** What an item puts on whatever stands for it: a link, a button or a toggle. */
export const itemAttributes = (entry: ResolvedItem, context: RenderContext): string =>
  entry.item.source.attributes ? tooltip(entry, context) + ownAttributes(entry) : tooltip(entry, context)

function tooltip(entry: ResolvedItem, context: RenderContext): string {
  if (showsDescription(entry, context)) return ''
  const { tree, options } = context
  const description = translate(entry.item.source.description, tree.order)
  return renderAttribute('title', description ?? (options.view === 'toolbar' ? entry.title : undefined))
}

/** An item's link or button, or inert text where it has neither. */
export function label(entry: ResolvedItem, context: RenderContext, className?: string, inertTag = 'span'): string {
  const shared = renderAttribute('class', className) + itemAttributes(entry, context) + currentAttribute(entry)
  const { form } = entry.item.source
  if (form) return `<button type="submit"${renderAttribute('form', form)}${shared}>${content(entry, context)}</button>`
  if (!entry.url) return `<${inertTag}${shared}>${content(entry, context)}</${inertTag}>`
  const { target, rel = target === '_blank' ? 'noopener' : undefined } = entry.item.source
  const link = ` href="${escapeHtml(entry.url)}"${renderAttribute('target', target)}${renderAttribute('rel', rel)}`
  return `<a${link}${shared}>${content(entry, context)}</a>`
}

export function openListItem(
  { item: { source }, state }: ResolvedItem,
  { options }: RenderContext,
  className?: string,
): string {
  if (!state && !className && !source.class && !source.style) return '<li>'
  const classes = renderClassAttribute(
    className,
    source.class,
    state && `is-${state}`,
    state === 'current' && options.currentClass,
  )
  return `<li${classes}${renderAttribute('style', source.style && formatCustomProperties(source.style, '--fp-item-'))}>`
}

/** A native disclosure, so that every link is reachable without script. The caller closes it. */
export function openDisclosure(entry: ResolvedItem, context: RenderContext, attributes: string): string {
  if (!entry.url) {
    const shared = itemAttributes(entry, context) + currentAttribute(entry)
    return `<details${attributes}><summary${shared}>${content(entry, context)}</summary>`
  }
  const name = context.words.more.replace('{title}', () => entry.title)
  return `${label(entry, context)}<details${attributes}><summary aria-label="${escapeHtml(name)}"></summary>`
}
