// The markup that Bootstrap 3 and 5 share. Each of them supplies its class names as a `BootstrapVersion`.
import type { ResolvedItem } from '../../match/slice.ts'
import type { ListView } from '../../menu/model.ts'
import type { RenderContext } from '../context.ts'
import { escapeHtml, renderClassAttribute } from '../escape.ts'
import { openListItem, renderAriaCurrent, renderItemAttributes, renderItemElement } from '../item.ts'
import { renderItemContent } from '../item-content.ts'
import { type ItemMarkup, isNavbarView, type ListClasses, type ListWrapper, type ThemeMarkup } from './theme.ts'

/** The views whose submenus open from a toggle. */
type DropdownView = 'dropdown' | 'cascade' | 'mega'

interface NavClasses extends ListClasses {
  /** The class that replaces `link` on an item without a link. */
  text: string
}

/** What differs between Bootstrap's versions. */
export interface BootstrapVersion {
  /** Both arguments are already escaped. */
  renderNavbar(id: string, toggleName: string): ListWrapper
  renderToggle(attributes: string, content: string, view: DropdownView): string
  /** The class of the outer `ul` in each view that is not a navbar. */
  listClasses: Record<Exclude<ListView, 'dropdown' | 'mega'>, string>
  nestedListClass: string
  navClasses: NavClasses
  submenuClasses: NavClasses
  /** The class of an `li` that holds a toggle and its submenu. */
  dropdownClasses: Record<DropdownView, string>
  submenuListClass: string
  /** The submenu of a mega menu, which holds columns. `parentStyle` is an inline style for the `li` around it. */
  megaPanel: { open: string; columnClass: string; fullWidthClass: string; parentStyle?: string }
  footerColumnClass: string
  columnListClass: string
  headingClass: string
  summaryClass: string
  /** This makes a button look like the links around it. */
  buttonClass?: string
  /** The class of an `li` whose item is neither a link nor a button. */
  textItemClass?: string
  /** The class of a submenu's items on each level, from the second. Deeper levels use the last. */
  indentClasses: string[]
  /** The HTML that follows the title of a toggle. */
  caret: string
  /** The HTML of a separator in a submenu. */
  divider: string
  pageViewClasses: ThemeMarkup['pageViewClasses']
}

const SUBMENU_LEVEL = 2

const joinClasses = (...classes: (string | false | undefined)[]): string => classes.filter(Boolean).join(' ')

function addInlineStyle(openingTag: string, style: string | undefined): string {
  if (!style) return openingTag
  if (openingTag.includes(' style="')) return openingTag.replace(' style="', `$&${style};`)
  return `${openingTag.slice(0, -1)} style="${style}">`
}

function getLinkClass(version: BootstrapVersion, resolved: ResolvedItem, classes: NavClasses): string {
  if (resolved.item.source.form) return joinClasses(classes.link, version.buttonClass)
  if (resolved.url) return joinClasses(classes.link, resolved.ariaCurrent && classes.activeLink)
  return classes.text
}

/** An item with a link is repeated below its toggle, and then that link has `aria-current` instead of the toggle. */
function renderToggleAttributes(resolved: ResolvedItem, context: RenderContext): string {
  return renderItemAttributes(resolved, context) + (resolved.url ? '' : renderAriaCurrent(resolved))
}

function openNavItem(
  version: BootstrapVersion,
  resolved: ResolvedItem,
  context: RenderContext,
  className?: string,
): string {
  const { navClasses } = version
  const isPlainText = !resolved.url && !resolved.item.source.form && !resolved.ariaCurrent
  const itemClass = joinClasses(
    navClasses.item,
    resolved.ariaCurrent && navClasses.activeItem,
    isPlainText && version.textItemClass,
    className,
  )
  // Bootstrap styles only `a` elements, so an item without a link is an `a` without an `href`.
  const element = renderItemElement(resolved, context, getLinkClass(version, resolved, navClasses), 'a')
  return openListItem(resolved, context, itemClass) + element
}

/** Bootstrap has only one level of dropdown, so deeper items follow their parent in the same list, indented. */
function renderSubmenuItem(version: BootstrapVersion, resolved: ResolvedItem, context: RenderContext): string {
  const { submenuClasses, indentClasses } = version
  const indentClass = indentClasses[Math.min(resolved.level - SUBMENU_LEVEL, indentClasses.length - 1)]
  const itemClass = joinClasses(submenuClasses.item, resolved.ariaCurrent && submenuClasses.activeItem, indentClass)
  const isHeader = resolved.isBranch && !resolved.url
  const linkClass = isHeader ? 'dropdown-header' : getLinkClass(version, resolved, submenuClasses)
  return `${openListItem(resolved, context, itemClass)}${renderItemElement(resolved, context, linkClass)}</li>`
}

/** A column is a list of its own, with the item as its heading. */
function openColumn(
  version: BootstrapVersion,
  resolved: ResolvedItem,
  context: RenderContext,
  className: string,
): string {
  const heading = openNavItem(version, resolved, context, version.headingClass)
  return `<li class="${className}"><ul class="${version.columnListClass}">${heading}</li>`
}

/** A toggle never follows its link, so an item that has one is repeated at the top of its own submenu. */
function openSubmenu(
  version: BootstrapVersion,
  resolved: ResolvedItem,
  context: RenderContext,
  view: DropdownView,
): string {
  const opening = view === 'mega' ? version.megaPanel.open : `<ul class="${version.submenuListClass}">`
  if (!resolved.url) return opening
  const repeated = { ...resolved, level: SUBMENU_LEVEL, state: undefined, isBranch: false }
  if (view !== 'mega') return opening + renderSubmenuItem(version, repeated, context) + version.divider
  return `${opening}${openColumn(version, repeated, context, version.megaPanel.fullWidthClass)}</ul></li>`
}

function openDropdown(
  version: BootstrapVersion,
  resolved: ResolvedItem,
  context: RenderContext,
  view: DropdownView,
): string {
  const { navClasses } = version
  const itemClass = joinClasses(navClasses.item, resolved.state && navClasses.activeItem, version.dropdownClasses[view])
  let listItem = openListItem(resolved, context, itemClass)
  if (view === 'mega') listItem = addInlineStyle(listItem, version.megaPanel.parentStyle)
  const attributes =
    renderClassAttribute(navClasses.link, 'dropdown-toggle', resolved.state && navClasses.activeLink) +
    renderToggleAttributes(resolved, context)
  const toggle = version.renderToggle(attributes, renderItemContent(resolved, context) + version.caret, view)
  return listItem + toggle + openSubmenu(version, resolved, context, view)
}

function openTreeBranch(version: BootstrapVersion, resolved: ResolvedItem, context: RenderContext): string {
  const listItem = openListItem(resolved, context, version.navClasses.item)
  const details = resolved.state || resolved.item.source.open ? '<details open>' : '<details>'
  const attributes = renderClassAttribute(version.summaryClass) + renderToggleAttributes(resolved, context)
  const summary = `<summary${attributes}>${renderItemContent(resolved, context)}${version.caret}</summary>`
  const repeated = resolved.url ? `${openNavItem(version, { ...resolved, state: undefined }, context)}</li>` : ''
  return `${listItem}${details}${summary}<ul class="${version.nestedListClass}">${repeated}`
}

/** Returns the level whose items are columns, in a view that has columns. */
function getColumnLevel(view: ListView): number | undefined {
  if (view === 'mega') return SUBMENU_LEVEL
  return view === 'footer' ? 1 : undefined
}

function createItemMarkup(version: BootstrapVersion, view: ListView, context: RenderContext): ItemMarkup {
  const hasFlatSubmenus = view === 'dropdown' || view === 'cascade'
  const columnLevel = getColumnLevel(view)
  const columnClass = view === 'mega' ? version.megaPanel.columnClass : version.footerColumnClass
  return {
    open(resolved) {
      const { level, isBranch } = resolved
      if (level === columnLevel) return openColumn(version, resolved, context, columnClass)
      if (hasFlatSubmenus && level > 1) return renderSubmenuItem(version, resolved, context)
      if (!isBranch) return openNavItem(version, resolved, context)
      if (hasFlatSubmenus || (view === 'mega' && level === 1)) return openDropdown(version, resolved, context, view)
      if (view === 'tree') return openTreeBranch(version, resolved, context)
      return `${openNavItem(version, resolved, context)}<ul class="${version.nestedListClass}">`
    },
    close({ level, isBranch }) {
      if (level === columnLevel) return '</ul></li>'
      if (hasFlatSubmenus && level > 1) return ''
      if (!isBranch) return '</li>'
      if (view === 'mega' && level === 1) return '</ul></div></li>'
      return view === 'tree' ? '</ul></details></li>' : '</ul></li>'
    },
    separator(level) {
      if (level === columnLevel) return ''
      if (hasFlatSubmenus && level > 1) return version.divider
      return '<li class="nav-divider mx-2 my-1" aria-hidden="true"></li>'
    },
  }
}

export function createBootstrapTheme(version: BootstrapVersion): ThemeMarkup {
  return {
    renderWrapper(view, { words }, idPrefix) {
      if (isNavbarView(view)) return version.renderNavbar(`${escapeHtml(idPrefix)}-items`, escapeHtml(words.menu))
      return { rootClass: '', open: `<ul class="${version.listClasses[view]}">`, close: '</ul>' }
    },
    createItemMarkup: (view, context) => createItemMarkup(version, view, context),
    pageViewClasses: version.pageViewClasses,
  }
}
