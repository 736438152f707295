import { queryAll } from './dom.ts'
import { focusControlOrToggle } from './focus.ts'
import { FITTED_MENUS, fitMenu } from './overflow.ts'
import { syncPopover } from './submenus.ts'

/** The first match inside an item is the element that holds the item's title. */
const ITEM_LABEL = 'a,summary,span'

/** Joins the links or titles of a control's item and its ancestors. "More" is skipped, since items move in and out. */
function getItemPath(control: Element): string {
  const item = control.closest('li')
  const label = item?.querySelector(ITEM_LABEL)
  const name = label?.getAttribute('href') ?? label?.textContent
  const parentItem = item?.parentElement?.closest('li:not(.fp-more)')
  const parentLabel = parentItem?.querySelector(ITEM_LABEL)
  const parentPath = parentLabel ? getItemPath(parentLabel) : ''
  return `${parentPath} ${name}`
}

/** Maps the links, toggles and buttons by a key that is the same in every fragment of a menu. */
function indexControls(host: Element): Map<string, HTMLElement> {
  const controls = new Map<string, HTMLElement>()
  for (const control of queryAll('a,summary,button', host))
    controls.set(control.tagName + getItemPath(control), control)
  return controls
}

function findKeys(controls: Map<string, HTMLElement>, matches: (control: HTMLElement) => boolean): string[] {
  return [...controls].filter(([, control]) => matches(control)).map(([key]) => key)
}

const isOpenToggle = (control: Element): boolean => control.matches('[open]>summary')

/** Keeps the focus, and the submenus that the visitor opened, when a menu's HTML is replaced. */
export class MenuState {
  private readonly host: HTMLElement
  /** The keys of the toggles that the fragment itself had open, such as the trail's. They are not opened again. */
  private openedByServer = new Set<string>()

  constructor(host: HTMLElement) {
    this.host = host
  }

  replaceHtml(html: string): void {
    const { host } = this
    const oldControls = indexControls(host)
    const openedByVisitor = findKeys(oldControls, isOpenToggle).filter((key) => !this.openedByServer.has(key))
    const [focusedKey] = findKeys(oldControls, (control) => control === document.activeElement)

    host.innerHTML = html
    for (const menu of queryAll(FITTED_MENUS, host)) fitMenu(menu)

    const newControls = indexControls(host)
    const alreadyOpen = findKeys(newControls, isOpenToggle)
    this.openedByServer = new Set(alreadyOpen.filter((key) => !openedByVisitor.includes(key)))
    for (const key of openedByVisitor) {
      const disclosure = newControls.get(key)?.parentElement
      if (!(disclosure instanceof HTMLDetailsElement)) continue
      disclosure.open = true
      syncPopover(disclosure)
    }
    if (focusedKey) focusControlOrToggle(newControls.get(focusedKey) ?? host.querySelector<HTMLElement>('a,li summary'))
  }
}
