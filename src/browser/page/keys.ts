// Keyboard support. Each function that handles a key returns whether it did, so that other keys keep their default.
import { queryAll } from './dom.ts'
import { cancelHover } from './pointer.ts'
import { closeDisclosure, findOpenDisclosures, isDrawer, isWideScreen, syncPopover } from './submenus.ts'

const MENUS_WITH_ARROW_KEYS = '.fp-dropdown,.fp-mega,.fp-cascade,.fp-tree,.fp-tabs,.fp-toolbar,.fp-images'

/** The arrow key for each movement in one list. */
interface ArrowKeys {
  previous: string
  next: string
  open: string
  close: string
}

const isRow = (list: Element): boolean => getComputedStyle(list).display === 'flex'

function getArrowKeys(list: Element): ArrowKeys {
  const isRtl = getComputedStyle(list).direction === 'rtl'
  const back = isRtl ? 'ArrowRight' : 'ArrowLeft'
  const forward = isRtl ? 'ArrowLeft' : 'ArrowRight'
  if (isRow(list)) return { previous: back, next: forward, open: 'ArrowDown', close: 'ArrowUp' }
  return { previous: 'ArrowUp', next: 'ArrowDown', open: forward, close: back }
}

/** Finds an item's own link, button or toggle. */
function findControl(item: Element): HTMLElement | null {
  return item.querySelector(':scope>a,:scope>button,:scope>details>summary')
}

/** Finds the controls of the matching items, except those inside a closed submenu. */
function findVisibleControls(root: Element, itemSelector: string): HTMLElement[] {
  return queryAll(itemSelector, root)
    .filter((item) => !item.parentElement?.closest('details:not([open])'))
    .map(findControl)
    .filter((control) => control !== null)
}

/** Finds the controls that the previous and next keys move through from an item of `list`. */
function findFocusOrder(menu: Element, list: Element): HTMLElement[] {
  // Submenus that open in the flow look like one column with their parents, and so does a mega panel.
  const opensInFlow = !isWideScreen(menu) || menu.matches('.fp-tree')
  if (opensInFlow && !isRow(list)) return findVisibleControls(menu, 'li')
  const panel = list.closest('.fp-panel')
  if (panel) return findVisibleControls(panel, 'li')
  return findVisibleControls(list, ':scope>li')
}

/** Finds the submenu that the close key closes: the item's own if that is open, or else the one around the item. */
function findSubmenuToClose(
  menu: Element,
  item: Element,
  submenu: HTMLDetailsElement | null,
): HTMLDetailsElement | null {
  if (submenu?.open) return submenu
  const parent = item.closest('details')
  return menu.contains(parent) ? parent : null
}

/** Returns the index of the control that a key moves to, where -1 is the last, or `undefined` for any other key. */
function getTargetIndex(key: string, arrows: ArrowKeys, index: number, count: number): number | undefined {
  if (key === arrows.previous) return index - 1
  if (key === arrows.next) return (index + 1) % count
  if (key === 'Home') return 0
  if (key === 'End') return -1
  return undefined
}

function handleNavigationKey(key: string, target: Element): boolean {
  const menu = target.closest(MENUS_WITH_ARROW_KEYS)
  const item = target.closest('li')
  const list = item?.parentElement
  if (!menu || !item || !list) return false
  const arrows = getArrowKeys(list)
  const submenu = item.querySelector<HTMLDetailsElement>(':scope>details')

  if (key === arrows.open && submenu) {
    submenu.open = true
    syncPopover(submenu)
    findVisibleControls(submenu, 'li')[0]?.focus()
    return true
  }

  const submenuToClose = findSubmenuToClose(menu, item, submenu)
  if (key === arrows.close && submenuToClose) {
    closeDisclosure(submenuToClose)
    return true
  }

  const controls = findFocusOrder(menu, list)
  const index = controls.indexOf(findControl(item) as HTMLElement)
  const targetIndex = getTargetIndex(key, arrows, index, controls.length)
  if (targetIndex === undefined) return false
  controls.at(targetIndex)?.focus()
  return true
}

/** Escape closes the whole drawer if that is open, and otherwise only the innermost submenu. */
function handleEscape(): boolean {
  cancelHover()
  const openDisclosures = findOpenDisclosures()
  const disclosure = openDisclosures.find(isDrawer) ?? openDisclosures.at(-1)
  if (!disclosure) return false
  closeDisclosure(disclosure)
  return true
}

/** Handles Escape, Home, End and the arrow keys. Tab is left to the browser. */
export function handleKey(event: KeyboardEvent): void {
  if (event.altKey || event.ctrlKey || event.metaKey || event.defaultPrevented) return
  const isHandled = event.key === 'Escape' ? handleEscape() : handleNavigationKey(event.key, event.target as Element)
  if (isHandled) event.preventDefault()
}
