import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { add, canHoldItems, destinationOf, duplicate, move, remove, type Step } from '../draft/commands.ts'
import type { Draft } from '../draft/draft.ts'
import { counted, Icon, IconButton } from '../widgets/widgets.tsx'
import { DeleteDialog, MoveDialog, PasteDialog } from './dialogs.tsx'
import { OutlineTree } from './outline-tree.tsx'

const MOVES: [step: Step, label: string, icon: string, key: string][] = [
  ['up', 'Move up', 'arrow-up', '↑'],
  ['down', 'Move down', 'arrow-down', '↓'],
  ['out', 'Move out of its parent', 'outdent', '←'],
  ['in', 'Move into the item above', 'indent', '→'],
]

/** `onEdit` moves on to the selected item's fields. */
export function Outline({ draft, onEdit }: { draft: Draft; onEdit(): void }): VNode {
  const [search, setSearch] = useState('')
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set())
  const [dialog, setDialog] = useState<'delete' | 'move' | { pasted: string }>()
  const selected = draft.selected.value
  const chosen = draft.chosen.value
  const close = (): void => setDialog(undefined)
  const addItem = (where: 'after' | 'inside'): void => {
    setSearch('')
    add(draft, [{ title: 'New item' }], where)
    onEdit()
  }
  const askToDelete = (): void => {
    if (chosen.some(({ item }) => item.items?.length)) setDialog('delete')
    else remove(draft, 'delete')
  }
  const foldAll = (): void => {
    let top = selected
    while (!closed.size && top?.parent) top = top.parent
    draft.select(top?.id)
    setClosed(new Set(closed.size ? [] : draft.positions.value.keys()))
  }
  const showSettings = (): void => {
    draft.select(undefined)
    onEdit()
  }
  const toggleTicking = (): void => {
    draft.isTicking.value = !draft.isTicking.value
    draft.select(selected?.id)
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
          isPressed={draft.isTicking.value}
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
        <button type="button" class="small" onClick={() => add(draft, [{ separator: true }], 'after')}>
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
            disabled={!destinationOf(draft, step)}
            onClick={() => move(draft, chosen, destinationOf(draft, step))}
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
          onClick={() => duplicate(draft)}
        />
        <IconButton icon="trash-can" label="Delete" shortcut="Del" disabled={!selected} onClick={askToDelete} />
      </div>
      <OutlineTree
        draft={draft}
        search={search}
        closed={closed}
        setClosed={setClosed}
        onDelete={askToDelete}
        onEdit={onEdit}
        onPaste={(pasted) => setDialog({ pasted })}
      />
      <p id="tree-keys" class="outline-foot">
        {draft.selectedIds.value.size > 1
          ? `${counted(draft.selectedIds.value.size, 'item')} selected.`
          : `${counted(draft.positions.value.size, 'item')}. Hold Ctrl or Shift to select several.`}
      </p>
      {dialog === 'delete' && <DeleteDialog draft={draft} onClose={close} />}
      {dialog === 'move' && <MoveDialog draft={draft} onClose={close} />}
      {typeof dialog === 'object' && <PasteDialog draft={draft} pasted={dialog.pasted} onClose={close} />}
    </section>
  )
}
