import { bootstrap } from './bootstrap.ts'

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
    footer: 'list-unstyled clearfix',
  },
  // Bootstrap 3 has no spacing classes; a grid offset and a fluid container are its plain insets.
  nestedList: 'nav nav-pills nav-stacked col-xs-offset-1',
  nav: { activeItem: 'active', text: '' },
  submenu: { activeItem: 'active', text: 'dropdown-header' },
  dropdown: { dropdown: 'dropdown', cascade: 'dropdown', mega: 'dropdown' },
  menu: 'dropdown-menu',
  // It has no class for a wide dropdown, or for columns of unequal height.
  panel: {
    open: '<div class="dropdown-menu" style="left:0;right:0"><ul class="list-unstyled" style="display:flex;flex-wrap:wrap">',
    column: 'col-xs-12 col-sm-3',
    row: 'col-xs-12',
    item: 'position:static',
  },
  footerColumn: 'col-sm-3',
  columnList: 'nav nav-pills nav-stacked',
  heading: 'h4',
  toggle: (attributes, content) =>
    `<a href="#" role="button" data-toggle="dropdown" aria-expanded="false"${attributes}>${content}</a>`,
  button: 'btn btn-link navbar-btn navbar-link',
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
