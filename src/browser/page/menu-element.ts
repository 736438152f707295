import { PARAMETERS, toKebabCase } from '../../menu/parameters.ts'
import { fetchFragments, type Wanted } from './fragments.ts'
import { PlaceKeeper } from './place-keeping.ts'

/** In milliseconds. A router may change the URL several times on its way to one page. */
const NAVIGATION_PAUSE = 50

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

  const [connected, due] = [new Set<MenuElement>(), new Set<MenuElement>()]
  let loading: Promise<void> | undefined

  function loadDue(): Promise<void> {
    const wanted = [...due].flatMap((element) => element.nextWanted())
    due.clear()
    loading = undefined
    return fetchFragments(wanted)
  }

  /** Deferred, so that all the elements and changes of one moment share a request. */
  function loadSoon(element: MenuElement): Promise<void> {
    due.add(element)
    loading ??= new Promise((done) => setTimeout(done)).then(loadDue)
    return loading
  }

  class MenuElement extends HTMLElement {
    /** What was last asked for, unless that failed. */
    private asked?: Wanted
    private html?: string
    private readonly place = new PlaceKeeper(this)

    constructor() {
      super()
      this.addEventListener('click', this.announce)
      // Not `observedAttributes`, which would have to know every `value-*`.
      new MutationObserver(
        (records) =>
          records.some(({ attributeName }) => !/^(style|class|data-loaded)$/.test(attributeName ?? '')) &&
          loadSoon(this),
      ).observe(this, { attributes: true })
    }

    connectedCallback(): void {
      connected.add(this)
      loadSoon(this)
    }

    disconnectedCallback(): void {
      connected.delete(this)
    }

    /** Loads again even if nothing has changed here, as after signing in. */
    refresh(): Promise<void> {
      this.asked = undefined
      return loadSoon(this)
    }

    /** What to ask for, if that has changed. */
    nextWanted(): Wanted[] {
      const parameters = new URLSearchParams()
      for (const [name, { attribute = toKebabCase(name) }] of Object.entries(PARAMETERS)) {
        const value = this.getAttribute(attribute)
        if (value !== null) parameters.set(name, value)
      }
      for (const { name, value } of this.attributes)
        if (name.startsWith('value-')) parameters.set(name.replace('-', '.'), value)
      const wanted: Wanted = {
        base: new URL(this.getAttribute('src')?.replace(/\/?$/, '/') ?? (script?.src || '/'), location.href).href,
        credentials: this.hasAttribute('credentials') ? 'include' : 'same-origin',
        page: location.href.replace(/#(?!!?\/).*/, ''),
        menu: this.getAttribute('name') ?? 'main',
        query: String(parameters),
        receive: (html) => {
          // A later request has overtaken this one.
          if (this.asked !== wanted) return
          if (html === undefined) this.asked = undefined
          else this.show(html)
          this.dispatchEvent(new Event(html === undefined ? 'error' : 'load'))
        },
      }
      if (!this.isConnected || JSON.stringify(wanted) === JSON.stringify(this.asked)) return []
      this.asked = wanted
      return [wanted]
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
  let timer = 0
  onNavigation(() => {
    clearTimeout(timer)
    timer = setTimeout(() => {
      for (const element of connected) due.add(element)
      loadDue()
    }, NAVIGATION_PAUSE)
  })
}
