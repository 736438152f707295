import { renderAttribute } from '../escape.ts'
import { bootstrap } from './bootstrap.ts'

const popper = (config: object): string => renderAttribute('data-bs-popper-config', JSON.stringify(config))

// Bootstrap places nothing in a navbar, so a submenu near the edge would widen the page. With no strategy and no
// transform, the position that Popper gives has no effect while the bar is folded.
const PLACING = {
  dropdown: popper({ strategy: '', modifiers: [{ name: 'computeStyles', options: { gpuAcceleration: false } }] }),
  cascade: popper({ modifiers: [{ name: 'preventOverflow', options: { altAxis: true, tether: false } }] }),
  mega: '',
}

export const bootstrap5 = bootstrap({
  navbar: (id, name) => ({
    rootClass: 'navbar navbar-expand-lg bg-body-tertiary',
    open:
      '<div class="container-fluid"><button type="button" class="navbar-toggler" data-bs-toggle="collapse"' +
      ` data-bs-target="#${id}" aria-controls="${id}" aria-expanded="false" aria-label="${name}">` +
      `<span class="navbar-toggler-icon"></span></button><div class="collapse navbar-collapse" id="${id}"><ul class="navbar-nav flex-wrap">`,
    close: '</ul></div></div>',
  }),
  lists: {
    cascade: 'nav nav-pills flex-column d-inline-flex',
    tabs: 'nav nav-tabs',
    list: 'nav nav-pills flex-column',
    tree: 'nav nav-pills flex-column',
    toolbar: 'nav nav-pills',
    images: 'nav',
    footer: 'row row-cols-2 row-cols-md-4 row-cols-xl-5 list-unstyled mx-0',
  },
  nestedList: 'nav flex-column ms-3',
  nav: {
    item: 'nav-item',
    link: 'nav-link icon-link d-flex',
    activeLink: 'active',
    text: 'nav-link icon-link d-flex text-body-secondary',
  },
  submenu: { link: 'dropdown-item icon-link d-flex', activeLink: 'active', text: 'dropdown-item-text' },
  dropdown: { dropdown: 'dropdown', cascade: 'dropend', mega: 'dropdown position-static' },
  menu: 'dropdown-menu overflow-x-auto',
  panel: {
    open: '<div class="dropdown-menu w-100 p-3"><ul class="row row-cols-1 row-cols-lg-4 list-unstyled mb-0">',
    column: 'col',
    row: 'w-100 border-bottom mb-2',
  },
  footerColumn: 'col px-0 mb-3',
  columnList: 'nav flex-column',
  heading: 'fw-bold',
  toggle: (attributes, content, view) =>
    `<button type="button" data-bs-toggle="dropdown" aria-expanded="false"${PLACING[view]}${attributes}>${content}</button>`,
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
