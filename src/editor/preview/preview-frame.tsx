import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import type { Theme, View } from '../../menu/model.ts'

const MAX_IN_A_LIST = 200
const SHEETS: Record<Theme, string> = {
  default: '../../fingerpost.css',
  bootstrap3: 'bootstrap3.css',
  bootstrap5: 'bootstrap5.css',
}

/** Where an element is, as its place among its siblings and theirs above. */
const placeOf = (element: Element): string =>
  element.parentElement && element.tagName !== 'BODY'
    ? `${placeOf(element.parentElement)}>:nth-child(${[...element.parentElement.children].indexOf(element) + 1})`
    : 'body'

/** Opens the submenus that lead to the highlighted item. */
function reveal(page: Document): void {
  for (const submenu of page.querySelectorAll<HTMLDetailsElement>('li details'))
    submenu.open = submenu.querySelector('.is-current') !== null
}

function show(page: Document, html: string, theme: Theme, view: View): void {
  const sheet = page.getElementById('theme')
  if (sheet?.getAttribute('href') !== SHEETS[theme]) sheet?.setAttribute('href', SHEETS[theme])
  page.documentElement.className = theme
  if (view === 'head') {
    page.body.replaceChildren(Object.assign(page.createElement('pre'), { textContent: html.replaceAll('><', '>\n<') }))
    return
  }
  // The one place where markup is parsed. It comes from the renderer, which escapes all text.
  const template = page.createElement('template')
  template.innerHTML = html
  for (const extra of template.content.querySelectorAll(`li:nth-child(n+${MAX_IN_A_LIST + 1})`)) extra.remove()
  // The editor loads nothing from other hosts, so their images show as their text.
  for (const image of template.content.querySelectorAll('img:is([src^="http"],[src^="//"])'))
    image.removeAttribute('src')
  const [open, shown] = ['details[open]', '.show'].map((selector) => [...page.querySelectorAll(selector)].map(placeOf))
  page.body.replaceChildren(template.content)
  for (const place of open ?? []) page.querySelector(`${place}:is(details)`)?.toggleAttribute('open', true)
  for (const place of shown ?? []) page.querySelector(place)?.classList.add('show')
}

/** Stands in for Bootstrap's script, which the preview does not load. */
function toggleBootstrap(toggle: Element): void {
  const opened = toggle.matches('.dropdown-toggle')
    ? toggle.nextElementSibling
    : toggle.closest('nav')?.querySelector('.collapse')
  opened?.classList.toggle('show')
}

interface FrameProps {
  html: string
  theme: Theme
  view: View
  isPhone: boolean
  /** The selected item, whose submenus open when it changes. */
  shownId: string | undefined
  onNavigate(url: string): void
}

export function PreviewFrame({ html, theme, view, isPhone, shownId, onNavigate }: FrameProps): VNode {
  const frame = useRef<HTMLIFrameElement>(null)
  const [page, setPage] = useState<Document | null>()
  useEffect(() => {
    if (page) show(page, html, theme, view)
  }, [page, html, theme, view])
  useEffect(() => {
    if (page && shownId) reveal(page)
  }, [page, shownId])
  useEffect(() => {
    const follow = (event: Event): void => {
      const toggle = (event.target as Element).closest('[data-toggle],[data-bs-toggle]')
      const link = (event.target as Element).closest('a')
      if (toggle || link) event.preventDefault()
      if (toggle) toggleBootstrap(toggle)
      else if (link) onNavigate(link.getAttribute('href') ?? '/')
    }
    page?.addEventListener('click', follow)
    return () => page?.removeEventListener('click', follow)
  }, [page, onNavigate])
  return (
    <div class="frame">
      <iframe
        class={isPhone ? 'is-phone' : undefined}
        ref={frame}
        title="The menu as a visitor sees it"
        src="assets/preview.html"
        onLoad={() => setPage(frame.current?.contentDocument)}
      />
    </div>
  )
}
