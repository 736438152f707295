// What composing adds to a menu. The keys are symbols, so that no document can hold them.
import type { Item, Menu } from '../model.ts'

export const INCLUDED = Symbol('included')
export const OWN_LOCALES = Symbol('own locales')

export interface ComposedItem extends Item {
  /** This is set on every item that comes from another menu. */
  [INCLUDED]?: true
}

export interface ComposedMenu extends Menu {
  /** The including menu's locales. They stay even if the only text in one was the heading of an empty include. */
  [OWN_LOCALES]?: string[]
}

export const isIncluded = (item: ComposedItem): boolean => item[INCLUDED] === true
