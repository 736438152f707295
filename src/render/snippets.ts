import { formatQuery, type QueryPair } from '../menu/links/url.ts'
import { escapeHtml, renderAttribute } from './escape.ts'

/** The line that includes a menu, for each way in. `base` is the Worker's URL, without a last slash. */
export function buildIncludeSnippets(base: string, name: string, parameters: QueryPair[]): Record<string, string> {
  const file = `${name}.html${formatQuery(parameters)}`
  const attributes = parameters.map(([key, value]) => renderAttribute(key, value)).join('')
  return {
    nginx: `<!--# include virtual="/_menus/${file}" -->`,
    Varnish: `<esi:include src="/_menus/${escapeHtml(file)}"/>`,
    htmx: `<div hx-get="${escapeHtml(`${base}/menus/${file}`)}" hx-trigger="load"></div>`,
    'Custom element': `<script src="${escapeHtml(base)}/fingerpost.js" defer></script>\n<fingerpost-menu name="${name}"${attributes}></fingerpost-menu>`,
    curl: `curl -H 'X-Page-Url: /' '${`${base}/menus/${file}`.replaceAll("'", '%27')}'`,
  }
}
