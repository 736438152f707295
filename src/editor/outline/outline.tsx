import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Position } from '../../menu/changes/edits.ts'
import { countItems } from '../../menu/model.ts'
import { add, canHoldItems, destinationOf, duplicate, move, remove, type Step, titleOf } from '../draft/commands.ts'
import type { Draft } from '../draft/draft.ts'
import { Dialog, Icon, IconButton } from '../widgets/widgets.tsx'
import { OutlineTree } from './outline-tree.tsx'

const MOVES: [step: Step, label: string, icon: string, key: string][] = [
  ['up', 'Move up', 'arrow-up', '↑'],
  ['down', 'Move down', 'arrow-down', '↓'],
  ['out', 'Move out of its parent', 'outdent', '←'],
  ['in', 'Move into the item above', 'indent', '→'],
]

function DeleteDialog({ draft, position, onClose }: { draft: Draft; position: Position; onClose(): void }): VNode {
  const choose = (children: 'delete' | 'keep') => (): void => {
    remove(draft, position, children)
    onClose()
  }
  const count = countItems({ items: position.item.items ?? [] })
  const actions = (
    <>
      <button type="button" onClick={choose('keep')}>
        Move them up
      </button>
      <button type="button" class="danger" onClick={choose('delete')}>
        Delete them too
      </button>
    </>
  )
  return (
    <Dialog title={`Delete “${titleOf(draft, position.item)}”`} actions={actions} onClose={onClose}>
      <p>
        It holds {count === 1 ? 'one item' : `${count} items`}. Those that move up keep its restrictions on who sees
        them.
      </p>
    </Dialog>
  )
}

/** `onEdit` moves on to the selected item's fields. */
export function Outline({ draft, onEdit }: { draft: Draft; onEdit(): void }): VNode {
  const [search, setSearch] = useState('')
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set())
  const [deleting, setDeleting] = useState<Position>()
  const selected = draft.selected.value
  const addItem = (where: 'after' | 'inside'): void => {
    setSearch('')
    add(draft, { title: 'New item' }, where)
    onEdit()
  }
  const askToDelete = (): void => {
    if (selected?.item.items?.length) setDeleting(selected)
    else if (selected) remove(draft, selected, 'delete')
  }
  const foldAll = (): void => {
    let top = selected
    while (!closed.size && top?.parent) top = top.parent
    draft.selectedId.value = top?.id
    setClosed(new Set(closed.size ? [] : draft.positions.value.keys()))
  }
  const showSettings = (): void => {
    draft.selectedId.value = undefined
    onEdit()
  }
  return (
    <section class="outline panel" aria-label="Outline">
      <div class="outline-head">
        <input
          type="search"
          aria-label="Search items"
          placeholder="Search titles, links and roles"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <IconButton
          icon={closed.size ? 'angles-down' : 'angles-up'}
          label={closed.size ? 'Expand all' : 'Collapse all'}
          onClick={foldAll}
        />
        <IconButton icon="gear" label="Menu settings" onClick={showSettings} />
      </div>
      <div class="tools">
        <button type="button" class="small" onClick={() => addItem('after')}>
          <Icon name="plus" /> Add
        </button>
        <IconButton
          icon="folder-plus"
          label="Add inside"
          disabled={!selected || !canHoldItems(selected)}
          onClick={() => addItem('inside')}
        />
        <IconButton icon="minus" label="Add a separator" onClick={() => add(draft, { separator: true }, 'after')} />
        <IconButton
          icon="copy"
          label="Duplicate"
          shortcut="Ctrl+D"
          disabled={!selected}
          onClick={() => duplicate(draft)}
        />
        {MOVES.map(([step, label, icon, key]) => (
          <IconButton
            key={step}
            icon={icon}
            label={label}
            shortcut={`Alt+${key}`}
            disabled={!destinationOf(draft, step)}
            onClick={() => move(draft, selected, destinationOf(draft, step))}
          />
        ))}
        <IconButton icon="trash-can" label="Delete" shortcut="Del" disabled={!selected} onClick={askToDelete} />
      </div>
      <OutlineTree
        draft={draft}
        search={search}
        closed={closed}
        setClosed={setClosed}
        onDelete={askToDelete}
        onEdit={onEdit}
      />
      <p id="tree-keys" class="outline-foot">
        {draft.positions.value.size.toLocaleString()} items. Drag, or hold Alt with an arrow key, to move one.
      </p>
      {deleting && <DeleteDialog draft={draft} position={deleting} onClose={() => setDeleting(undefined)} />}
    </section>
  )
}
