// Where a list in the top layer goes. There it is placed against the viewport, whatever the header around it does.

const EDGE = 8
const GAP = 6
const MAX_COLUMNS = 4
const LEAVES_IN_A_COLUMN = 4

const between = (least: number, value: number, most: number): number => Math.max(least, Math.min(value, most))

const viewport = (): { width: number; height: number } => ({
  width: document.documentElement.clientWidth,
  height: Math.min(innerHeight, visualViewport?.scale === 1 ? visualViewport.height : innerHeight),
})

/** CSS `zoom` on a header scales the lengths that are set on its lists. */
const zoomOf = (list: HTMLElement): number => list.currentCSSZoom ?? 1

function set(list: HTMLElement, name: string, pixels: number): void {
  list.style.setProperty(name, `${pixels / zoomOf(list)}px`)
}

/** A mega panel gets a column for each group. Any other list gets more columns in place of a scroll bar. */
function arrange(list: HTMLElement, room: number): void {
  const { children, style } = list
  set(list, 'max-width', viewport().width - 2 * EDGE)
  style.setProperty('--_columns', '1')
  style.setProperty('--_rows', `${children.length}`)
  const fitting = Math.floor((viewport().width - 2 * EDGE) / list.getBoundingClientRect().width)
  const groups = list.querySelectorAll(':scope>li>ul').length
  const wanted = list.matches('.fp-panel')
    ? groups + Math.ceil((children.length - groups) / LEAVES_IN_A_COLUMN)
    : Math.ceil((list.scrollHeight * zoomOf(list)) / room)
  const columns = between(1, wanted, Math.min(fitting, MAX_COLUMNS))
  style.setProperty('--_columns', `${columns}`)
  style.setProperty('--_rows', `${Math.ceil(children.length / columns)}`)
}

/** The room under a box, or over it where a list would be cramped below and has more there. */
function roomAround({ top, bottom }: DOMRect, needed: number): { isBelow: boolean; room: number } {
  const { height } = viewport()
  const [above, below] = [Math.min(top, height), height - Math.max(bottom, 0)]
  const isBelow = below >= Math.min(needed, above)
  return { isBelow, room: isBelow ? below : above }
}

export function placeUnder(list: HTMLElement, item: DOMRect, bar: DOMRect, isRtl: boolean): void {
  const row = new DOMRect(
    item.x,
    item.y - GAP,
    item.width,
    Math.max(item.height, Math.min(bar.bottom - item.y, item.height + GAP)) + 2 * GAP,
  )
  const { isBelow, room } = roomAround(row, list.scrollHeight * zoomOf(list) + EDGE)
  arrange(list, room - EDGE)
  set(list, 'max-height', room - EDGE)
  const { width, height } = list.getBoundingClientRect()
  set(list, 'left', between(EDGE, isRtl ? item.right - width : item.left, viewport().width - EDGE - width))
  set(list, 'top', isBelow ? Math.max(row.bottom, 0) : Math.min(row.top, viewport().height) - height)
}

export function placeBeside(list: HTMLElement, item: DOMRect, holder: HTMLElement, isRtl: boolean): void {
  const screen = viewport()
  arrange(list, screen.height - 2 * EDGE)
  set(list, 'max-height', screen.height - 2 * EDGE)
  const { width, height } = list.getBoundingClientRect()
  const [toLeft, toRight] = [item.left - EDGE, screen.width - EDGE - item.right]
  // A chain of fly-outs keeps going the way that its last one went, and so does not fold back over itself.
  const prefersLeft = holder.dataset.side ? holder.dataset.side === 'left' : isRtl
  const [preferred, other] = prefersLeft ? [toLeft, toRight] : [toRight, toLeft]
  const goesLeft = prefersLeft === preferred >= Math.min(width, other)
  list.dataset.side = goesLeft ? 'left' : 'right'
  set(list, 'left', between(EDGE, goesLeft ? item.left - width : item.right, screen.width - EDGE - width))
  set(list, 'top', between(EDGE, item.top - GAP, screen.height - EDGE - height))
}

/** The drawer fills the height beside its button, which stays in view to close it. */
export function placeDrawer(list: HTMLElement, button: DOMRect, isRtl: boolean): void {
  const screen = viewport()
  const row = new DOMRect(button.x, button.y - GAP, button.width, button.height + 2 * GAP)
  const { isBelow, room } = roomAround(row, screen.height)
  const isWide = button.width > screen.width / 2
  const isAtLeft = isWide ? !isRtl : button.x + button.width / 2 < screen.width / 2
  set(list, 'height', room)
  set(list, 'top', isBelow ? screen.height - room : 0)
  set(list, 'left', isAtLeft ? 0 : screen.width - list.getBoundingClientRect().width)
}
