import { formatQuery, type QueryPair } from '../menu/links/url.ts'
import { escapeHtml, renderAttribute } from './escape.ts'

/** Builds the code that puts a menu on a page, by integration. `baseUrl` is the Worker's, without a trailing slash. */
export function buildIncludeSnippets(baseUrl: string, name: string, parameters: QueryPair[]): Record<string, string> {
  const file = `${name}.html${formatQuery(parameters)}`
  const url = `${baseUrl}/menus/${file}`
  const script = `<script src="${escapeHtml(baseUrl)}/fingerpost.js" defer></script>`
  const attributes = parameters.map(([key, value]) => renderAttribute(key, value)).join('')
  return {
    nginx: `<!--# include virtual="/_menus/${file}" -->`,
    Varnish: `<esi:include src="/_menus/${escapeHtml(file)}"/>`,
    htmx: `<div hx-get="${escapeHtml(url)}" hx-trigger="load"></div>`,
    'Custom element': `${script}\n<fingerpost-menu name="${name}"${attributes}></fingerpost-menu>`,
    curl: `curl -H 'X-Page-Url: /' '${url.replaceAll("'", '%27')}'`,
  }
}
