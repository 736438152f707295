// The entry point of fingerpost.js. Its listeners are on the document, so they also serve menus that are added later.
import { queryAll } from './dom.ts'
import { handleKey } from './keys.ts'
import { defineMenuElement } from './menu-element.ts'
import { FITTED_MENUS, fitMenu } from './overflow.ts'
import { cancelClickAfterDrawerClose, handleClick, handleHover, handlePointerDown } from './pointer.ts'
import { closeOtherDisclosures, findOpenDisclosures, repositionOpenLists, syncPopover } from './submenus.ts'

const trackedMenus = new Set<HTMLElement>()

function fitTrackedMenus(): void {
  for (const menu of trackedMenus) fitMenu(menu)
}

// Fitting waits for the next frame because it changes the menu's size, which is an error inside a resize observer.
const resizeObserver = new ResizeObserver(() => requestAnimationFrame(fitTrackedMenus))

/** Finds the bars and tabs in the document, fits them, and fits them again whenever their space changes. */
function trackMenus(): void {
  // A menu that is only partly parsed cannot be measured.
  if (document.readyState === 'loading') return
  const menus = queryAll(FITTED_MENUS)
  const isUnchanged = menus.length === trackedMenus.size && menus.every((menu) => trackedMenus.has(menu))
  if (isUnchanged) return
  trackedMenus.clear()
  resizeObserver.disconnect()
  for (const menu of menus) {
    trackedMenus.add(menu)
    resizeObserver.observe(menu)
    if (menu.parentElement) resizeObserver.observe(menu.parentElement)
    resizeObserver.observe(document.documentElement)
  }
  fitTrackedMenus()
  for (const disclosure of findOpenDisclosures()) syncPopover(disclosure)
}

function containsMenu(node: Node): boolean {
  if (!(node instanceof Element)) return false
  return node.matches(FITTED_MENUS) || node.querySelector(FITTED_MENUS) !== null
}

function handleMutations(records: MutationRecord[]): void {
  for (const { type, target } of records) {
    if (type === 'attributes') syncPopover(target as HTMLDetailsElement)
  }
  const hasNewMenu = records.some(({ addedNodes }) => [...addedNodes].some(containsMenu))
  if (hasNewMenu) trackMenus()
}

function observeDocument(): void {
  // An observer sees `open` change before the list is first painted. The toggle event would come too late.
  new MutationObserver(handleMutations).observe(document, { subtree: true, childList: true, attributeFilter: ['open'] })
  // After a click on a toggle, WebKit delays that observer until some script runs. If that script were the resize
  // observer, the list would move during it and the page would get an error. This empty callback runs sooner.
  document.addEventListener('click', () => requestAnimationFrame(() => {}), true)
  document.addEventListener('readystatechange', trackMenus)
  trackMenus()
}

function addListeners(): void {
  document.addEventListener('keydown', handleKey)
  document.addEventListener('click', cancelClickAfterDrawerClose, true)
  document.addEventListener('click', handleClick)
  document.addEventListener('focusin', ({ target }) => closeOtherDisclosures(target as Element))
  document.addEventListener('pointerover', handleHover)
  document.addEventListener('pointerdown', handlePointerDown, true)
  // An open list must follow its header, which can move by scrolling, by a resize or by a transition of its own.
  for (const type of ['scroll', 'resize', 'transitionend']) {
    addEventListener(type, repositionOpenLists, { capture: true, passive: true })
  }
}

// A page may include the script twice. Only the first copy starts.
if (!customElements.get('fingerpost-menu')) {
  addListeners()
  observeDocument()
  defineMenuElement()
}
