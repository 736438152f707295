// The elements of one item that all themes share. An `open…` function leaves its element for the caller to close.
import type { ResolvedItem } from '../match/slice.ts'
import { translate } from '../menu/locale.ts'
import { ATTRIBUTE_NAME } from '../menu/model.ts'
import { formatCustomProperties } from '../menu/style.ts'
import type { RenderContext } from './context.ts'
import { escapeHtml, renderAttribute, renderClassAttribute } from './escape.ts'
import { isDescriptionVisible, renderItemContent } from './item-content.ts'

export const renderAriaCurrent = ({ ariaCurrent }: ResolvedItem): string =>
  ariaCurrent ? ` aria-current="${ariaCurrent}"` : ''

/** Renders the item's `attributes` field. */
export function renderCustomAttributes({ item: { source } }: ResolvedItem): string {
  let html = ''
  for (const name in source.attributes) {
    if (ATTRIBUTE_NAME.test(name)) html += ` ${name}="${escapeHtml(source.attributes[name] ?? '')}"`
  }
  return html
}

function renderTooltip(resolved: ResolvedItem, context: RenderContext): string {
  if (isDescriptionVisible(resolved, context)) return ''
  const description = translate(resolved.item.source.description, context.tree.fallbackOrder)
  // A toolbar hides its titles, so there the title is the tooltip of an item without a description.
  const hiddenTitle = context.options.view === 'toolbar' ? resolved.title : undefined
  return renderAttribute('title', description ?? hiddenTitle)
}

/** Renders the attributes that an item has whether its element is a link, a button or a toggle. */
export function renderItemAttributes(resolved: ResolvedItem, context: RenderContext): string {
  const tooltip = renderTooltip(resolved, context)
  return resolved.item.source.attributes ? tooltip + renderCustomAttributes(resolved) : tooltip
}

/** Renders an item as a link, as a button if it submits a form, or else as text in a `textTag` element. */
export function renderItemElement(
  resolved: ResolvedItem,
  context: RenderContext,
  className?: string,
  textTag = 'span',
): string {
  const { form, target, rel } = resolved.item.source
  const attributes =
    renderAttribute('class', className) + renderItemAttributes(resolved, context) + renderAriaCurrent(resolved)
  const content = renderItemContent(resolved, context)
  if (form) return `<button type="submit"${renderAttribute('form', form)}${attributes}>${content}</button>`
  if (!resolved.url) return `<${textTag}${attributes}>${content}</${textTag}>`
  const defaultRel = target === '_blank' ? 'noopener' : undefined
  const targetAndRel = renderAttribute('target', target) + renderAttribute('rel', rel ?? defaultRel)
  return `<a href="${escapeHtml(resolved.url)}"${targetAndRel}${attributes}>${content}</a>`
}

export function openListItem(
  { item: { source }, state }: ResolvedItem,
  { options }: RenderContext,
  className?: string,
): string {
  if (!state && !className && !source.class && !source.style) return '<li>'
  const classAttribute = renderClassAttribute(
    className,
    source.class,
    state && `is-${state}`,
    state === 'current' && options.currentClass,
  )
  const style = source.style && formatCustomProperties(source.style, '--fp-item-')
  return `<li${classAttribute}${renderAttribute('style', style)}>`
}

/** Opens a `details` element for an item's children, so that every link is reachable without JavaScript. */
export function openDisclosure(resolved: ResolvedItem, context: RenderContext, detailsAttributes: string): string {
  if (!resolved.url) {
    const summaryAttributes = renderItemAttributes(resolved, context) + renderAriaCurrent(resolved)
    return `<details${detailsAttributes}><summary${summaryAttributes}>${renderItemContent(resolved, context)}</summary>`
  }
  // The item is a link, so the toggle is a separate control after it.
  const link = renderItemElement(resolved, context)
  // The replacement is a function so that `$&` in a title stays as it is.
  const toggleName = context.words.more.replace('{title}', () => resolved.title)
  return `${link}<details${detailsAttributes}><summary aria-label="${escapeHtml(toggleName)}"></summary>`
}
