import type { ListView } from '../../menu/model.ts'
import type { RenderContext } from '../item.ts'
import type { ListMarkup } from '../prerendered.ts'

/** The views that fold behind a button on a narrow screen. */
export const isBar = (view: ListView): view is 'dropdown' | 'mega' => view === 'dropdown' || view === 'mega'

/** What stands around a list of items, inside the `nav`. */
export interface Frame {
  rootClass: string
  open: string
  close: string
}

/** Classes for one of the flat lists that the page, not the tree, decides. */
export interface RowClasses {
  list?: string
  item?: string
  link?: string
  activeItem?: string
  activeLink?: string
}

export interface ThemeMarkup {
  /** `id` starts any element id that the frame needs. */
  frame(view: ListView, context: RenderContext, id: string): Frame
  items(view: ListView, context: RenderContext): Pick<ListMarkup, 'open' | 'close' | 'separator'>
  rows: Record<'breadcrumb' | 'pager' | 'languages', RowClasses & { root?: string }>
}
