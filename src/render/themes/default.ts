import type { ListView } from '../../menu/model.ts'
import { escapeHtml } from '../escape.ts'
import { label, openDisclosure, openListItem } from '../item.ts'
import { isBar, type ThemeMarkup } from './theme.ts'

const isAlwaysOpen = (view: ListView, level: number): boolean =>
  view === 'list' || view === 'footer' || (view === 'mega' && level > 1)

/** Markup for `fingerpost.css`. It needs no element ids, so any number of menus can share a page. */
export const defaultTheme: ThemeMarkup = {
  frame(view, { words }) {
    const burger = `<details class="fp-burger"><summary>${escapeHtml(words.menu)}</summary></details>`
    return { rootClass: `fp fp-${view}`, open: isBar(view) ? `${burger}<ul>` : '<ul>', close: '</ul>' }
  },

  items: (view, context) => ({
    open(entry) {
      const start = openListItem(entry, context)
      if (!entry.isBranch) return start + label(entry, context)
      if (isAlwaysOpen(view, entry.level)) return `${start}${label(entry, context)}<ul>`
      // Disclosures that share a name close one another.
      const attributes =
        view === 'tree' ? (entry.state || entry.item.source.open ? ' open' : '') : ` name="fp-${entry.level}"`
      return `${start}${openDisclosure(entry, context, attributes)}<ul${view === 'mega' ? ' class="fp-panel"' : ''}>`
    },
    close: ({ isBranch, level }) =>
      !isBranch ? '</li>' : isAlwaysOpen(view, level) ? '</ul></li>' : '</ul></details></li>',
    separator: () => '<li class="fp-separator"><hr></li>',
  }),

  rows: {
    breadcrumb: { root: 'fp fp-breadcrumb' },
    pager: { root: 'fp fp-pager' },
    languages: { root: 'fp fp-languages' },
  },
}
