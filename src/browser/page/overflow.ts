// A bar stays on one row: the items that do not fit go under "More". Tabs scroll instead.
import { all, BARS, isWide } from './submenus.ts'

const MORE: Record<string, string> = {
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

export const MEASURED = `${BARS},.fp-tabs`

function createMore(menu: HTMLElement): [item: HTMLElement, list: HTMLElement] {
  const create = (tag: string, ...content: (Node | string)[]): HTMLElement => {
    const element = document.createElement(tag)
    element.append(...content)
    return element
  }
  const list = create('ul')
  const word = menu.dataset.more ?? MORE[menu.lang.split('-')[0] ?? ''] ?? 'More'
  const item = create('li', create('details', create('summary', word), list))
  item.className = 'fp-more'
  return [item, list]
}

function fitBar(menu: HTMLElement, bar: HTMLElement): void {
  const earlier = bar.querySelector(':scope>.fp-more')
  earlier?.replaceWith(...all(':scope>details>ul>li', earlier))
  // While it may wrap, the bar takes all the room that the header will give it.
  bar.style.flexWrap = ''
  if (!isWide(menu) || !bar.offsetWidth) return
  const widthOf = (element: Element): number => element.getBoundingClientRect().width
  const { left, right, width } = bar.getBoundingClientRect()
  const visible = Math.min(right, document.documentElement.clientWidth) - Math.max(left, 0)
  const gap = (Number.parseFloat(getComputedStyle(bar).columnGap) || 0) * (width / bar.offsetWidth)
  const room = (visible > 0 ? visible : width) + gap + 1
  const items = all(':scope>li', bar)
  const widths = items.map((item) => widthOf(item) + gap)
  let needed = widths.reduce((sum, one) => sum + one, 0)
  if (needed > room && items.length > 1) {
    const [more, list] = createMore(menu)
    bar.append(more)
    // Bold is wider, and whether it will be is not yet known.
    more.classList.add('is-ancestor')
    needed += widthOf(more) + gap
    while (needed > room && widths.length) needed -= widths.pop() ?? 0
    list.append(...items.slice(widths.length))
    more.classList.toggle('is-ancestor', Boolean(list.querySelector('[aria-current]')))
  }
  bar.style.flexWrap = 'nowrap'
}

function showCurrentTab(strip: HTMLElement): void {
  const tab = strip.querySelector('[aria-current]')?.getBoundingClientRect()
  const { x, width } = strip.getBoundingClientRect()
  if (tab) strip.scrollLeft += tab.x + tab.width / 2 - (x + width / 2)
}

const sizes = new WeakMap<Element, string>()

const sizeOf = (menu: HTMLElement): string =>
  [menu.offsetWidth, menu.offsetHeight, menu.parentElement?.offsetWidth, innerWidth].join()

/** Lays a menu out again if its room has changed. */
export function fit(menu: HTMLElement): void {
  const list = menu.querySelector<HTMLElement>(':scope>ul')
  // An open drawer has the list, and is not to be disturbed.
  if (!list || list.popover || sizes.get(menu) === sizeOf(menu)) return
  const focused = document.activeElement as HTMLElement | null
  if (menu.matches(BARS)) fitBar(menu, list)
  else showCurrentTab(list)
  sizes.set(menu, sizeOf(menu))
  if (focused !== document.activeElement)
    focusVisibly(focused?.isConnected ? focused : list.querySelector(':scope>li:last-child :is(a,summary)'))
}

/** Focuses a control, or else the toggle that it is folded behind. */
export function focusVisibly(control: HTMLElement | null | undefined): void {
  let visible = control
  for (let above = control; above; above = above.parentElement) {
    const toggle = above.previousElementSibling
    const disclosure = toggle?.closest<HTMLDetailsElement>('.fp details')
    const isFolded = above.matches('ul') && disclosure && !disclosure.open && disclosure.offsetHeight
    if (isFolded && toggle?.matches('summary,.fp-burger')) visible = disclosure.querySelector('summary')
  }
  visible?.focus({ preventScroll: true })
}
