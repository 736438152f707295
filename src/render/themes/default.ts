import type { ResolvedItem } from '../../match/slice.ts'
import type { ListView } from '../../menu/model.ts'
import { escapeHtml } from '../escape.ts'
import { openDisclosure, openListItem, renderItemElement } from '../item.ts'
import { isNavbarView, type ThemeMarkup } from './theme.ts'

const isAlwaysOpen = (view: ListView, level: number): boolean =>
  view === 'list' || view === 'footer' || (view === 'mega' && level > 1)

function renderDetailsAttributes(view: ListView, { item, level, state }: ResolvedItem): string {
  // `details` elements that share a name close one another, so only one submenu on each level is open.
  if (view !== 'tree') return ` name="fp-${level}"`
  return state || item.source.open ? ' open' : ''
}

/** The markup for `fingerpost.css`. It needs no element ids, so any number of menus can share a page. */
export const defaultTheme: ThemeMarkup = {
  renderWrapper(view, { words }) {
    const burger = `<details class="fp-burger"><summary>${escapeHtml(words.menu)}</summary></details>`
    return { rootClass: `fp fp-${view}`, open: isNavbarView(view) ? `${burger}<ul>` : '<ul>', close: '</ul>' }
  },

  createItemMarkup: (view, context) => ({
    open(resolved) {
      const listItem = openListItem(resolved, context)
      if (!resolved.isBranch) return listItem + renderItemElement(resolved, context)
      if (isAlwaysOpen(view, resolved.level)) return `${listItem}${renderItemElement(resolved, context)}<ul>`
      const disclosure = openDisclosure(resolved, context, renderDetailsAttributes(view, resolved))
      return listItem + disclosure + (view === 'mega' ? '<ul class="fp-panel">' : '<ul>')
    },
    close({ isBranch, level }) {
      if (!isBranch) return '</li>'
      return isAlwaysOpen(view, level) ? '</ul></li>' : '</ul></details></li>'
    },
    separator: () => '<li class="fp-separator"><hr></li>',
  }),

  pageViewClasses: {
    breadcrumb: { root: 'fp fp-breadcrumb' },
    pager: { root: 'fp fp-pager' },
    languages: { root: 'fp fp-languages' },
  },
}
