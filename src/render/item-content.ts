// What goes inside an item's link or button: its icon or image, its title, its description and its badge.
import type { ResolvedItem } from '../match/slice.ts'
import { isSafeUrl } from '../menu/links/url.ts'
import { getDirection, translate } from '../menu/locale.ts'
import type { Theme } from '../menu/model.ts'
import type { RenderContext } from './context.ts'
import { escapeHtml } from './escape.ts'

const DESCRIPTION_OPENING_TAGS: Record<Theme, string> = {
  default: '<small class="fp-description">',
  bootstrap3: '<br><small>',
  bootstrap5: '<small class="d-block fw-normal text-body-secondary">',
}

const BADGE_CLASSES: Record<Theme, string> = {
  default: 'fp-badge',
  bootstrap3: 'fp-badge badge',
  bootstrap5: 'fp-badge badge rounded-pill text-bg-secondary',
}

const VISUALLY_HIDDEN_CLASSES: Record<Theme, string> = {
  default: 'fp-name',
  bootstrap3: 'sr-only',
  bootstrap5: 'visually-hidden',
}

function renderImage(className: string, src: string, alt: string): string {
  return isSafeUrl(src) ? `<img class="${className}" src="${escapeHtml(src)}" alt="${escapeHtml(alt)}">` : ''
}

/** An icon is the URL of an image, a list of classes, or a Font Awesome name. */
function renderIcon(icon: string): string {
  if (icon.includes('/')) return renderImage('fp-icon', icon, '')
  const classes = icon.includes(' ') ? icon : `fa fa-${icon.replace(/^fa-/, '')}`
  return `<i class="fp-icon ${escapeHtml(classes)}" aria-hidden="true"></i>`
}

function renderTitle({ title, item, state }: ResolvedItem, { options }: RenderContext): string {
  const escaped = escapeHtml(title)
  // Text from the page or the caller can run in either direction, so it is isolated from the text around it.
  const isFromRequest = title !== item.title || (options.label && state === 'current')
  if (isFromRequest) return `<bdi>${escaped}</bdi>`
  const locale = item.foreignLocale
  return locale ? `<span lang="${escapeHtml(locale)}" dir="${getDirection(locale)}">${escaped}</span>` : escaped
}

/** In a mega menu's panel, a description is visible text. Everywhere else it is a tooltip. */
export const isDescriptionVisible = ({ level }: ResolvedItem, { options }: RenderContext): boolean =>
  options.view === 'mega' && level > 1

function renderTitleAndDescription(resolved: ResolvedItem, context: RenderContext): string {
  const title = renderTitle(resolved, context)
  if (!isDescriptionVisible(resolved, context)) return title
  const description = translate(resolved.item.source.description, context.tree.fallbackOrder)
  if (!description) return title
  return `<span>${title} ${DESCRIPTION_OPENING_TAGS[context.options.theme]}${escapeHtml(description)}</small></span>`
}

function renderIconAndText(resolved: ResolvedItem, context: RenderContext): string {
  const { image, icon, title } = resolved.item.source
  const { view, theme } = context.options
  if (view === 'breadcrumb' || (!image && !icon)) return renderTitleAndDescription(resolved, context)

  const imageSrc = resolved.state && image?.active ? image.active : image?.src
  const imageReplacesTitle = view === 'images' || !title
  if (image && imageSrc && imageReplacesTitle) {
    const alt = translate(image.alt, context.tree.fallbackOrder) ?? (resolved.title || resolved.url || '')
    const hoverImage = image.hover ? renderImage('fp-hover', image.hover, '') : ''
    return renderImage('fp-image', imageSrc, alt) + hoverImage
  }

  const iconHtml = icon ? renderIcon(icon) : renderImage('fp-icon', imageSrc ?? '', '')
  if (view !== 'toolbar') return `${iconHtml} ${renderTitleAndDescription(resolved, context)}`
  // A toolbar shows only icons, and keeps the titles for screen readers.
  return `${iconHtml}<span class="${VISUALLY_HIDDEN_CLASSES[theme]}">${renderTitle(resolved, context)}</span>`
}

export function renderItemContent(resolved: ResolvedItem, context: RenderContext): string {
  const { view, theme } = context.options
  const iconAndText = renderIconAndText(resolved, context)
  if (!resolved.badge || view === 'breadcrumb') return iconAndText
  return `${iconAndText} <span class="${BADGE_CLASSES[theme]}" dir="auto">${escapeHtml(resolved.badge)}</span>`
}
