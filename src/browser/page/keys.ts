import { cancelHover, floats, openSubmenus } from './submenus.ts'

const controlOf = (item: Element): HTMLElement | null => item.querySelector(':scope>a,:scope>details>summary')

const controlsIn = (list: Element, items: string): HTMLElement[] =>
  [...list.querySelectorAll(items)].flatMap((item) =>
    item.parentElement?.closest('details:not([open])') ? [] : (controlOf(item) ?? []),
  )

function close(disclosure: HTMLDetailsElement): void {
  if (disclosure.closest('nav')?.contains(document.activeElement)) disclosure.querySelector('summary')?.focus()
  disclosure.open = false
}

function dismiss(target: Element): boolean {
  const open = openSubmenus().findLast((submenu) => !submenu.parentElement?.closest('details:not([open])'))
  const burger = target.closest('.fp-dropdown')?.querySelector<HTMLDetailsElement>('.fp-burger[open]')
  const innermost = open ?? burger
  cancelHover()
  if (innermost) close(innermost)
  return Boolean(innermost)
}

function move(key: string, target: Element): boolean {
  const menu = target.closest('.fp-dropdown,.fp-cascade,.fp-tree,.fp-tabs,.fp-toolbar,.fp-images')
  const item = target.closest('li')
  const list = item?.parentElement
  if (!menu || !item || !list) return false
  const { display, direction } = getComputedStyle(list)
  const [back, forward] = direction === 'rtl' ? ['ArrowRight', 'ArrowLeft'] : ['ArrowLeft', 'ArrowRight']
  const [previous, next, enter, leave] =
    display === 'flex' ? [back, forward, 'ArrowDown', 'ArrowUp'] : ['ArrowUp', 'ArrowDown', forward, back]
  const own = item.querySelector<HTMLDetailsElement>(':scope>details')
  const above = list.closest('details')
  if (key === enter && own) {
    own.open = true
    controlsIn(own, 'li')[0]?.focus()
    return true
  }
  const closing = own?.open ? own : menu.contains(above) ? above : null
  if (key === leave && closing) {
    close(closing)
    return true
  }
  // Lists that open in the flow read as one column.
  const isColumn = display !== 'flex' && !floats(list) && !menu.matches('.fp-cascade')
  const controls = isColumn ? controlsIn(menu, 'li') : controlsIn(list, ':scope>li')
  const at = controls.indexOf(controlOf(item) as HTMLElement)
  const to = { [previous]: at - 1, [next]: (at + 1) % controls.length, Home: 0, End: -1 }[key]
  if (to !== undefined) controls.at(to)?.focus()
  return to !== undefined
}

/** Escape and the arrow keys. Tab keeps its usual work. */
export function handleKey(event: KeyboardEvent): void {
  if (event.altKey || event.ctrlKey || event.metaKey || event.defaultPrevented) return
  const target = event.target as Element
  if (event.key === 'Escape' ? dismiss(target) : move(event.key, target)) event.preventDefault()
}
