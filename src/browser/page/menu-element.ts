import { PARAMETERS, toKebabCase } from '../../menu/parameters.ts'
import { type FragmentRequest, loadFragments } from './fragments.ts'
import { MenuState } from './menu-state.ts'

/** A router may change the URL several times on its way to one page, so loading waits for a pause this long. */
const NAVIGATION_DEBOUNCE_MS = 50

/** A change to one of these attributes cannot change the request. The element sets two of them itself. */
const IGNORED_ATTRIBUTES = new Set<string | null>(['style', 'class', 'data-loaded'])

/** Matches the links that would load another page in this tab. */
const NAVIGATING_LINK = '[href]:not([role=button],[download],[target]:not([target=_self]))'

/** Matches a URL's hash, unless it is a route such as `#/post` or `#!/post`. */
const NON_ROUTE_HASH = /#(?!!?\/).*/

/** Calls the listener whenever the URL changes without a page load. */
function addNavigationListener(listener: () => void): void {
  const { navigation } = window as { navigation?: EventTarget }
  if (navigation) {
    navigation.addEventListener('currententrychange', listener)
    return
  }
  // Without the Navigation API, no event reports `pushState` or `replaceState`, so they are wrapped.
  addEventListener('popstate', listener)
  for (const method of ['pushState', 'replaceState'] as const) {
    const original = history[method]
    history[method] = (...args) => {
      original.apply(history, args)
      listener()
    }
  }
}

/** Turns an element's attributes into the query string of its request. */
function buildQuery(element: Element): string {
  const query = new URLSearchParams()
  for (const [name, parameter] of Object.entries(PARAMETERS)) {
    const value = element.getAttribute(parameter.attribute ?? toKebabCase(name))
    if (value !== null) query.set(name, value)
  }
  for (const { name, value } of element.attributes) {
    if (name.startsWith('value-')) query.set(name.replace('value-', 'value.'), value)
  }
  return query.toString()
}

/** Returns where Fingerpost is: at the element's `src`, or else where this script came from. */
function resolveBaseUrl(element: Element, script: HTMLScriptElement | null): string {
  const src = element.getAttribute('src')
  if (src === null) return new URL(script?.src || '/', location.href).href
  const folder = src.endsWith('/') ? src : `${src}/`
  return new URL(folder, location.href).href
}

/** Holds an element at a height until the window's width changes, when the page is laid out anew anyway. */
function reserveHeight(element: HTMLElement, height: number): void {
  const windowWidth = innerWidth
  element.style.minHeight = `${height}px`
  addEventListener('resize', () => {
    if (innerWidth !== windowWidth) element.style.removeProperty('min-height')
  })
}

/** Defines `<fingerpost-menu name="main">`, which loads a fragment, and loads it again when the page's URL changes. */
export function defineMenuElement(): void {
  // `currentScript` is null when the script is loaded as a module.
  const script = (document.currentScript ??
    document.querySelector('script[src*="fingerpost.js"]')) as HTMLScriptElement | null

  const connectedElements = new Set<MenuElement>()
  const queuedElements = new Set<MenuElement>()
  let scheduledLoad: Promise<void> | undefined

  function loadQueuedElements(): Promise<void> {
    const requests = [...queuedElements]
      .map((element) => element.prepareRequest())
      .filter((request) => request !== undefined)
    queuedElements.clear()
    scheduledLoad = undefined
    return loadFragments(requests)
  }

  /** Loads in a later task, so that all the elements and changes of this one share a request. */
  function scheduleLoad(element: MenuElement): Promise<void> {
    queuedElements.add(element)
    scheduledLoad ??= new Promise((resolve) => setTimeout(resolve)).then(loadQueuedElements)
    return scheduledLoad
  }

  class MenuElement extends HTMLElement {
    /** The latest request. It is cleared if it fails, so that the same one can be made again. */
    private lastRequest?: FragmentRequest
    private lastHtml?: string
    private readonly menuState = new MenuState(this)

    constructor() {
      super()
      this.addEventListener('click', this.dispatchNavigate)
      // `observedAttributes` cannot be used, because it would have to list every `value-*` attribute.
      const observer = new MutationObserver((records) => {
        const affectsRequest = records.some(({ attributeName }) => !IGNORED_ATTRIBUTES.has(attributeName))
        if (affectsRequest) scheduleLoad(this)
      })
      observer.observe(this, { attributes: true })
    }

    connectedCallback(): void {
      connectedElements.add(this)
      scheduleLoad(this)
    }

    disconnectedCallback(): void {
      connectedElements.delete(this)
    }

    /** Loads the menu again even if the request has not changed, for example after the visitor signs in. */
    refresh(): Promise<void> {
      this.lastRequest = undefined
      return scheduleLoad(this)
    }

    /** Records and returns the element's next request, or returns `undefined` if it would repeat the last one. */
    prepareRequest(): FragmentRequest | undefined {
      const request: FragmentRequest = {
        baseUrl: resolveBaseUrl(this, script),
        credentials: this.hasAttribute('credentials') ? 'include' : 'same-origin',
        pageUrl: location.href.replace(NON_ROUTE_HASH, ''),
        menu: this.getAttribute('name') ?? 'main',
        query: buildQuery(this),
        onResponse: (html) => this.handleResponse(request, html),
      }
      // JSON leaves the callback out, so this compares the other fields.
      const isUnchanged = JSON.stringify(request) === JSON.stringify(this.lastRequest)
      if (!this.isConnected || isUnchanged) return undefined
      this.lastRequest = request
      return request
    }

    private handleResponse(request: FragmentRequest, html: string | undefined): void {
      const isOutdated = request !== this.lastRequest
      if (isOutdated) return
      if (html === undefined) {
        this.lastRequest = undefined
        this.dispatchEvent(new Event('error'))
        return
      }
      this.showFragment(html)
      this.dispatchEvent(new Event('load'))
    }

    private showFragment(html: string): void {
      const heightBefore = this.getBoundingClientRect().height
      const replacesFallback = this.lastHtml === undefined && this.innerHTML.trim() !== ''
      if (html !== this.lastHtml) this.menuState.replaceHtml(html)
      this.lastHtml = html
      this.toggleAttribute('data-loaded', true)
      // The content below must not jump up when the menu is shorter than its fallback.
      if (replacesFallback && this.getBoundingClientRect().height < heightBefore - 1) reserveHeight(this, heightBefore)
    }

    /** Fires `navigate`, which a router cancels to take the link over. Clicks meant for a new tab are left alone. */
    private dispatchNavigate(event: MouseEvent): void {
      const link = (event.target as Element).closest('a')
      const hasModifierKey = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey
      if (!link?.matches(NAVIGATING_LINK) || hasModifierKey || event.defaultPrevented) return
      const detail = { url: link.href, link }
      const navigateEvent = new CustomEvent('navigate', { detail, bubbles: true, cancelable: true })
      this.dispatchEvent(navigateEvent)
      if (navigateEvent.defaultPrevented) event.preventDefault()
    }
  }

  function loadConnectedElements(): void {
    for (const element of connectedElements) queuedElements.add(element)
    loadQueuedElements()
  }

  customElements.define('fingerpost-menu', MenuElement)
  let debounceTimer = 0
  addNavigationListener(() => {
    clearTimeout(debounceTimer)
    debounceTimer = setTimeout(loadConnectedElements, NAVIGATION_DEBOUNCE_MS)
  })
}
