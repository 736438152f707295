import { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { Menu } from '../../menu/model.ts'
import type { MenuJson, MenuJsonItem } from '../../render/json.ts'
import type { LoadResult } from '../files/load.ts'
import { colorize, print } from '../output/terminal.ts'

const LABEL_WIDTH = 13
const ROOT_RELATIVE_PATH = /^\/[^/]/

/** Prefers a link from deep in the menu, because that shows the active item and its trail best. */
function findSamplePath(itemsAndSeparators: MenuJson['items']): string | undefined {
  const items = itemsAndSeparators.filter((item): item is MenuJsonItem => !('separator' in item))
  const deeperPath = items.map((item) => findSamplePath(item.items ?? [])).find(Boolean)
  return deeperPath ?? items.find(({ url }) => url && ROOT_RELATIVE_PATH.test(url))?.url
}

function formatSampleQuery(menu: Menu): string {
  const { items } = new PreparedMenu(menu, '').json()
  const path = findSamplePath(items) ?? '/'
  // Slashes are legal in a query, and easier to read than their escapes.
  return `?path=${encodeURIComponent(path).replaceAll('%2F', '/')}`
}

/** Prints the URLs to try. The admin token is shown only if it was generated, and never if the user set it. */
export function printBanner(url: string, results: LoadResult[], generatedToken: string | undefined): void {
  const tokenFragment = generatedToken ? `#token=${generatedToken}` : ''
  const rows: [label: string, value: string][] = [
    ['Example site', `${url}/`],
    ['Editor', `${url}/admin/${tokenFragment}`],
  ]

  const imported = results.filter(({ menu }) => menu)
  const sample = imported.find(({ name }) => name === 'main') ?? imported[0]
  if (sample?.menu) {
    const query = formatSampleQuery(sample.menu)
    rows.push(['Fragment', `${url}/menus/${sample.name}.html${query}`])
    rows.push(['JSON', `${url}/menus/${sample.name}.json${query}`])
  }
  rows.push(['Admin token', generatedToken ?? 'as set in ADMIN_TOKEN'])

  const lines = rows
    .filter(([, value]) => value)
    .map(([label, value]) => `  ${colorize('bold', label.padEnd(LABEL_WIDTH))} ${value}`)
  print(`\n${lines.join('\n')}\n`)
}
