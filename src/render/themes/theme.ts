import type { ListView } from '../../menu/model.ts'
import type { DrawContext } from '../item.ts'
import type { ListMarkup } from '../template.ts'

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
  frame(view: ListView, context: DrawContext, id: string): Frame
  items(view: ListView, context: DrawContext): Pick<ListMarkup, 'open' | 'close' | 'separator'>
  rows: Record<'breadcrumb' | 'pager' | 'languages', RowClasses & { root?: string }>
}
