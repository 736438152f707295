// fingerpost.js. It listens on the document, so it also serves fragments that arrive later.
import { handleKey } from './keys.ts'
import { defineMenuElement } from './menu-element.ts'
import { closeOthers, handleClick, handleHover, keepInViewport } from './submenus.ts'

if (!customElements.get('fingerpost-menu')) {
  document.addEventListener('keydown', handleKey)
  document.addEventListener('click', handleClick)
  document.addEventListener('focusin', ({ target }) => closeOthers(target as Element))
  document.addEventListener('pointerover', handleHover)
  document.addEventListener('toggle', ({ target }) => keepInViewport(target as HTMLDetailsElement), true)
  defineMenuElement()
}
