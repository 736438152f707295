// The items of `wp_get_nav_menu_items`, as WP-CLI and the plugins that serve menus pass them on.
import { textOfMarkup } from '../../syntax/html.ts'
import type { Cells } from '../cells.ts'

const BOOKKEEPING = /^(post\w+|guid|dbid|filter|(comment|ping)(status|count)|toping|pinged|typelabel|object(id)?)$/

export function wordpressPosts(cells: Cells): void {
  if (!cells.has('menuitemparent', 'title')) return
  const [id, title, status] = [cells.take('id', 'dbid'), cells.take('title'), cells.take('poststatus')]
  const [classes, rel] = [cells.take('classes'), cells.take('xfn')]
  for (const [at, key] of cells.keys.entries()) if (BOOKKEEPING.test(key)) cells.takeAt(at)
  cells.add('id', id)
  cells.add('title', (row) => textOfMarkup(title(row)))
  cells.add('enabled', (row) => String(/^(publish|)$/.test(status(row))))
  cells.add('class', (row) =>
    classes(row)
      .replace(/^false$/, '')
      .replaceAll(',', ' '),
  )
  cells.add('rel', rel)
}
