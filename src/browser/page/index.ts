// fingerpost.js. It watches the document, so it also serves fragments that arrive later.
import { handleKey } from './keys.ts'
import { defineMenuElement } from './menu-element.ts'
import { fit, MEASURED } from './overflow.ts'
import { handleClick, handleHover, handlePress, swallowClosingTap } from './pointer.ts'
import { all, closeOthers, follow, openDisclosures, settle } from './submenus.ts'

function watchMenus(): void {
  const watched = new Set<HTMLElement>()
  const fitAll = (): void => watched.forEach(fit)
  // In the next frame, since fitting a menu changes its size, which an observer may not do.
  const resizes = new ResizeObserver(() => requestAnimationFrame(fitAll))
  const adopt = (): void => {
    // Half a menu cannot be measured.
    if (document.readyState === 'loading') return
    const found = all(MEASURED)
    if (found.length === watched.size && found.every((menu) => watched.has(menu))) return
    watched.clear()
    resizes.disconnect()
    for (const menu of found) {
      watched.add(menu)
      for (const box of [menu, menu.parentElement ?? menu, document.documentElement]) resizes.observe(box)
    }
    fitAll()
    openDisclosures().forEach(settle)
  }
  // Unlike the toggle event, an observer runs before the list is first painted.
  new MutationObserver((records) => {
    for (const { type, target } of records) if (type === 'attributes') settle(target as HTMLDetailsElement)
    if (records.some(({ addedNodes }) => [...addedNodes].some(hasMenu))) adopt()
  }).observe(document, { subtree: true, childList: true, attributeFilter: ['open'] })
  // After a click on a toggle, WebKit holds that observer back until a script runs. Should that be the one for resizes,
  // the list would move during it and the page would get an error. A frame's callback comes sooner.
  document.addEventListener('click', () => requestAnimationFrame(() => {}), true)
  document.addEventListener('readystatechange', adopt)
  adopt()
}

const hasMenu = (node: Node): boolean =>
  node instanceof Element && Boolean(node.matches(MEASURED) || node.querySelector(MEASURED))

if (!customElements.get('fingerpost-menu')) {
  document.addEventListener('keydown', handleKey)
  document.addEventListener('click', swallowClosingTap, true)
  document.addEventListener('click', handleClick)
  document.addEventListener('focusin', ({ target }) => closeOthers(target as Element))
  document.addEventListener('pointerover', handleHover)
  document.addEventListener('pointerdown', handlePress, true)
  // A header may move by scrolling, or by a transition of its own.
  for (const type of ['scroll', 'resize', 'transitionend'])
    addEventListener(type, follow, { capture: true, passive: true })
  watchMenus()
  defineMenuElement()
}
