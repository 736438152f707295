import type { ListView } from '../../menu/model.ts'
import type { Entry } from '../../menu/slice.ts'
import { classAttribute, escapeHtml } from '../escape.ts'
import { content, currentAttribute, label, openListItem, type Scene, tooltip } from '../item.ts'
import type { Frame, RowClasses, ThemeMarkup } from './theme.ts'

/** What differs between Bootstrap's versions. */
interface Dialect {
  navbar(id: string, name: string): Frame
  lists: Record<Exclude<ListView, 'dropdown'>, string>
  nestedList: string
  nav: RowClasses & { text: string }
  submenu: RowClasses & { text: string }
  dropdown: Record<'dropdown' | 'cascade', string>
  toggle(attributes: string, content: string): string
  summary: string
  caret: string
  inertItem?: string
  indents: string[]
  divider: string
  rows: ThemeMarkup['rows']
}

const join = (...classes: (string | false | undefined)[]): string => classes.filter(Boolean).join(' ')

function bootstrap(dialect: Dialect): ThemeMarkup {
  const itemClass = (entry: Entry, classes: RowClasses, isActive = entry.ariaCurrent !== undefined): string =>
    join(classes.item, isActive && classes.activeItem)
  const linkClass = (entry: Entry, classes: Dialect['nav']): string =>
    entry.url ? join(classes.link, entry.ariaCurrent && classes.activeLink) : classes.text

  // Bootstrap has one level of dropdown, so deeper items follow their parent in it, indented.
  const submenuItem = (entry: Entry, scene: Scene): string => {
    const indent = dialect.indents[Math.min(entry.level - 2, dialect.indents.length - 1)]
    const own = entry.isBranch && !entry.url ? 'dropdown-header' : linkClass(entry, dialect.submenu)
    return `${openListItem(entry, scene, join(itemClass(entry, dialect.submenu), indent))}${label(entry, scene, own)}</li>`
  }

  // A toggle never follows its link, so a parent that is a page is repeated as its own first child.
  const openDropdown = (entry: Entry, scene: Scene, view: 'dropdown' | 'cascade'): string => {
    const start = openListItem(
      entry,
      scene,
      join(itemClass(entry, dialect.nav, entry.state !== undefined), dialect.dropdown[view]),
    )
    const classes = classAttribute(dialect.nav.link, 'dropdown-toggle', entry.state && dialect.nav.activeLink)
    const attributes = classes + tooltip(entry, scene) + (entry.url ? '' : currentAttribute(entry))
    const itself = entry.url ? submenuItem({ ...entry, level: 2, state: undefined }, scene) + dialect.divider : ''
    return `${start}${dialect.toggle(attributes, content(entry, scene) + dialect.caret)}<ul class="dropdown-menu">${itself}`
  }

  const navItem = (entry: Entry, scene: Scene): string => {
    const start = openListItem(
      entry,
      scene,
      join(itemClass(entry, dialect.nav), !entry.url && !entry.ariaCurrent && dialect.inertItem),
    )
    // Bootstrap styles only anchors, so text is one without a link.
    return start + label(entry, scene, linkClass(entry, dialect.nav), 'a')
  }

  const openBranch = (entry: Entry, scene: Scene): string => {
    const attributes =
      classAttribute(dialect.summary) + tooltip(entry, scene) + (entry.url ? '' : currentAttribute(entry))
    const itself = entry.url ? `${navItem({ ...entry, state: undefined }, scene)}</li>` : ''
    return (
      `${openListItem(entry, scene, dialect.nav.item)}<details${entry.state ? ' open' : ''}>` +
      `<summary${attributes}>${content(entry, scene)}${dialect.caret}</summary><ul class="${dialect.nestedList}">${itself}`
    )
  }

  return {
    frame: (view, { words }, id) =>
      view === 'dropdown'
        ? dialect.navbar(`${escapeHtml(id)}-items`, escapeHtml(words.menu))
        : { rootClass: '', open: `<ul class="${dialect.lists[view]}">`, close: '</ul>' },

    items(view, scene) {
      const dropsDown = view === 'dropdown' || view === 'cascade'
      return {
        open(entry) {
          if (dropsDown && entry.level > 1) return submenuItem(entry, scene)
          if (dropsDown && entry.isBranch) return openDropdown(entry, scene, view)
          if (view === 'tree' && entry.isBranch) return openBranch(entry, scene)
          return navItem(entry, scene) + (entry.isBranch ? `<ul class="${dialect.nestedList}">` : '')
        },
        close({ level, isBranch }) {
          if (dropsDown && level > 1) return ''
          return !isBranch ? '</li>' : view === 'tree' ? '</ul></details></li>' : '</ul></li>'
        },
        separator: (level) =>
          dropsDown && level > 1 ? dialect.divider : '<li class="nav-divider mx-2 my-1" aria-hidden="true"></li>',
      }
    },

    rows: dialect.rows,
  }
}

export const bootstrap3 = bootstrap({
  navbar: (id, name) => ({
    rootClass: 'navbar navbar-default',
    open:
      '<div class="container-fluid"><div class="navbar-header"><button type="button" class="navbar-toggle collapsed"' +
      ` data-toggle="collapse" data-target="#${id}" aria-controls="${id}" aria-expanded="false" aria-label="${name}">` +
      `${'<span class="icon-bar"></span>'.repeat(3)}</button></div>` +
      `<div class="collapse navbar-collapse" id="${id}"><ul class="nav navbar-nav">`,
    close: '</ul></div></div>',
  }),
  lists: {
    cascade: 'nav nav-pills nav-stacked',
    tabs: 'nav nav-tabs',
    list: 'nav nav-pills nav-stacked',
    tree: 'nav nav-pills nav-stacked',
    toolbar: 'nav nav-pills',
    images: 'nav nav-pills',
  },
  // Bootstrap 3 has no spacing classes; a grid offset and a fluid container are its plain insets.
  nestedList: 'nav nav-pills nav-stacked col-xs-offset-1',
  nav: { activeItem: 'active', text: '' },
  submenu: { activeItem: 'active', text: 'dropdown-header' },
  dropdown: { dropdown: 'dropdown', cascade: 'dropdown' },
  toggle: (attributes, content) =>
    `<a href="#" role="button" data-toggle="dropdown" aria-expanded="false"${attributes}>${content}</a>`,
  summary: 'btn',
  caret: ' <span class="caret"></span>',
  inertItem: 'disabled',
  indents: ['', 'container-fluid'],
  divider: '<li class="divider" aria-hidden="true"></li>',
  rows: {
    breadcrumb: { list: 'breadcrumb', activeItem: 'active' },
    pager: { list: 'pager' },
    languages: { list: 'nav nav-pills', activeItem: 'active' },
  },
})

export const bootstrap5 = bootstrap({
  navbar: (id, name) => ({
    rootClass: 'navbar navbar-expand-lg bg-body-tertiary',
    open:
      '<div class="container-fluid"><button type="button" class="navbar-toggler" data-bs-toggle="collapse"' +
      ` data-bs-target="#${id}" aria-controls="${id}" aria-expanded="false" aria-label="${name}">` +
      `<span class="navbar-toggler-icon"></span></button><div class="collapse navbar-collapse" id="${id}"><ul class="navbar-nav">`,
    close: '</ul></div></div>',
  }),
  lists: {
    cascade: 'nav nav-pills flex-column d-inline-flex',
    tabs: 'nav nav-tabs',
    list: 'nav nav-pills flex-column',
    tree: 'nav nav-pills flex-column',
    toolbar: 'nav nav-pills',
    images: 'nav',
  },
  nestedList: 'nav flex-column ms-3',
  nav: {
    item: 'nav-item',
    link: 'nav-link icon-link d-flex',
    activeLink: 'active',
    text: 'nav-link icon-link d-flex text-body-secondary',
  },
  submenu: { link: 'dropdown-item icon-link d-flex', activeLink: 'active', text: 'dropdown-item-text' },
  dropdown: { dropdown: 'dropdown', cascade: 'dropend' },
  toggle: (attributes, content) =>
    `<button type="button" data-bs-toggle="dropdown" aria-expanded="false"${attributes}>${content}</button>`,
  summary: 'nav-link icon-link d-flex dropdown-toggle',
  caret: '',
  indents: ['', 'ps-3', 'ps-4', 'ps-5'],
  divider: '<li><hr class="dropdown-divider"></li>',
  rows: {
    breadcrumb: { list: 'breadcrumb', item: 'breadcrumb-item', activeItem: 'active' },
    pager: { list: 'pagination justify-content-between', item: 'page-item', link: 'page-link' },
    languages: { list: 'nav nav-pills', item: 'nav-item', link: 'nav-link', activeLink: 'active' },
  },
})
