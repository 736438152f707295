import { quote } from '../../menu/error.ts'
import { type Draft, settle, under } from '../access.ts'
import type { Context } from '../context.ts'
import { Fields } from '../fields/fields.ts'
import { fieldKey } from '../fields/names.ts'
import { takeAccess } from '../fields/rules.ts'
import { takeUsualItem } from '../fields/usual-item.ts'
import { parseFlag } from '../fields/values.ts'
import { countsDepth } from '../fields/vocabulary.ts'
import { findColumn, nameColumns } from './columns.ts'
import { ById, idKey, plainId } from './ids.ts'
import { RoleTables } from './role-tables.ts'
import type { Row, Table } from './table.ts'

/** How a node that rows stand in for takes part in reading each of them. */
export interface RowHooks {
  /** Reads a row in place of `takeUsualItem`. */
  read(fields: Fields, depth: number): Draft
  /** More children for each row. */
  children(draft: Draft, depth: number): Draft[]
}

interface Node {
  row: Row
  id: string
  parentId: string
  parent?: Node
  children: Node[]
}

const isRootId = (id: string): boolean => /^[0{}-]*$/.test(id)

function rowFilter({ columns, place }: Table, context: Context): (row: Row) => boolean {
  const tests = Object.entries(context.settings.where ?? {}).map(([name, wanted]) => {
    const at = findColumn(name, columns, place, context)
    return ({ cells }: Row): boolean =>
      typeof wanted === 'boolean'
        ? parseFlag(cells[at] ?? '') === wanted
        : idKey(cells[at] ?? '') === idKey(String(wanted ?? ''))
  })
  return (row) => tests.every((test) => test(row))
}

/** Joins rows to their parents, and gives the roots. */
function linkNodes(nodes: Node[], { report }: Context): Node[] {
  const byId = new ById<Node>()
  const byRow = new Map(nodes.map((node) => [node.row, node]))
  for (const node of nodes) {
    const first = byId.add(node.id, node)
    if (!first) continue
    const { line, pointer } = first.row.place
    report.error(
      'duplicate-id',
      `The id ${quote(node.id)} is already used at ${line ? `line ${line}` : pointer}.`,
      node.row.place,
    )
  }
  const roots: Node[] = []
  for (const node of nodes) {
    const isRoot = !node.row.holder && isRootId(idKey(node.parentId))
    node.parent = isRoot ? undefined : node.row.holder ? byRow.get(node.row.holder) : byId.get(node.parentId)
    ;(isRoot ? roots : node.parent?.children)?.push(node)
  }
  return roots
}

/** Says why each row that no root leads to is not in the menu. */
function reportStrays(nodes: Node[], reached: Set<Node>, { report }: Context): void {
  const seen = new Set(reached)
  for (const node of nodes) {
    const chain: Node[] = []
    let at: Node | undefined = node
    for (; at && !seen.has(at); at = at.parent) {
      chain.push(at)
      seen.add(at)
    }
    const cycleStart = at ? chain.indexOf(at) : -1
    if (at && cycleStart >= 0) {
      const ids = [...chain.slice(cycleStart, cycleStart + 10), at].map(({ id }) => id).join(' → ')
      report.error('cycle', `These rows are their own ancestors, in a cycle: ${ids}.`, at.row.place)
      continue
    }
    for (const { id, parentId, parent, row } of chain) {
      const cause = parent ? 'is left out' : 'is not in the table'
      report.warn(
        'orphan',
        `The row ${quote(id)} is left out, because its parent ${quote(parentId)} ${cause}.`,
        row.place,
      )
    }
  }
}

// A nested dynamic node reads its table once for each row above it.
const knownRoles = new WeakMap<Table, RoleTables>()

/** A parent-id table's rows as items, whatever order they come in. */
export function readTable(table: Table, context: Context, hooks?: RowHooks): Draft[] {
  if (!table.rows.length) return []
  const { id: idAt, parent: parentAt, fields: others } = nameColumns(table, context)
  if (parentAt >= 0 && idAt < 0) {
    const message = 'The table has a parent column but no id column. Name one under "columns" in import.json.'
    context.report.fail('missing-column', message, table.place)
  }
  const roleTables = knownRoles.get(table) ?? new RoleTables(table, idAt, context)
  knownRoles.set(table, roleTables)
  const nodes = table.rows
    .filter(rowFilter(table, context))
    .map((row): Node => ({ row, id: row.cells[idAt] ?? '', parentId: row.cells[parentAt] ?? '', children: [] }))
  if (!nodes.length) context.report.fail('no-rows', 'No row has the values that "where" asks for.', table.place)
  const reached = new Set<Node>()

  const read = (node: Node, depth: number): Draft => {
    const { cells, place } = node.row
    context.checkDepth(depth, place)
    reached.add(node)
    const fields = new Fields(
      others.map(([name, at]) => [name, cells[at] ?? '']),
      place,
      context,
    )
    const joined = roleTables.takeRules(node.row, fields)
    const draft = hooks ? hooks.read(fields, depth) : takeUsualItem(fields, context)
    draft.rules.push(...joined)
    draft.item.id = context.claimId(plainId(node.id))
    const children = [...node.children.map((child) => read(child, depth + 1)), ...(hooks?.children(draft, depth) ?? [])]
    if (children.length) draft.item.items = settle(children, context)
    return draft
  }

  const roots = linkNodes(nodes, context)
  const levelAt = table.columns.findIndex((column) => fieldKey(column) === 'level')
  if (
    levelAt >= 0 &&
    countsDepth(
      roots,
      ({ children }) => children,
      ({ row }) => row.cells[levelAt],
    )
  )
    context.vocabulary.explain('level')
  const drafts = roots.map((node) => read(node, 1))
  reportStrays(nodes, reached, context)
  return under(takeAccess(new Fields(table.around ?? [], table.place, context)), drafts)
}
