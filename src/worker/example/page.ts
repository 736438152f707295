import { html, raw } from 'hono/html'
import { encode, type QueryPair } from '../../menu/links/url.ts'
import type { MenuInfo } from '../../menu/menu-info.ts'
import { getPlainText, VIEWS, type View } from '../../menu/model.ts'
import type { MenuJson } from '../../render/json.ts'
import { buildIncludeSnippets } from '../../render/snippets.ts'
import styles from './site.css' with { type: 'text' }

export const SIGNED_IN = '*'

export interface ExamplePage {
  url: URL
  menus: Map<string, MenuInfo>
  /** It is undefined while no menu is live. */
  menuJson: MenuJson | undefined
  /** The `head` view's fragment. */
  head: string
  role: string
}

type Html = ReturnType<typeof html>

const VIEW_DESCRIPTIONS: Record<View, string> = {
  dropdown: 'A bar with submenus to any depth. It folds up on a narrow screen.',
  cascade: 'A column with fly-outs.',
  tabs: 'One flat level.',
  list: 'Plain nested lists; here with expand=trail.',
  tree: 'Collapsible, with the trail open.',
  toolbar: 'Icons with accessible names.',
  images: 'Pictures with off, hover and active states.',
  mega: 'A bar whose panels show each group as a column, with descriptions.',
  footer: 'The top level as columns, always open.',
  breadcrumb: 'The trail from home to this page.',
  pager: 'The pages before and after this one.',
  languages: 'This page in each locale.',
  head: 'Canonical, robots, hreflang and JSON-LD, for the page’s head.',
}

function renderSwitch(
  name: string,
  parameter: string,
  options: [value: string, label: string][],
  chosen: string,
): Html {
  const links = options.map(
    ([value, label]) =>
      html`<a href="?${parameter}=${encode(value)}" ${value === chosen && raw('aria-current="true"')}>${label}</a>`,
  )
  return html`<div class="switch" role="group" aria-label="${name}"><span>${name}</span>${links}</div>`
}

function renderCard(view: View, { url, menus, head }: ExamplePage, main: string): Html {
  // A menu that was written for this view shows it better than the page's main menu does.
  const isWrittenForView = ([other, { menu }]: [string, MenuInfo]): boolean =>
    other !== main && menu.defaults?.view === view && view !== 'dropdown'
  const name = [...menus].find(isWrittenForView)?.[0] ?? main
  const expand = view === 'list' ? 'trail' : ''
  const parameters: QueryPair[] = [['view', view]]
  if (expand) parameters.push(['expand', expand])
  const snippets = buildIncludeSnippets(url.origin, name, parameters)
  const shown =
    view === 'head'
      ? html`<pre dir="ltr">${head.replaceAll('><', '>\n<') || 'Nothing for this page.'}</pre>`
      : html`<nav data-menu="${name}" data-view="${view}" data-expand="${expand}" data-title="Example: ${view}"></nav>`
  return html`<article class="card" id="view-${view}">
    <header lang="en" dir="ltr"><h3>${view}</h3><p>${VIEW_DESCRIPTIONS[view]}</p></header>
    <div class="stage">${shown}</div>
    <details class="include" lang="en" dir="ltr"><summary>Include it</summary>
      <dl>${Object.entries(snippets).map(([way, snippet]) => html`<dt>${way}</dt><dd><pre>${snippet}</pre></dd>`)}</dl>
    </details>
  </article>`
}

function renderBody(example: ExamplePage, menuJson: MenuJson, { menu, roles }: MenuInfo): Html {
  const { url, menus, role } = example
  const { active, menu: name } = menuJson
  const visitors: [string, string][] = [['', 'Anonymous'], [SIGNED_IN, 'Signed in'], ...[...roles].slice(0, 12)]
  const next = url.searchParams.get('next')
  const json = `/menus/${name}.json?path=${encode(url.pathname + url.search)}`
  return html`<header>
      <div class="controls" lang="en" dir="ltr"><div class="row">
        <b>Fingerpost</b>
        ${renderSwitch(
          'Menu',
          'example-menu',
          [...menus.keys()].map((other) => [other, other]),
          name,
        )}
        ${renderSwitch('Visitor', 'example-as', visitors, role)}
        <a class="editor" href="/admin/">Editor</a>
      </div></div>
      <div class="row masthead">
        <p class="brand">${getPlainText(menu.title, menuJson.locale) || name}</p>
        <nav data-menu="${name}" data-view="languages"></nav>
      </div>
      <div class="row"><nav data-menu="${name}" data-view="mega"></nav></div>
    </header>
    <main class="row">
      <div class="page">
        <nav data-menu="${name}" data-view="list" data-level="2" class="side"></nav>
        <div class="content">
          <nav data-menu="${name}" data-view="breadcrumb"></nav>
          <h1>${active?.title || url.pathname}</h1>
          ${active?.description && html`<p class="lead">${active.description}</p>`}
          <p lang="en" dir="ltr">
            ${active ? html`This page is the item <code>${active.id}</code>, by <b>${active.match}</b> match.` : 'No item that this visitor sees matches this page.'}
            Every menu here is a real fragment. <a href="${json}">See the JSON</a> or <a href="/menus/${name}/sitemap.xml">sitemap.xml</a>.
          </p>
          ${next && html`<form method="post" action="/example/sign-in" lang="en"><button name="next" value="${next}">Sign in and go back</button></form>`}
          <form id="sign-out" method="post" action="/example/sign-out"></form>
          <nav data-menu="${name}" data-view="pager"></nav>
        </div>
      </div>
      <h2 lang="en">Every view, for this page</h2>
      <div class="gallery">${VIEWS.map((view) => renderCard(view, example, name))}</div>
    </main>`
}

export function renderExamplePage(example: ExamplePage): Html {
  const { menuJson, menus, head } = example
  const info = menuJson && menus.get(menuJson.menu)
  return html`<!doctype html>
<html lang="${menuJson?.locale ?? 'en'}" dir="${menuJson?.dir ?? 'ltr'}">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${menuJson?.active?.title || 'Example site'} · Fingerpost</title>
    ${raw(head)}
    <link rel="icon" href="/admin/assets/logo.svg">
    <link rel="stylesheet" href="/admin/assets/icons.css">
    <link rel="stylesheet" href="/fingerpost.css">
    <style>${raw(styles)}</style>
    <script src="/fingerpost.js" defer></script>
  </head>
  <body>
    ${menuJson && info ? renderBody(example, menuJson, info) : html`<main class="row"><h1>No menu is live</h1><p>Save one in the served folder, or make one in the <a href="/admin/">editor</a>.</p></main>`}
  </body>
</html>`
}
