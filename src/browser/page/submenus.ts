// A submenu is a `details`. While it is open its list is in the top layer, out of reach of clipping and stacking.
import { placeBeside, placeDrawer, placeUnder } from './placement.ts'

export const BARS = '.fp-dropdown,.fp-mega'
const DISCLOSURES = `:is(${BARS},.fp-cascade) details`

export const all = <T extends Element = HTMLElement>(selector: string, within: ParentNode = document): T[] => [
  ...within.querySelectorAll<T>(selector),
]

export const openDisclosures = (): HTMLDetailsElement[] => all(`${DISCLOSURES}[open]`)

export const isBurger = (element: Element): boolean => element.matches('.fp-burger')

const listOf = (disclosure: Element): HTMLElement =>
  (isBurger(disclosure) ? disclosure.nextElementSibling : disclosure.lastElementChild) as HTMLElement

/** The style sheet knows the breakpoint, and says which side of it the page is on. */
export const isWide = (element: Element): boolean =>
  getComputedStyle(element).getPropertyValue('--_wide').trim() === '1'

/** On a narrow screen the drawer floats, and submenus open in its flow. */
export const floats = (disclosure: Element): boolean =>
  'showPopover' in disclosure && isBurger(disclosure) !== isWide(disclosure)

function place(disclosure: Element): void {
  const list = listOf(disclosure)
  const menu = disclosure.closest('.fp') as HTMLElement
  const item = disclosure.parentElement as HTMLElement
  const holder = item.parentElement as HTMLElement
  const isRtl = getComputedStyle(list).direction === 'rtl'
  const { scrollTop } = list
  if (isBurger(disclosure)) placeDrawer(list, disclosure.getBoundingClientRect(), isRtl)
  else if (holder.parentElement === menu && menu.matches(BARS)) {
    placeUnder(list, item.getBoundingClientRect(), menu.getBoundingClientRect(), isRtl)
  } else placeBeside(list, item.getBoundingClientRect(), holder, isRtl)
  list.scrollTop = scrollTop
}

function openToPage(drawer: HTMLElement): void {
  const current = drawer.querySelector('[aria-current]')
  for (const branch of all<HTMLDetailsElement>('.is-ancestor>details', drawer)) branch.open = true
  if (current)
    drawer.scrollTop +=
      current.getBoundingClientRect().top - drawer.getBoundingClientRect().top - drawer.clientHeight / 2
}

/**
 * The browser may already have laid the open list out in the flow. If it went from there straight to the top layer,
 * WebKit would keep its ancestors as wide as they were with it, and push a submenu out of the viewport. One layout
 * without the list makes WebKit measure them again.
 */
function showInTopLayer(list: HTMLElement): void {
  list.style.setProperty('display', 'none', 'important')
  list.getBoundingClientRect()
  list.style.removeProperty('display')
  list.popover = 'manual'
  list.showPopover()
}

/** Brings a disclosure's list in step with whether it is open. */
export function settle(disclosure: HTMLDetailsElement): void {
  if (!disclosure.matches(DISCLOSURES) || !disclosure.isConnected) return
  const list = listOf(disclosure)
  const isLifted = disclosure.open && floats(disclosure)
  if (!disclosure.open) for (const inner of all<HTMLDetailsElement>('[open]', list)) inner.open = false
  if (isLifted && !list.matches(':popover-open')) {
    showInTopLayer(list)
    place(disclosure)
    if (isBurger(disclosure)) openToPage(list)
  } else if (!isLifted && list.popover) {
    list.removeAttribute('popover')
    list.style.cssText = ''
  }
}

/** After a scroll or a resize. What floats is closed when the page crosses the breakpoint. */
export function follow({ target }: Event): void {
  for (const disclosure of openDisclosures()) {
    const list = listOf(disclosure)
    if (!list.popover) settle(disclosure)
    else if (!floats(disclosure)) disclosure.open = false
    else if (!(target instanceof Node && list.contains(target))) place(disclosure)
  }
}

export function close(disclosure: HTMLDetailsElement): void {
  if (listOf(disclosure).contains(document.activeElement)) {
    disclosure.querySelector('summary')?.focus({ preventScroll: true })
  }
  disclosure.open = false
}

/** Closes what does not belong to the item at `target`. */
export function closeOthers(target: Element, within = '.fp'): void {
  for (const disclosure of openDisclosures()) {
    // Closing one in the flow would move what is about to be clicked.
    const movesTarget = !floats(disclosure) && disclosure.closest('.fp')?.contains(target)
    if (!disclosure.parentElement?.contains(target) && !movesTarget && disclosure.closest(within))
      disclosure.open = false
  }
}
