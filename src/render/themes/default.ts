import { escapeHtml } from '../escape.ts'
import { label, openDisclosure, openListItem } from '../item.ts'
import type { ThemeMarkup } from './theme.ts'

/** Markup for `fingerpost.css`. It needs no element ids, so any number of menus can share a page. */
export const defaultTheme: ThemeMarkup = {
  frame(view, { words }) {
    const burger = `<details class="fp-burger"><summary>${escapeHtml(words.menu)}</summary></details>`
    return { rootClass: `fp fp-${view}`, open: view === 'dropdown' ? `${burger}<ul>` : '<ul>', close: '</ul>' }
  },

  items: (view, scene) => ({
    open(entry) {
      const start = openListItem(entry, scene)
      if (!entry.isBranch) return start + label(entry, scene)
      if (view === 'list') return `${start}${label(entry, scene)}<ul>`
      // Disclosures that share a name close one another.
      const attributes = view === 'tree' ? (entry.state ? ' open' : '') : ` name="fp-${entry.level}"`
      return `${start}${openDisclosure(entry, scene, attributes)}<ul>`
    },
    close: ({ isBranch }) => (!isBranch ? '</li>' : view === 'list' ? '</ul></li>' : '</ul></details></li>'),
    separator: () => '<li class="fp-separator"><hr></li>',
  }),

  rows: {
    breadcrumb: { root: 'fp fp-breadcrumb' },
    pager: { root: 'fp fp-pager' },
    languages: { root: 'fp fp-languages' },
  },
}
