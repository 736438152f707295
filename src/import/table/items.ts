import { quote } from '../../menu/error.ts'
import type { Access } from '../../menu/model.ts'
import { type Draft, settle } from '../access.ts'
import type { Context } from '../context.ts'
import { accessKindOf } from '../fields/access-names.ts'
import { Fields } from '../fields/fields.ts'
import { fieldKey } from '../fields/names.ts'
import { takeAccess } from '../fields/rules.ts'
import { takeUsualItem } from '../fields/usual-item.ts'
import { parseFlag } from '../fields/values.ts'
import { countsDepth } from '../fields/vocabulary.ts'
import { type Columns, findColumn, nameColumns } from './columns.ts'
import { ById, idKey, isRootId, plainId } from './ids.ts'
import { parentsNamedIn } from './parent-column.ts'
import { RoleTables } from './role-tables.ts'
import type { Pair, Row, Table } from './table.ts'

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
function linkNodes(nodes: Node[], { isNested }: Table, { report }: Context): Node[] {
  const groups = new Map(Array.from(new Set(nodes.map(({ row }) => row.group)), (group) => [group, new ById<Node>()]))
  const inAny = new ById<Node>()
  const byRow = new Map(nodes.map((node) => [node.row, node]))
  for (const node of nodes) {
    inAny.add(node.id, node)
    const first = node.row.omission ? undefined : groups.get(node.row.group)?.add(node.id, node)
    if (!first || isNested) continue
    const { line, pointer } = first.row.place
    report.error(
      'duplicate-id',
      `The id ${quote(node.id)} is already used at ${line ? `line ${line}` : pointer}.`,
      node.row.place,
    )
  }
  const roots: Node[] = []
  for (const node of nodes) {
    const { holder, group } = node.row
    // Where ids count from 0 or below, -1 is a row like any other, or is above the row that stands for the root.
    const isBelowZero = node.parentId === '-1' && (node.id === '0' || inAny.get('-1'))
    const isRoot = !holder && isRootId(idKey(node.parentId)) && !isBelowZero
    if (!isRoot)
      node.parent = holder ? byRow.get(holder) : (groups.get(group)?.get(node.parentId) ?? inAny.get(node.parentId))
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
      const [own, above] = [id, parentId].map((one) => (one ? ` ${quote(one)}` : ''))
      report.warn('orphan', `The row${own} is left out, because its parent${above} ${cause}.`, row.place)
    }
  }
}

/** Tells the vocabulary of each column that only counts depth. One of another name than `Level` must show that it does. */
function explainLevels({ columns }: Table, roots: Node[], { vocabulary }: Context): void {
  const childrenOf = ({ children }: Node): Node[] => children
  const isNested = roots.some(({ children }) => children.length)
  for (const [at, key] of columns.map(fieldKey).entries()) {
    const rest = key.replace(/level|nivel|niveau/, '')
    const mayCount = key === 'level' || (isNested && rest !== key && !accessKindOf(rest) && !/user/.test(rest))
    if (mayCount && countsDepth(roots, childrenOf, ({ row }) => row.cells[at])) vocabulary.explain(key)
  }
}

/** A flat menu is a silent loss, if a column under a strange name nests it. */
function warnOfPossibleParent({ rows, place }: Table, idAt: number, fields: Columns['fields'], context: Context): void {
  const isKey = (name: string): boolean => /^id|(id|code|key)$/.test(fieldKey(name))
  const [name] = fields.find(([column, at]) => isKey(column) && parentsNamedIn(at, idAt, rows).size > 1) ?? []
  const remedy = `If it is their parent, name it under "columns" in import.json: { "parent": ${quote(name ?? '')} }.`
  if (name)
    context.report.warnOnce('possible-parent', `The column ${name} holds the ids of other rows. ${remedy}`, place)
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
  const reached = new Set(nodes.filter(({ row }) => row.omission))
  for (const { row } of reached)
    context.report.warn('omitted-row', `A row is left out, because ${row.omission}.`, row.place)
  const isItem = ({ row }: Node): boolean => !row.omission
  // Rows in one wrapper share its rules, and its warnings.
  const rulesAround = new Map<Pair[], Access[]>()

  const read = (node: Node, depth: number): Draft => {
    const { cells, place, around, group } = node.row
    context.checkDepth(depth, place)
    reached.add(node)
    const fields = new Fields(
      others.map(([name, at]) => [name, cells[at] ?? '']),
      place,
      context,
    )
    const joined = roleTables.takeRules(node.row, fields)
    const draft = hooks ? hooks.read(fields, depth) : takeUsualItem(fields, context)
    if (around && !rulesAround.has(around)) rulesAround.set(around, takeAccess(new Fields(around, place, context)))
    draft.rules.push(...joined, ...((around && rulesAround.get(around)) ?? []))
    Object.assign(draft, { group, rowId: node.id })
    draft.item.id = context.claimId(plainId(node.id))
    const children = [
      ...node.children.filter(isItem).map((child) => read(child, depth + 1)),
      ...(hooks?.children(draft, depth) ?? []),
    ]
    if (children.length) draft.item.items = settle(children, context)
    return draft
  }

  const roots = linkNodes(nodes, table, context)
  explainLevels(table, roots, context)
  if (parentAt < 0 && !nodes.some(({ parent }) => parent)) warnOfPossibleParent(table, idAt, others, context)
  const drafts = roots.filter(isItem).map((node) => read(node, 1))
  reportStrays(nodes, reached, context)
  return drafts
}
