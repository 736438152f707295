// These functions work on the document inside the preview's iframe, which Preact does not manage.

import type { Theme, View } from '../../menu/model.ts'

const MAX_ITEMS_PER_LIST = 200
const THEME_STYLESHEETS: Record<Theme, string> = {
  default: '../../fingerpost.css',
  bootstrap3: 'bootstrap3.css',
  bootstrap5: 'bootstrap5.css',
}

/** Builds a selector from an element's place in the document, which also finds its successor after a re-render. */
function toSelector(element: Element): string {
  const parent = element.parentElement
  if (!parent || element.tagName === 'BODY') return 'body'
  const index = [...parent.children].indexOf(element)
  return `${toSelector(parent)}>:nth-child(${index + 1})`
}

function applyTheme(frameDocument: Document, theme: Theme): void {
  const link = frameDocument.getElementById('theme')
  const href = THEME_STYLESHEETS[theme]
  if (link?.getAttribute('href') !== href) link?.setAttribute('href', href)
  frameDocument.documentElement.className = theme
}

/** This is the only place where the editor parses HTML. The HTML comes from the renderer, which escapes all text. */
function parseMenuHtml(frameDocument: Document, html: string): DocumentFragment {
  const template = frameDocument.createElement('template')
  template.innerHTML = html
  const { content } = template
  for (const excess of content.querySelectorAll(`li:nth-child(n+${MAX_ITEMS_PER_LIST + 1})`)) excess.remove()
  // The editor loads nothing from other hosts, so their images show as their alternative text.
  for (const image of content.querySelectorAll('img:is([src^="http"],[src^="//"])')) image.removeAttribute('src')
  return content
}

/** Replaces the menu, and reopens the submenus that were open. Bootstrap marks those with the class `show`. */
function replaceMenu(frameDocument: Document, menu: DocumentFragment): void {
  const openDetails = [...frameDocument.querySelectorAll('details[open]')].map(toSelector)
  const openDropdowns = [...frameDocument.querySelectorAll('.show')].map(toSelector)
  frameDocument.body.replaceChildren(menu)
  for (const selector of openDetails)
    frameDocument.querySelector(`${selector}:is(details)`)?.toggleAttribute('open', true)
  for (const selector of openDropdowns) frameDocument.querySelector(selector)?.classList.add('show')
}

function showHtmlSource(frameDocument: Document, html: string): void {
  const pre = frameDocument.createElement('pre')
  pre.textContent = html.replaceAll('><', '>\n<')
  frameDocument.body.replaceChildren(pre)
}

export function showMenu(frameDocument: Document, html: string, theme: Theme, view: View): void {
  applyTheme(frameDocument, theme)
  // The head view consists of tags that have no appearance.
  if (view === 'head') showHtmlSource(frameDocument, html)
  else replaceMenu(frameDocument, parseMenuHtml(frameDocument, html))
}

/** Opens the submenus that lead to the active item, and closes the others. */
export function revealActiveItem(frameDocument: Document): void {
  for (const submenu of frameDocument.querySelectorAll<HTMLDetailsElement>('li details')) {
    submenu.open = submenu.querySelector('.is-current') !== null
  }
}

/** Stands in for Bootstrap's script, which the preview does not load. */
export function toggleBootstrapMenu(toggle: Element): void {
  const menu = toggle.matches('.dropdown-toggle')
    ? toggle.nextElementSibling
    : toggle.closest('nav')?.querySelector('.collapse')
  menu?.classList.toggle('show')
}
