// Mouse and touch support: opening on hover, and closing on a click or a tap elsewhere.
import { closeDisclosure, closeOtherDisclosures, findOpenDisclosures, isDrawer, opensAsPopover } from './submenus.ts'

/** The pointer may cut a corner on its way into a submenu, so leaving an item closes nothing sooner than this. */
const MIN_CLOSE_DELAY_MS = 300

let hoverTimer: number | undefined
let openedByHover: HTMLDetailsElement | undefined
let didPointerDownCloseDrawer = false

/** A click that a key or a script made has a click count of 0. */
const isPointerClick = (event: MouseEvent): boolean => event.detail > 0

/** Cancels the opening or closing that the last hover scheduled. */
export function cancelHover(): void {
  clearTimeout(hoverTimer)
}

/** Opens and closes submenus after a delay, in menus that have `data-hover`. */
export function handleHover(event: PointerEvent): void {
  if (event.pointerType !== 'mouse') return
  cancelHover()
  const target = event.target as Element
  const menu = target.closest<HTMLElement>('.fp[data-hover]:not(.fp-tree)')
  if (!menu && !openedByHover) return
  if (findOpenDisclosures().some(isDrawer)) return

  const item = menu ? target.closest('li') : null
  const submenu = item?.querySelector<HTMLDetailsElement>(':scope>details')
  const openDelayMs = Number(menu?.dataset.hover ?? 0)
  const delayMs = submenu ? openDelayMs : Math.max(openDelayMs, MIN_CLOSE_DELAY_MS)
  hoverTimer = setTimeout(() => {
    closeOtherDisclosures(target, '[data-hover]')
    if (!menu) openedByHover = undefined
    if (!submenu || submenu.open || !opensAsPopover(submenu)) return
    submenu.open = true
    openedByHover = submenu
  }, delayMs)
}

/** Closes the drawer on a press outside its menu. A click would not do, since phones send none for plain text. */
export function handlePointerDown(event: PointerEvent): void {
  const target = event.target as Node
  const openDrawers = findOpenDisclosures().filter(isDrawer)
  const drawer = openDrawers.find(({ parentElement: menu }) => !menu?.contains(target))
  didPointerDownCloseDrawer = false
  if (!drawer || !opensAsPopover(drawer)) return
  didPointerDownCloseDrawer = true
  closeDisclosure(drawer)
}

/** Stops the tap that closed the drawer from also activating whatever is under it. */
export function cancelClickAfterDrawerClose(event: MouseEvent): void {
  if (didPointerDownCloseDrawer && isPointerClick(event)) {
    event.preventDefault()
    event.stopPropagation()
  }
  didPointerDownCloseDrawer = false
}

/** Closes everything after a click on a link or an item's button, and the unrelated submenus after any other click. */
export function handleClick(event: MouseEvent): void {
  const target = event.target as Element
  cancelHover()
  // A visitor who clicks a toggle just after hovering has opened it meant to open it, so the click must not close it.
  const isOnHoveredToggle = openedByHover?.open && target.closest('summary')?.parentElement === openedByHover
  if (isOnHoveredToggle && isPointerClick(event)) event.preventDefault()
  openedByHover = undefined

  if (target.closest('a,.fp li>button')) {
    // The innermost closes first, so that the focus ends on a toggle that is still visible.
    for (const disclosure of findOpenDisclosures().reverse()) closeDisclosure(disclosure)
  } else {
    closeOtherDisclosures(target)
  }
}
