import { appendToList } from '../../menu/lists.ts'
import type { Menu } from '../../menu/model.ts'
import { type Draft, menuFromRoot, settle } from '../access.ts'
import type { Context } from '../context.ts'
import { menuFromGroups } from '../groups.ts'
import { readTable } from './items.ts'
import type { Table } from './table.ts'

/** `Main` and `main ` are one group, under its first spelling. */
function unifyGroups({ rows }: Table): void {
  const spellings = new Map<string, string>()
  for (const row of rows) {
    if (!row.group) continue
    const key = row.group.normalize('NFKC').trim().toLowerCase()
    row.group = spellings.get(key) ?? row.group.trim()
    spellings.set(key, row.group)
  }
}

/** A table as a menu. Of several groups, one that is named as the main one is the default, or else the first. */
export function menuFromTable(table: Table, context: Context): Menu {
  if (!table.rows.length) context.report.fail('no-rows', 'The table has no rows.', table.place)
  unifyGroups(table)
  const names = new Set(table.rows.flatMap(({ group, omission }) => (omission ? [] : (group ?? []))))
  // An item may be called what its group is.
  if (names.size > 1) for (const name of names) context.claimId(name)
  const drafts = readTable(table, context)
  const [only, other] = drafts
  if (table.isOutline && only?.item.items && only.item.url === '/' && !other) return menuFromRoot(only, context)
  if (names.size < 2) return { items: settle(drafts, context) }
  const groups = new Map<string, Draft[]>()
  for (const draft of drafts) appendToList(groups, draft.group || 'other', draft)
  const rank = (name: string): number => (name === table.mainGroup ? 0 : /main|primary|header|^top/i.test(name) ? 1 : 2)
  const sorted = [...groups].sort(([one], [another]) => rank(one) - rank(another))
  return menuFromGroups(
    sorted.map(([name, own]) => ({ name, place: table.place, items: settle(own, context) })),
    [],
    context,
  )
}
