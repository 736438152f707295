import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { formatCount, Icon, IconButton } from '../components/widgets.tsx'
import {
  addItems,
  canHoldItems,
  deleteSelection,
  duplicateSelection,
  findMoveTarget,
  type MoveDirection,
  moveItems,
} from '../working-copy/commands.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { DeleteDialog, MoveDialog, PasteDialog } from './dialogs.tsx'
import { OutlineTree } from './outline-tree.tsx'

const MOVES: [step: MoveDirection, label: string, icon: string, key: string][] = [
  ['up', 'Move up', 'arrow-up', '↑'],
  ['down', 'Move down', 'arrow-down', '↓'],
  ['out', 'Move out of its parent', 'outdent', '←'],
  ['in', 'Move into the item above', 'indent', '→'],
]

/** `onEdit` moves on to the selected item's fields. */
export function Outline({ workingCopy, onEdit }: { workingCopy: WorkingCopy; onEdit(): void }): VNode {
  const [search, setSearch] = useState('')
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set())
  const [dialog, setDialog] = useState<'delete' | 'move' | { pasted: string }>()
  const selected = workingCopy.selected.value
  const chosen = workingCopy.selectedRoots.value
  const close = (): void => setDialog(undefined)
  const addItem = (where: 'after' | 'inside'): void => {
    setSearch('')
    addItems(workingCopy, [{ title: 'New item' }], where)
    onEdit()
  }
  const askToDelete = (): void => {
    if (chosen.some(({ item }) => item.items?.length)) setDialog('delete')
    else deleteSelection(workingCopy, 'delete')
  }
  const foldAll = (): void => {
    let top = selected
    while (!closed.size && top?.parent) top = top.parent
    workingCopy.select(top?.id)
    setClosed(new Set(closed.size ? [] : workingCopy.positions.value.keys()))
  }
  const showSettings = (): void => {
    workingCopy.select(undefined)
    onEdit()
  }
  const toggleTicking = (): void => {
    workingCopy.isMultiSelecting.value = !workingCopy.isMultiSelecting.value
    workingCopy.select(selected?.id)
  }
  return (
    <section class="outline panel" aria-label="Outline">
      <div class="outline-head">
        <input
          type="search"
          aria-label="Search items"
          placeholder="Search items"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <IconButton
          icon="list-check"
          label="Select several"
          isPressed={workingCopy.isMultiSelecting.value}
          onClick={toggleTicking}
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
        <button
          type="button"
          class="small"
          disabled={!selected || !canHoldItems(selected)}
          onClick={() => addItem('inside')}
        >
          Add inside
        </button>
        <button type="button" class="small" onClick={() => addItems(workingCopy, [{ separator: true }], 'after')}>
          Add a divider
        </button>
        <IconButton
          icon="paste"
          label="Paste a list of links"
          shortcut="Ctrl+V"
          onClick={() => setDialog({ pasted: '' })}
        />
      </div>
      <div class="tools">
        {MOVES.map(([step, label, icon, key]) => (
          <IconButton
            key={step}
            icon={icon}
            label={label}
            shortcut={`Alt+${key}`}
            disabled={!findMoveTarget(workingCopy, step)}
            onClick={() => moveItems(workingCopy, chosen, findMoveTarget(workingCopy, step))}
          />
        ))}
        <button
          type="button"
          class="small"
          disabled={!chosen.some(({ index }) => index >= 0)}
          onClick={() => setDialog('move')}
        >
          Move to…
        </button>
        <IconButton
          icon="copy"
          label="Duplicate"
          shortcut="Ctrl+D"
          disabled={!selected}
          onClick={() => duplicateSelection(workingCopy)}
        />
        <IconButton icon="trash-can" label="Delete" shortcut="Del" disabled={!selected} onClick={askToDelete} />
      </div>
      <OutlineTree
        workingCopy={workingCopy}
        search={search}
        closed={closed}
        setClosed={setClosed}
        onDelete={askToDelete}
        onEdit={onEdit}
        onPaste={(pasted) => setDialog({ pasted })}
      />
      <p id="tree-keys" class="outline-foot">
        {workingCopy.selectedIds.value.size > 1
          ? `${formatCount(workingCopy.selectedIds.value.size, 'item')} selected.`
          : `${formatCount(workingCopy.positions.value.size, 'item')}. Hold Ctrl or Shift to select several.`}
      </p>
      {dialog === 'delete' && <DeleteDialog workingCopy={workingCopy} onClose={close} />}
      {dialog === 'move' && <MoveDialog workingCopy={workingCopy} onClose={close} />}
      {typeof dialog === 'object' && <PasteDialog workingCopy={workingCopy} pasted={dialog.pasted} onClose={close} />}
    </section>
  )
}
