// A disclosure is a `details` element that shows and hides a list: a submenu, or the drawer of a narrow screen.
// An open list becomes a popover, because in the top layer no header can clip it or stack anything above it.
import { queryAll } from './dom.ts'
import { placeDrawer, placeDropdown, placeFlyout } from './placement.ts'

/** Matches the views whose top level is a horizontal bar. */
export const BARS = '.fp-dropdown,.fp-mega'
const DISCLOSURES = `:is(${BARS},.fp-cascade) details`

/** Finds the open disclosures in document order, so an outer one comes before those inside it. */
export const findOpenDisclosures = (): HTMLDetailsElement[] => queryAll(`${DISCLOSURES}[open]`)

export const isDrawer = (disclosure: Element): boolean => disclosure.matches('.fp-burger')

/** A submenu's list is inside its `details`. The drawer's comes after it, because a wide screen always shows it. */
function getList(disclosure: Element): HTMLElement {
  const list = isDrawer(disclosure) ? disclosure.nextElementSibling : disclosure.lastElementChild
  return list as HTMLElement
}

/** Only the style sheet knows the breakpoint, so this reads a property that it sets on wide screens. */
export function isWideScreen(element: Element): boolean {
  return getComputedStyle(element).getPropertyValue('--_wide').trim() === '1'
}

/** Submenus are popovers on a wide screen. On a narrow one the drawer is, and submenus open in its flow. */
export function opensAsPopover(disclosure: Element): boolean {
  const supportsPopovers = 'showPopover' in disclosure
  if (!supportsPopovers) return false
  return isDrawer(disclosure) ? !isWideScreen(disclosure) : isWideScreen(disclosure)
}

function placeList(disclosure: Element): void {
  const list = getList(disclosure)
  const menu = disclosure.closest('.fp') as HTMLElement
  const item = disclosure.parentElement as HTMLElement
  const parentList = item.parentElement as HTMLElement
  const isRtl = getComputedStyle(list).direction === 'rtl'
  // Placing a list resizes it for a moment, which can reset its scroll position.
  const { scrollTop } = list
  if (isDrawer(disclosure)) {
    placeDrawer(list, disclosure.getBoundingClientRect(), isRtl)
  } else if (parentList.parentElement === menu && menu.matches(BARS)) {
    placeDropdown(list, item.getBoundingClientRect(), menu.getBoundingClientRect(), isRtl)
  } else {
    placeFlyout(list, item.getBoundingClientRect(), parentList, isRtl)
  }
  list.scrollTop = scrollTop
}

/** Opens the trail in the drawer's list, and scrolls the active item to the middle. */
function revealActiveItem(list: HTMLElement): void {
  for (const submenu of queryAll<HTMLDetailsElement>('.is-ancestor>details', list)) submenu.open = true
  const activeLink = list.querySelector('[aria-current]')
  if (!activeLink) return
  const offset = activeLink.getBoundingClientRect().top - list.getBoundingClientRect().top
  list.scrollTop += offset - list.clientHeight / 2
}

/**
 * The browser may already have laid the open list out in the flow. If it went from there straight to the top layer,
 * WebKit would keep its ancestors as wide as they were with it. One layout without the list makes WebKit measure them
 * again. A rule in wide.css keeps fly-outs out of the flow for the same reason.
 */
function showInTopLayer(list: HTMLElement): void {
  list.style.setProperty('display', 'none', 'important')
  list.getBoundingClientRect()
  list.style.removeProperty('display')
  list.popover = 'manual'
  list.showPopover()
}

/** Shows or removes a list's popover to match whether its disclosure is open. Closing also closes those inside. */
export function syncPopover(disclosure: HTMLDetailsElement): void {
  if (!disclosure.matches(DISCLOSURES) || !disclosure.isConnected) return
  const list = getList(disclosure)
  const needsPopover = disclosure.open && opensAsPopover(disclosure)
  if (!disclosure.open) {
    for (const inner of queryAll<HTMLDetailsElement>('[open]', list)) inner.open = false
  }
  if (needsPopover && !list.matches(':popover-open')) {
    showInTopLayer(list)
    placeList(disclosure)
    if (isDrawer(disclosure)) revealActiveItem(list)
  } else if (!needsPopover && list.popover) {
    list.removeAttribute('popover')
    list.style.cssText = ''
  }
}

/** Places the open lists again after the page has moved. A popover closes when the page crosses the breakpoint. */
export function repositionOpenLists({ target }: Event): void {
  for (const disclosure of findOpenDisclosures()) {
    const list = getList(disclosure)
    // Scrolling inside a list does not move the list itself.
    const isEventInsideList = target instanceof Node && list.contains(target)
    if (!list.popover) syncPopover(disclosure)
    else if (!opensAsPopover(disclosure)) disclosure.open = false
    else if (!isEventInsideList) placeList(disclosure)
  }
}

/** Closes a disclosure. If the focus was in its list, it moves to the toggle so that it is not lost. */
export function closeDisclosure(disclosure: HTMLDetailsElement): void {
  if (getList(disclosure).contains(document.activeElement)) {
    disclosure.querySelector('summary')?.focus({ preventScroll: true })
  }
  disclosure.open = false
}

/** Closes the disclosures whose item does not contain `target`, in the menus that match `menuSelector`. */
export function closeOtherDisclosures(target: Element, menuSelector = '.fp'): void {
  for (const disclosure of findOpenDisclosures()) {
    if (!disclosure.closest(menuSelector)) continue
    if (disclosure.parentElement?.contains(target)) continue
    // Closing a submenu in the flow would move the control that is about to be clicked.
    const wouldMoveTarget = !opensAsPopover(disclosure) && disclosure.closest('.fp')?.contains(target)
    if (!wouldMoveTarget) disclosure.open = false
  }
}
