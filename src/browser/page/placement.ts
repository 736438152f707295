// Positions a list in the top layer. Coordinates there are relative to the viewport, whatever CSS the header has.

const VIEWPORT_MARGIN_PX = 8
/** The distance between a list and the item or button that opens it. */
const GAP_PX = 6
const MAX_COLUMNS = 4
/** A mega panel gets one more column for every so many items that have no children. */
const LEAF_ITEMS_PER_COLUMN = 4

/** Works like CSS `clamp()`: the minimum wins if it is above the maximum. */
const clamp = (min: number, value: number, max: number): number => Math.max(min, Math.min(value, max))

function measureViewport(): { width: number; height: number } {
  // An on-screen keyboard shrinks the visual viewport. So does pinch zoom, which must not resize the lists.
  const visibleHeight = visualViewport?.scale === 1 ? visualViewport.height : innerHeight
  return { width: document.documentElement.clientWidth, height: Math.min(innerHeight, visibleHeight) }
}

/** CSS `zoom` on a header scales the lengths that are set on its lists, so they have to be converted. */
const getZoom = (list: HTMLElement): number => list.currentCSSZoom ?? 1

const measureContentHeight = (list: HTMLElement): number => list.scrollHeight * getZoom(list)

/** Sets a CSS length from a number of viewport pixels. */
function setLength(list: HTMLElement, property: string, pixels: number): void {
  list.style.setProperty(property, `${pixels / getZoom(list)}px`)
}

function setColumns(list: HTMLElement, columns: number): void {
  list.style.setProperty('--_columns', `${columns}`)
  list.style.setProperty('--_rows', `${Math.ceil(list.children.length / columns)}`)
}

/** A mega panel wants a column for each group. Any other list wants enough columns to need no scroll bar. */
function countWantedColumns(list: HTMLElement, maxHeight: number): number {
  if (!list.matches('.fp-panel')) return Math.ceil(measureContentHeight(list) / maxHeight)
  const groups = list.querySelectorAll(':scope>li>ul').length
  const leafItems = list.children.length - groups
  return groups + Math.ceil(leafItems / LEAF_ITEMS_PER_COLUMN)
}

/** Chooses a list's columns, and limits it to the viewport's width and to `maxHeight`. */
function sizeList(list: HTMLElement, maxHeight: number): void {
  const maxWidth = measureViewport().width - 2 * VIEWPORT_MARGIN_PX
  setLength(list, 'max-width', maxWidth)
  // The list is first measured as a single column.
  setColumns(list, 1)
  const fittingColumns = Math.floor(maxWidth / list.getBoundingClientRect().width)
  const wantedColumns = countWantedColumns(list, maxHeight)
  setColumns(list, clamp(1, wantedColumns, Math.min(fittingColumns, MAX_COLUMNS)))
  setLength(list, 'max-height', maxHeight)
}

/** Chooses the space below a box, unless a list would not fit there and there is more space above. */
function chooseVerticalSpace(anchor: DOMRect, neededHeight: number): { isBelow: boolean; space: number } {
  const { height } = measureViewport()
  const spaceAbove = Math.min(anchor.top, height)
  const spaceBelow = height - Math.max(anchor.bottom, 0)
  const isBelow = spaceBelow >= neededHeight || spaceBelow >= spaceAbove
  return { isBelow, space: isBelow ? spaceBelow : spaceAbove }
}

/** Returns a box of the given height at `box`, with the gap added above and below. */
function addVerticalGap(box: DOMRect, height: number): DOMRect {
  return new DOMRect(box.x, box.y - GAP_PX, box.width, height + 2 * GAP_PX)
}

/** Places the submenu of a bar's item below the bar, or above it if that has more space. */
export function placeDropdown(list: HTMLElement, item: DOMRect, bar: DOMRect, isRtl: boolean): void {
  // The list clears the bar's padding under the item, but stays near the item when the bar is much taller.
  const rowHeight = clamp(item.height, bar.bottom - item.y, item.height + GAP_PX)
  const anchor = addVerticalGap(item, rowHeight)
  const { isBelow, space } = chooseVerticalSpace(anchor, measureContentHeight(list) + VIEWPORT_MARGIN_PX)
  sizeList(list, space - VIEWPORT_MARGIN_PX)

  const { width, height } = list.getBoundingClientRect()
  const viewport = measureViewport()
  const left = isRtl ? item.right - width : item.left
  const top = isBelow ? Math.max(anchor.bottom, 0) : Math.min(anchor.top, viewport.height) - height
  setLength(list, 'left', clamp(VIEWPORT_MARGIN_PX, left, viewport.width - VIEWPORT_MARGIN_PX - width))
  setLength(list, 'top', top)
}

/** Places a fly-out beside its item, which is in `parentList`. */
export function placeFlyout(list: HTMLElement, item: DOMRect, parentList: HTMLElement, isRtl: boolean): void {
  const viewport = measureViewport()
  sizeList(list, viewport.height - 2 * VIEWPORT_MARGIN_PX)
  const { width, height } = list.getBoundingClientRect()

  const spaceLeft = item.left - VIEWPORT_MARGIN_PX
  const spaceRight = viewport.width - VIEWPORT_MARGIN_PX - item.right
  // A fly-out prefers the side that its parent took, so that a chain of them does not fold back over itself.
  const parentSide = parentList.dataset.side
  const prefersLeft = parentSide ? parentSide === 'left' : isRtl
  const preferredSpace = prefersLeft ? spaceLeft : spaceRight
  const otherSpace = prefersLeft ? spaceRight : spaceLeft
  const keepsSide = preferredSpace >= width || preferredSpace >= otherSpace
  const opensLeft = keepsSide ? prefersLeft : !prefersLeft
  list.dataset.side = opensLeft ? 'left' : 'right'

  const left = opensLeft ? item.left - width : item.right
  const top = item.top - GAP_PX
  setLength(list, 'left', clamp(VIEWPORT_MARGIN_PX, left, viewport.width - VIEWPORT_MARGIN_PX - width))
  setLength(list, 'top', clamp(VIEWPORT_MARGIN_PX, top, viewport.height - VIEWPORT_MARGIN_PX - height))
}

/** Makes the drawer fill the height below or above its button, which stays visible so that it can close the drawer. */
export function placeDrawer(list: HTMLElement, button: DOMRect, isRtl: boolean): void {
  const viewport = measureViewport()
  const { isBelow, space } = chooseVerticalSpace(addVerticalGap(button, button.height), viewport.height)
  // The drawer opens on its button's side. A very wide button has no side, so the text's direction decides.
  const isButtonWide = button.width > viewport.width / 2
  const isButtonAtLeft = button.x + button.width / 2 < viewport.width / 2
  const opensLeft = isButtonWide ? !isRtl : isButtonAtLeft
  setLength(list, 'height', space)
  setLength(list, 'top', isBelow ? viewport.height - space : 0)
  setLength(list, 'left', opensLeft ? 0 : viewport.width - list.getBoundingClientRect().width)
}
