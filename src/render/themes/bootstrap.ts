import type { ResolvedItem } from '../../match/slice.ts'
import type { ListView } from '../../menu/model.ts'
import { escapeHtml, renderClassAttribute } from '../escape.ts'
import { content, currentAttribute, itemAttributes, label, openListItem, type RenderContext } from '../item.ts'
import { type Frame, isBar, type RowClasses, type ThemeMarkup } from './theme.ts'

/** The views with submenus. */
type Opening = 'dropdown' | 'cascade' | 'mega'

/** What differs between Bootstrap's versions. */
export interface Dialect {
  navbar(id: string, name: string): Frame
  lists: Record<Exclude<ListView, 'dropdown' | 'mega'>, string>
  nestedList: string
  nav: RowClasses & { text: string }
  submenu: RowClasses & { text: string }
  dropdown: Record<Opening, string>
  toggle(attributes: string, content: string, view: Opening): string
  /** The classes of a submenu's list. */
  menu: string
  /** A mega menu's panel, which holds columns. */
  panel: { open: string; column: string; row: string; item?: string }
  footerColumn: string
  columnList: string
  heading: string
  summary: string
  /** Makes a button look like the links around it. */
  button?: string
  caret: string
  inertItem?: string
  indents: string[]
  divider: string
  rows: ThemeMarkup['rows']
}

const join = (...classes: (string | false | undefined)[]): string => classes.filter(Boolean).join(' ')

function withStyle(tag: string, style: string | undefined): string {
  if (!style) return tag
  return tag.includes(' style="') ? tag.replace(' style="', `$&${style};`) : `${tag.slice(0, -1)} style="${style}">`
}

export function bootstrap(dialect: Dialect): ThemeMarkup {
  const itemClass = (entry: ResolvedItem, classes: RowClasses, isActive = entry.ariaCurrent !== undefined): string =>
    join(classes.item, isActive && classes.activeItem)
  const linkClass = (entry: ResolvedItem, classes: Dialect['nav']): string =>
    entry.item.source.form
      ? join(classes.link, dialect.button)
      : entry.url
        ? join(classes.link, entry.ariaCurrent && classes.activeLink)
        : classes.text

  // Bootstrap has one level of dropdown, so deeper items follow their parent in it, indented.
  const submenuItem = (entry: ResolvedItem, context: RenderContext): string => {
    const indent = dialect.indents[Math.min(entry.level - 2, dialect.indents.length - 1)]
    const own = entry.isBranch && !entry.url ? 'dropdown-header' : linkClass(entry, dialect.submenu)
    return `${openListItem(entry, context, join(itemClass(entry, dialect.submenu), indent))}${label(entry, context, own)}</li>`
  }

  // A toggle never follows its link, so a parent that is a page is repeated as its own first child.
  const openDropdown = (entry: ResolvedItem, context: RenderContext, view: Opening): string => {
    const start = openListItem(
      entry,
      context,
      join(itemClass(entry, dialect.nav, entry.state !== undefined), dialect.dropdown[view]),
    )
    const classes = renderClassAttribute(dialect.nav.link, 'dropdown-toggle', entry.state && dialect.nav.activeLink)
    const attributes = classes + itemAttributes(entry, context) + (entry.url ? '' : currentAttribute(entry))
    const toggle =
      (view === 'mega' ? withStyle(start, dialect.panel.item) : start) +
      dialect.toggle(attributes, content(entry, context) + dialect.caret, view)
    const again = { ...entry, level: 2, state: undefined, isBranch: false }
    if (view === 'mega')
      return (
        toggle + dialect.panel.open + (entry.url ? `${openColumn(again, context, dialect.panel.row)}</ul></li>` : '')
      )
    return `${toggle}<ul class="${dialect.menu}">${entry.url ? submenuItem(again, context) + dialect.divider : ''}`
  }

  /** A column is a list of its own, headed by its item. */
  const openColumn = (entry: ResolvedItem, context: RenderContext, className: string): string => {
    const heading = navItem(entry, context, dialect.heading)
    return `<li class="${className}"><ul class="${dialect.columnList}">${heading}</li>`
  }

  const navItem = (entry: ResolvedItem, context: RenderContext, className?: string): string => {
    const start = openListItem(
      entry,
      context,
      join(
        itemClass(entry, dialect.nav),
        !entry.url && !entry.item.source.form && !entry.ariaCurrent && dialect.inertItem,
        className,
      ),
    )
    // Bootstrap styles only anchors, so text is one without a link.
    return start + label(entry, context, linkClass(entry, dialect.nav), 'a')
  }

  const openBranch = (entry: ResolvedItem, context: RenderContext): string => {
    const attributes =
      renderClassAttribute(dialect.summary) +
      itemAttributes(entry, context) +
      (entry.url ? '' : currentAttribute(entry))
    const itself = entry.url ? `${navItem({ ...entry, state: undefined }, context)}</li>` : ''
    return (
      `${openListItem(entry, context, dialect.nav.item)}<details${entry.state || entry.item.source.open ? ' open' : ''}>` +
      `<summary${attributes}>${content(entry, context)}${dialect.caret}</summary><ul class="${dialect.nestedList}">${itself}`
    )
  }

  return {
    frame: (view, { words }, id) =>
      isBar(view)
        ? dialect.navbar(`${escapeHtml(id)}-items`, escapeHtml(words.menu))
        : { rootClass: '', open: `<ul class="${dialect.lists[view]}">`, close: '</ul>' },

    items(view, context) {
      const dropsDown = view === 'dropdown' || view === 'cascade'
      const columnLevel = view === 'mega' ? 2 : view === 'footer' ? 1 : 0
      return {
        open(entry) {
          if (entry.level === columnLevel)
            return openColumn(entry, context, view === 'mega' ? dialect.panel.column : dialect.footerColumn)
          if (view === 'mega' && entry.level === 1 && entry.isBranch) return openDropdown(entry, context, view)
          if (dropsDown && entry.level > 1) return submenuItem(entry, context)
          if (dropsDown && entry.isBranch) return openDropdown(entry, context, view)
          if (view === 'tree' && entry.isBranch) return openBranch(entry, context)
          return navItem(entry, context) + (entry.isBranch ? `<ul class="${dialect.nestedList}">` : '')
        },
        close({ level, isBranch }) {
          if (dropsDown && level > 1) return ''
          if (level === columnLevel) return '</ul></li>'
          if (view === 'mega' && level === 1 && isBranch) return '</ul></div></li>'
          return !isBranch ? '</li>' : view === 'tree' ? '</ul></details></li>' : '</ul></li>'
        },
        separator: (level) =>
          level === columnLevel
            ? ''
            : dropsDown && level > 1
              ? dialect.divider
              : '<li class="nav-divider mx-2 my-1" aria-hidden="true"></li>',
      }
    },

    rows: dialect.rows,
  }
}
