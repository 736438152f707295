// The editor uses these labels in place of the manual's terms, which its users may never have read.

import { THEMES, type Theme, VIEWS, type View } from '../../menu/model.ts'

const VIEW_LABELS: Record<View, string> = {
  dropdown: 'Dropdown bar',
  cascade: 'Side fly-outs',
  tabs: 'Tabs',
  list: 'Plain list',
  tree: 'Folding tree',
  toolbar: 'Icon toolbar',
  images: 'Picture bar',
  mega: 'Mega menu',
  footer: 'Footer',
  breadcrumb: 'Breadcrumb',
  pager: 'Previous, next',
  languages: 'Languages',
  head: 'Search tags',
}
const THEME_LABELS: Record<Theme, string> = {
  default: 'Standard',
  bootstrap3: 'Bootstrap 3',
  bootstrap5: 'Bootstrap 5',
}

export const VIEW_OPTIONS = VIEWS.map((view) => [view, VIEW_LABELS[view]] as const)
export const THEME_OPTIONS = THEMES.map((theme) => [theme, THEME_LABELS[theme]] as const)

/** The labels of fields in a list of changes. Any other field is shown by its own name. */
export const FIELD_LABELS: Record<string, string> = {
  url: 'link',
  exceptRoles: 'hidden from',
  access: 'visitors',
  hiddenIn: 'left out of',
  onlyInTrail: 'only in its own section',
  carry: 'kept from the address',
  aliases: 'other addresses',
  covers: 'also its section',
  showFrom: 'shown from',
  showUntil: 'shown until',
  locale: 'main language',
  locales: 'languages',
  localeRoot: 'language in the link',
  localeRoots: 'language addresses',
  localePrefix: 'language in links',
  target: 'opens in',
  include: 'items from',
  includedBy: 'only included by',
}
