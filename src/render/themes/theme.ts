import type { ListView, View } from '../../menu/model.ts'
import type { RenderContext } from '../context.ts'
import type { ListMarkup } from '../prerendered.ts'

/** Whether a view is a horizontal bar that collapses behind a button on a narrow screen. */
export const isNavbarView = (view: View): view is 'dropdown' | 'mega' => view === 'dropdown' || view === 'mega'

/** The markup between the `nav` element and its items. */
export interface ListWrapper {
  /** The class of the `nav` element. */
  rootClass: string
  open: string
  close: string
}

/** The classes of a `ul` or `ol`, its `li` elements and their links. */
export interface ListClasses {
  list?: string
  item?: string
  link?: string
  activeItem?: string
  activeLink?: string
}

export type ItemMarkup = Pick<ListMarkup, 'open' | 'close' | 'separator'>

export interface ThemeMarkup {
  /** Any element id in the wrapper starts with `idPrefix`. */
  renderWrapper(view: ListView, context: RenderContext, idPrefix: string): ListWrapper
  createItemMarkup(view: ListView, context: RenderContext): ItemMarkup
  /** These views have the same elements in every theme. `root` is the class of the `nav` element. */
  pageViewClasses: Record<'breadcrumb' | 'pager' | 'languages', ListClasses & { root?: string }>
}
