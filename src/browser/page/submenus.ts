const SUBMENUS = ':is(.fp-dropdown,.fp-cascade) li>details'
const SHORTEST_GRACE = 300
const MARGIN = 4

export const openSubmenus = (): HTMLDetailsElement[] => [
  ...document.querySelectorAll<HTMLDetailsElement>(`${SUBMENUS}[open]`),
]

/** On a narrow screen a submenu opens in the flow of the page. */
export const floats = (list: Element): boolean => getComputedStyle(list).position !== 'static'

/** Closes the submenus that do not belong to the item at `target`. */
export function closeOthers(target: Element, within = 'nav'): void {
  for (const submenu of openSubmenus()) {
    // Closing one in the flow would move what is about to be clicked.
    const movesTarget = !floats(submenu.lastElementChild as Element) && submenu.closest('nav')?.contains(target)
    if (!submenu.parentElement?.contains(target) && !movesTarget && submenu.closest(within)) submenu.open = false
  }
}

let timer: number | undefined
let hovered: HTMLDetailsElement | undefined

export function cancelHover(): void {
  clearTimeout(timer)
}

export function handleHover(event: PointerEvent): void {
  if (event.pointerType !== 'mouse') return
  const target = event.target as Element
  const menu = target.closest<HTMLElement>('.fp[data-hover]')
  const submenu = menu && target.closest('li')?.querySelector<HTMLDetailsElement>(':scope>details')
  cancelHover()
  if (!menu && !hovered) return
  const delay = Number(menu?.dataset.hover ?? 0)
  timer = setTimeout(
    () => {
      closeOthers(target, '[data-hover]')
      if (!menu) hovered = undefined
      if (!submenu?.matches(SUBMENUS) || submenu.open || !floats(submenu.lastElementChild as Element)) return
      submenu.open = true
      hovered = submenu
    },
    // The pointer may cut a corner on its way into a submenu.
    submenu ? delay : Math.max(delay, SHORTEST_GRACE),
  )
}

export function handleClick(event: MouseEvent): void {
  const target = event.target as Element
  cancelHover()
  // A click that was meant to open what hovering has just opened must not close it.
  if (event.detail && hovered?.open && target.closest('summary')?.parentElement === hovered) event.preventDefault()
  hovered = undefined
  closeOthers(target.closest('a') ? document.documentElement : target)
}

/** For browsers without anchor positioning, which does this in the style sheet. */
export function keepInViewport(submenu: HTMLDetailsElement): void {
  if (!submenu.matches(SUBMENUS)) return
  const list = submenu.lastElementChild as HTMLElement
  if (!submenu.open) for (const inner of list.querySelectorAll('details')) inner.open = false
  if (!submenu.open || getComputedStyle(list).position !== 'absolute') return
  list.style.translate = ''
  const { left, right, top, bottom } = list.getBoundingClientRect()
  const shift = (start: number, end: number, room: number): number =>
    Math.max(MARGIN - start, Math.min(0, room - MARGIN - end))
  list.style.translate = `${shift(left, right, document.documentElement.clientWidth)}px ${shift(top, bottom, innerHeight)}px`
}
