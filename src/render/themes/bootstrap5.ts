import { renderAttribute } from '../escape.ts'
import { createBootstrapTheme } from './bootstrap.ts'

const renderPopperConfig = (config: object): string => renderAttribute('data-bs-popper-config', JSON.stringify(config))

// Bootstrap turns Popper's positioning off inside a navbar, so a submenu near the edge would widen the page. These
// settings turn it back on. With no strategy and no transform, it has no effect while the navbar is collapsed.
const POPPER_ATTRIBUTES = {
  dropdown: renderPopperConfig({
    strategy: '',
    modifiers: [{ name: 'computeStyles', options: { gpuAcceleration: false } }],
  }),
  cascade: renderPopperConfig({ modifiers: [{ name: 'preventOverflow', options: { altAxis: true, tether: false } }] }),
  mega: '',
}

export const bootstrap5 = createBootstrapTheme({
  renderNavbar: (id, toggleName) => ({
    rootClass: 'navbar navbar-expand-lg bg-body-tertiary',
    open:
      '<div class="container-fluid"><button type="button" class="navbar-toggler" data-bs-toggle="collapse"' +
      ` data-bs-target="#${id}" aria-controls="${id}" aria-expanded="false" aria-label="${toggleName}">` +
      `<span class="navbar-toggler-icon"></span></button><div class="collapse navbar-collapse" id="${id}"><ul class="navbar-nav flex-wrap">`,
    close: '</ul></div></div>',
  }),
  listClasses: {
    cascade: 'nav nav-pills flex-column d-inline-flex',
    tabs: 'nav nav-tabs',
    list: 'nav nav-pills flex-column',
    tree: 'nav nav-pills flex-column',
    toolbar: 'nav nav-pills',
    images: 'nav',
    footer: 'row row-cols-2 row-cols-md-4 row-cols-xl-5 list-unstyled mx-0',
  },
  nestedListClass: 'nav flex-column ms-3',
  navClasses: {
    item: 'nav-item',
    link: 'nav-link icon-link d-flex',
    activeLink: 'active',
    text: 'nav-link icon-link d-flex text-body-secondary',
  },
  submenuClasses: { link: 'dropdown-item icon-link d-flex', activeLink: 'active', text: 'dropdown-item-text' },
  dropdownClasses: { dropdown: 'dropdown', cascade: 'dropend', mega: 'dropdown position-static' },
  submenuListClass: 'dropdown-menu overflow-x-auto',
  megaPanel: {
    open: '<div class="dropdown-menu w-100 p-3"><ul class="row row-cols-1 row-cols-lg-4 list-unstyled mb-0">',
    columnClass: 'col',
    fullWidthClass: 'w-100 border-bottom mb-2',
  },
  footerColumnClass: 'col px-0 mb-3',
  columnListClass: 'nav flex-column',
  headingClass: 'fw-bold',
  renderToggle: (attributes, content, view) =>
    `<button type="button" data-bs-toggle="dropdown" aria-expanded="false"${POPPER_ATTRIBUTES[view]}${attributes}>${content}</button>`,
  summaryClass: 'nav-link icon-link d-flex dropdown-toggle',
  caret: '',
  indentClasses: ['', 'ps-3', 'ps-4', 'ps-5'],
  divider: '<li><hr class="dropdown-divider"></li>',
  pageViewClasses: {
    breadcrumb: { list: 'breadcrumb', item: 'breadcrumb-item', activeItem: 'active' },
    pager: { list: 'pagination justify-content-between', item: 'page-item', link: 'page-link' },
    languages: { list: 'nav nav-pills', item: 'nav-item', link: 'nav-link', activeLink: 'active' },
  },
})
