import { PlaceKeeper } from './place-keeping.ts'

const PARAMETERS = ['view', 'theme', 'from', 'level', 'depth', 'expand', 'home', 'current', 'label', 'locale', 'path']
// These would otherwise be taken for the element's own, or lose their capital.
const RENAMED = { 'menu-id': 'id', 'menu-class': 'class', 'menu-title': 'title', 'current-class': 'currentClass' }

function onNavigation(listener: () => void): void {
  const { navigation } = window as { navigation?: EventTarget }
  if (navigation) {
    navigation.addEventListener('currententrychange', listener)
    return
  }
  addEventListener('popstate', listener)
  for (const method of ['pushState', 'replaceState'] as const) {
    const original = history[method]
    history[method] = (...given) => {
      original.apply(history, given)
      listener()
    }
  }
}

/** `<fingerpost-menu name="main">`: loads a fragment, and loads it again when the page's URL changes. */
export function defineMenuElement(): void {
  const script = (document.currentScript ??
    document.querySelector('script[src*="fingerpost.js"]')) as HTMLScriptElement | null

  class MenuElement extends HTMLElement {
    static observedAttributes = ['name', 'src', ...PARAMETERS, ...Object.keys(RENAMED)]
    private loaded?: string
    private html?: string
    private request?: AbortController
    private readonly place = new PlaceKeeper(this)

    constructor() {
      super()
      this.addEventListener('click', this.announce)
    }

    connectedCallback(): void {
      this.attributeChangedCallback()
    }

    attributeChangedCallback(): void {
      // Deferred, so that several changes make one request.
      queueMicrotask(() => this.load())
    }

    /** Loads again even if nothing has changed here, as after signing in. */
    refresh(): Promise<void> {
      this.loaded = undefined
      return this.load()
    }

    async load(): Promise<void> {
      const base = new URL(this.getAttribute('src')?.replace(/\/?$/, '/') ?? (script?.src || '/'), location.href)
      const url = new URL(`menus/${this.getAttribute('name') ?? 'main'}.html`, base)
      url.searchParams.set('path', location.href.replace(/#.*/, ''))
      for (const [attribute, name = attribute] of [...PARAMETERS.map((same) => [same]), ...Object.entries(RENAMED)] as [
        string,
        string?,
      ][]) {
        const value = this.getAttribute(attribute)
        if (value !== null) url.searchParams.set(name, value)
      }
      if (!this.isConnected || url.href === this.loaded) return
      this.loaded = url.href
      this.request?.abort()
      this.request = new AbortController()
      const { signal } = this.request
      try {
        const response = await fetch(url, {
          signal,
          credentials: this.hasAttribute('credentials') ? 'include' : 'same-origin',
        })
        if (!response.ok) throw new Error(`${response.status}`)
        this.show(await response.text())
        this.dispatchEvent(new Event('load'))
      } catch {
        if (signal.aborted) return
        this.loaded = undefined
        this.dispatchEvent(new Event('error'))
      }
    }

    private show(html: string): void {
      // What follows the element stays where it is, even if the menu is less high than its fallback.
      const { height } = this.getBoundingClientRect()
      const hasFallback = this.html === undefined && this.innerHTML.trim() !== ''
      if (html !== this.html) this.place.replace(html)
      this.html = html
      this.toggleAttribute('data-loaded', true)
      if (hasFallback && this.getBoundingClientRect().height < height - 1) {
        const { innerWidth: width } = window
        this.style.minHeight = `${height}px`
        addEventListener('resize', () => innerWidth === width || this.style.removeProperty('min-height'))
      }
    }

    /** A router cancels the event to take the link over. Clicks that are meant for a new tab are left alone. */
    private announce(event: MouseEvent): void {
      const link = (event.target as Element).closest('a')
      const isModified = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey || event.defaultPrevented
      if (!link?.matches('[href]:not([role=button],[download],[target]:not([target=_self]))') || isModified) return
      const detail = { url: link.href, link }
      if (!this.dispatchEvent(new CustomEvent('navigate', { detail, bubbles: true, cancelable: true })))
        event.preventDefault()
    }
  }

  customElements.define('fingerpost-menu', MenuElement)
  onNavigation(() => {
    for (const menu of document.querySelectorAll<MenuElement>('fingerpost-menu')) menu.attributeChangedCallback()
  })
}
