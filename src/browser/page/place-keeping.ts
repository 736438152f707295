// What a visitor has done in a menu, carried over to the fragment that replaces it.
import { fit, focusVisibly, MEASURED } from './overflow.ts'
import { all, settle } from './submenus.ts'

/** Names a link or a toggle by its item and those above it, whether or not they are under "More". */
function nameOf(control: Element): string {
  const item = control.closest('li')
  const above = item?.parentElement?.closest('li:not(.fp-more)')?.querySelector('a,summary,span')
  const own = item?.querySelector('a,summary,span')
  return `${above ? nameOf(above) : ''} ${own?.getAttribute('href') ?? own?.textContent}`
}

const controlsIn = (host: Element): Map<string, HTMLElement> =>
  new Map(all('a,summary,button', host).map((control) => [control.tagName + nameOf(control), control]))

const isOpen = (control: Element): boolean => control.matches('[open]>summary')

export class PlaceKeeper {
  private readonly host: HTMLElement
  /** The toggles that came open with the fragment, as the trail's do. Those are not the visitor's doing. */
  private cameOpen = new Set<string>()

  constructor(host: HTMLElement) {
    this.host = host
  }

  replace(html: string): void {
    const { host, cameOpen } = this
    const before = [...controlsIn(host)]
    const opened = before.flatMap(([name, control]) => (isOpen(control) && !cameOpen.has(name) ? name : []))
    const focused = before.find(([, control]) => control === document.activeElement)?.[0]
    host.innerHTML = html
    all(MEASURED, host).forEach(fit)
    const after = controlsIn(host)
    this.cameOpen = new Set(
      [...after].flatMap(([name, control]) => (isOpen(control) && !opened.includes(name) ? name : [])),
    )
    for (const name of opened) {
      const disclosure = after.get(name)?.parentElement
      if (!(disclosure instanceof HTMLDetailsElement)) continue
      disclosure.open = true
      settle(disclosure)
    }
    if (focused) focusVisibly(after.get(focused) ?? host.querySelector<HTMLElement>('a,li summary'))
  }
}
