import { getDefaultLocale, getItemName, type Item } from '../../menu/model.ts'
import { formatCount } from '../text/format.ts'
import type { WorkingCopy } from './working-copy.ts'

/** Returns the name by which the editor shows an item, in the menu's default locale. */
export const getDisplayTitle = (workingCopy: WorkingCopy, item: Item): string =>
  getItemName(item, getDefaultLocale(workingCopy.menu.value))

/** Names items in an announcement: one by its title, and several by their number. */
export function describeItems(workingCopy: WorkingCopy, items: Item[]): string {
  const [first] = items
  return first && items.length === 1 ? getDisplayTitle(workingCopy, first) : `${items.length} items`
}

/** Names the selected items in the title of a dialog. */
export function describeSelection(workingCopy: WorkingCopy): string {
  const roots = workingCopy.selectedRoots.value
  const [first] = roots
  if (first && roots.length === 1) return `“${getDisplayTitle(workingCopy, first.item)}”`
  return formatCount(roots.length, 'item')
}
