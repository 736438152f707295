import { createBootstrapTheme } from './bootstrap.ts'

export const bootstrap3 = createBootstrapTheme({
  renderNavbar: (id, toggleName) => ({
    rootClass: 'navbar navbar-default',
    open:
      '<div class="container-fluid"><div class="navbar-header"><button type="button" class="navbar-toggle collapsed"' +
      ` data-toggle="collapse" data-target="#${id}" aria-controls="${id}" aria-expanded="false" aria-label="${toggleName}">` +
      `${'<span class="icon-bar"></span>'.repeat(3)}</button></div>` +
      `<div class="collapse navbar-collapse" id="${id}"><ul class="nav navbar-nav">`,
    close: '</ul></div></div>',
  }),
  listClasses: {
    cascade: 'nav nav-pills nav-stacked',
    tabs: 'nav nav-tabs',
    list: 'nav nav-pills nav-stacked',
    tree: 'nav nav-pills nav-stacked',
    toolbar: 'nav nav-pills',
    images: 'nav nav-pills',
    footer: 'list-unstyled clearfix',
  },
  // Bootstrap 3 has no spacing classes, so a grid offset indents this, and a fluid container indents submenu items.
  nestedListClass: 'nav nav-pills nav-stacked col-xs-offset-1',
  navClasses: { activeItem: 'active', text: '' },
  submenuClasses: { activeItem: 'active', text: 'dropdown-header' },
  dropdownClasses: { dropdown: 'dropdown', cascade: 'dropdown', mega: 'dropdown' },
  submenuListClass: 'dropdown-menu',
  // Bootstrap 3 has no class for a wide dropdown, or for columns of unequal height.
  megaPanel: {
    open: '<div class="dropdown-menu" style="left:0;right:0"><ul class="list-unstyled" style="display:flex;flex-wrap:wrap">',
    columnClass: 'col-xs-12 col-sm-3',
    fullWidthClass: 'col-xs-12',
    parentStyle: 'position:static',
  },
  footerColumnClass: 'col-sm-3',
  columnListClass: 'nav nav-pills nav-stacked',
  headingClass: 'h4',
  renderToggle: (attributes, content) =>
    `<a href="#" role="button" data-toggle="dropdown" aria-expanded="false"${attributes}>${content}</a>`,
  buttonClass: 'btn btn-link navbar-btn navbar-link',
  summaryClass: 'btn',
  caret: ' <span class="caret"></span>',
  textItemClass: 'disabled',
  indentClasses: ['', 'container-fluid'],
  divider: '<li class="divider" aria-hidden="true"></li>',
  pageViewClasses: {
    breadcrumb: { list: 'breadcrumb', activeItem: 'active' },
    pager: { list: 'pager' },
    languages: { list: 'nav nav-pills', activeItem: 'active' },
  },
})
