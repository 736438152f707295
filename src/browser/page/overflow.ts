// Keeps a bar on one row by moving the items that do not fit under "More". Tabs scroll instead.
import { queryAll } from './dom.ts'
import { focusControlOrToggle } from './focus.ts'
import { BARS, isWideScreen } from './submenus.ts'

const MORE_LABELS: Record<string, string> = {
  ar: 'المزيد',
  da: 'Mere',
  de: 'Mehr',
  es: 'Más',
  fa: 'بیشتر',
  fr: 'Plus',
  he: 'עוד',
  hi: 'और',
  it: 'Altro',
  ja: 'その他',
  ko: '더 보기',
  nl: 'Meer',
  pl: 'Więcej',
  pt: 'Mais',
  ru: 'Ещё',
  sv: 'Mer',
  tr: 'Diğer',
  zh: '更多',
}

/** Widths are fractional, so items that are too wide by no more than this still fit. */
const ROUNDING_TOLERANCE_PX = 1

/** Matches the menus that `fitMenu` works on. */
export const FITTED_MENUS = `${BARS},.fp-tabs`

const measureWidth = (element: Element): number => element.getBoundingClientRect().width

function createElement(tag: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag)
  element.append(...children)
  return element
}

function createMoreItem(menu: HTMLElement, list: HTMLElement): HTMLElement {
  const [language = ''] = menu.lang.split('-')
  const label = menu.dataset.more ?? MORE_LABELS[language] ?? 'More'
  const disclosure = createElement('details', createElement('summary', label), list)
  const item = createElement('li', disclosure)
  item.className = 'fp-more'
  return item
}

/** Puts the items under "More" back in the bar. */
function removeMoreItem(bar: HTMLElement): void {
  const moreItem = bar.querySelector(':scope>.fp-more')
  moreItem?.replaceWith(...queryAll(':scope>details>ul>li', moreItem))
}

/** Measures the part of a bar that is inside the viewport, or the whole bar if none of it is. */
function measureVisibleWidth(bar: HTMLElement): number {
  const { left, right, width } = bar.getBoundingClientRect()
  const visibleWidth = Math.min(right, document.documentElement.clientWidth) - Math.max(left, 0)
  return visibleWidth > 0 ? visibleWidth : width
}

/** Measures the gap between items as it appears on the screen, after any zoom or transform. */
function measureGap(bar: HTMLElement): number {
  const cssGap = Number.parseFloat(getComputedStyle(bar).columnGap) || 0
  const scale = measureWidth(bar) / bar.offsetWidth
  return cssGap * scale
}

function moveOverflowUnderMore(menu: HTMLElement, bar: HTMLElement): void {
  // Each item's width includes a gap. The last item needs none, so one gap is added to the available width.
  const gap = measureGap(bar)
  const availableWidth = measureVisibleWidth(bar) + gap + ROUNDING_TOLERANCE_PX
  const items = queryAll(':scope>li', bar)
  const keptWidths = items.map((item) => measureWidth(item) + gap)
  let neededWidth = keptWidths.reduce((sum, width) => sum + width, 0)
  if (neededWidth <= availableWidth || items.length <= 1) return

  const moreList = createElement('ul')
  const moreItem = createMoreItem(menu, moreList)
  bar.append(moreItem)
  // "More" is bold, and so wider, when it holds the active item. That is not known yet, so it is measured in bold.
  moreItem.classList.add('is-ancestor')
  neededWidth += measureWidth(moreItem) + gap
  while (neededWidth > availableWidth && keptWidths.length > 0) {
    const lastWidth = keptWidths.pop() ?? 0
    neededWidth -= lastWidth
  }
  moreList.append(...items.slice(keptWidths.length))
  const hasActiveItem = moreList.querySelector('[aria-current]') !== null
  moreItem.classList.toggle('is-ancestor', hasActiveItem)
}

function fitBar(menu: HTMLElement, bar: HTMLElement): void {
  removeMoreItem(bar)
  // The bar is measured while it may wrap, because then it takes all the width that the header will give it.
  bar.style.flexWrap = ''
  if (!isWideScreen(menu) || bar.offsetWidth === 0) return
  moveOverflowUnderMore(menu, bar)
  bar.style.flexWrap = 'nowrap'
}

function centerActiveTab(tabList: HTMLElement): void {
  const tab = tabList.querySelector('[aria-current]')
  if (!tab) return
  const tabBox = tab.getBoundingClientRect()
  const listBox = tabList.getBoundingClientRect()
  const tabCenter = tabBox.x + tabBox.width / 2
  const listCenter = listBox.x + listBox.width / 2
  tabList.scrollLeft += tabCenter - listCenter
}

/** Each menu's size key from when it was last fitted. */
const fittedSizes = new WeakMap<Element, string>()

/** Returns a key that changes whenever a menu or the space around it is resized. */
function getSizeKey(menu: HTMLElement): string {
  return [menu.offsetWidth, menu.offsetHeight, menu.parentElement?.offsetWidth, innerWidth].join()
}

/** Gives the focus back to a control that was moved. If it was the removed "More" toggle, the last item gets it. */
function restoreFocus(list: HTMLElement, control: HTMLElement | null): void {
  if (control?.isConnected) focusControlOrToggle(control)
  else focusControlOrToggle(list.querySelector(':scope>li:last-child :is(a,summary)'))
}

/** Fits a bar or tabs into the available space, unless that is the same as last time. */
export function fitMenu(menu: HTMLElement): void {
  const list = menu.querySelector<HTMLElement>(':scope>ul')
  // The list is a popover while the drawer is open, and its items must not move under the visitor's finger.
  if (!list || list.popover) return
  if (fittedSizes.get(menu) === getSizeKey(menu)) return
  const focused = document.activeElement as HTMLElement | null
  if (menu.matches(BARS)) fitBar(menu, list)
  else centerActiveTab(list)
  fittedSizes.set(menu, getSizeKey(menu))
  if (focused !== document.activeElement) restoreFocus(list, focused)
}
