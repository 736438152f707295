import { close, closeOthers, floats, isBurger, openDisclosures } from './submenus.ts'

const MIN_GRACE = 300

let timer: number | undefined
let hovered: HTMLDetailsElement | undefined
let hasClosedDrawer = false

export function cancelHover(): void {
  clearTimeout(timer)
}

export function handleHover(event: PointerEvent): void {
  if (event.pointerType !== 'mouse') return
  const target = event.target as Element
  const menu = target.closest<HTMLElement>('.fp[data-hover]:not(.fp-tree)')
  const submenu = menu && target.closest('li')?.querySelector<HTMLDetailsElement>(':scope>details')
  cancelHover()
  if ((!menu && !hovered) || openDisclosures().some(isBurger)) return
  const delay = Number(menu?.dataset.hover ?? 0)
  timer = setTimeout(
    () => {
      closeOthers(target, '[data-hover]')
      if (!menu) hovered = undefined
      if (!submenu || submenu.open || !floats(submenu)) return
      submenu.open = true
      hovered = submenu
    },
    // The pointer may cut a corner on its way into a submenu.
    submenu ? delay : Math.max(delay, MIN_GRACE),
  )
}

/** A phone sends no click for a tap on plain text, so the drawer closes as the finger comes down. */
export function handlePress({ target }: PointerEvent): void {
  const drawer = openDisclosures().find((open) => isBurger(open) && !open.parentElement?.contains(target as Node))
  hasClosedDrawer = Boolean(drawer && floats(drawer))
  if (drawer && hasClosedDrawer) close(drawer)
}

/** The tap that closes the drawer does nothing else, whatever is under it. */
export function swallowClosingTap(event: MouseEvent): void {
  if (hasClosedDrawer && event.detail) {
    event.preventDefault()
    event.stopPropagation()
  }
  hasClosedDrawer = false
}

export function handleClick(event: MouseEvent): void {
  const target = event.target as Element
  cancelHover()
  // A click that was meant to open what hovering has just opened must not close it.
  if (event.detail && hovered?.open && target.closest('summary')?.parentElement === hovered) event.preventDefault()
  hovered = undefined
  // Innermost first, so that the focus ends on a toggle that is still in view.
  if (target.closest('a,.fp li>button')) openDisclosures().reverse().forEach(close)
  else closeOthers(target)
}
