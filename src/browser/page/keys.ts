import { cancelHover } from './pointer.ts'
import { close, isBurger, isWide, openDisclosures, settle } from './submenus.ts'

const controlOf = (item: Element): HTMLElement | null =>
  item.querySelector(':scope>a,:scope>button,:scope>details>summary')

const controlsIn = (list: Element, items: string): HTMLElement[] =>
  [...list.querySelectorAll(items)].flatMap((item) =>
    item.parentElement?.closest('details:not([open])') ? [] : (controlOf(item) ?? []),
  )

/** The drawer closes whole. Anything else closes one level at a time. */
function dismiss(): boolean {
  const open = openDisclosures()
  const innermost = open.find(isBurger) ?? open.at(-1)
  cancelHover()
  if (innermost) close(innermost)
  return Boolean(innermost)
}

function move(key: string, target: Element): boolean {
  const menu = target.closest('.fp-dropdown,.fp-mega,.fp-cascade,.fp-tree,.fp-tabs,.fp-toolbar,.fp-images')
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
    settle(own)
    controlsIn(own, 'li')[0]?.focus()
    return true
  }
  const closing = own?.open ? own : menu.contains(above) ? above : null
  if (key === leave && closing) {
    close(closing)
    return true
  }
  // Lists that open in the flow read as one column.
  const isColumn = display !== 'flex' && (!isWide(menu) || menu.matches('.fp-tree'))
  const column = isColumn ? menu : list.closest('.fp-panel')
  const controls = column ? controlsIn(column, 'li') : controlsIn(list, ':scope>li')
  const at = controls.indexOf(controlOf(item) as HTMLElement)
  const to = { [previous]: at - 1, [next]: (at + 1) % controls.length, Home: 0, End: -1 }[key]
  if (to !== undefined) controls.at(to)?.focus()
  return to !== undefined
}

/** Escape and the arrow keys. Tab keeps its usual work. */
export function handleKey(event: KeyboardEvent): void {
  if (event.altKey || event.ctrlKey || event.metaKey || event.defaultPrevented) return
  const target = event.target as Element
  if (event.key === 'Escape' ? dismiss() : move(event.key, target)) event.preventDefault()
}
