import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { IconButton } from '../components/icon.tsx'
import { SearchInput } from '../components/search-input.tsx'
import { formatCount } from '../text/format.ts'
import { type AddPlacement, addItems } from '../working-copy/add-items.ts'
import { deleteSelection } from '../working-copy/delete-items.ts'
import { listAncestors } from '../working-copy/positions.ts'
import type { WorkingCopy, WorkingCopyProps } from '../working-copy/working-copy.ts'
import { DeleteDialog } from './delete-dialog.tsx'
import { MoveDialog } from './move-dialog.tsx'
import { OutlineTree } from './outline-tree.tsx'
import { PasteDialog } from './paste-dialog.tsx'
import { AddToolbar, SelectionToolbar } from './toolbars.tsx'

type OutlineDialog = { kind: 'delete' } | { kind: 'move' } | { kind: 'paste'; text: string }

function describeOutline(workingCopy: WorkingCopy): string {
  const selectedCount = workingCopy.selectedIds.value.size
  if (selectedCount > 1) return `${formatCount(selectedCount, 'item')} selected.`
  return `${formatCount(workingCopy.positions.value.size, 'item')}. Hold Ctrl or Shift to select several.`
}

interface OutlineProps extends WorkingCopyProps {
  /** Moves the focus to the form for the selection. */
  onEdit(): void
  /** Shows the form for the selection, if it is not on the screen. */
  onOpen(): void
}

/** The pane with the tree of items and the buttons that rearrange them. */
export function Outline({ workingCopy, onEdit, onOpen }: OutlineProps): VNode {
  const [search, setSearch] = useState('')
  const [collapsedIds, setCollapsedIds] = useState<ReadonlySet<string>>(new Set())
  const [dialog, setDialog] = useState<OutlineDialog>()
  const selected = workingCopy.selected.value

  const closeDialog = (): void => setDialog(undefined)
  const openPasteDialog = (text: string): void => setDialog({ kind: 'paste', text })
  const addNewItem = (placement: AddPlacement): void => {
    setSearch('')
    const isAdded = addItems(workingCopy, [{ title: 'New item' }], placement)
    if (isAdded) onEdit()
  }
  const deleteOrAsk = (): void => {
    const hasChildren = workingCopy.selectedRoots.value.some(({ item }) => item.items?.length)
    if (hasChildren) setDialog({ kind: 'delete' })
    else deleteSelection(workingCopy, 'delete')
  }
  const expandAll = (): void => {
    workingCopy.select(selected?.id)
    setCollapsedIds(new Set())
  }
  const collapseAll = (): void => {
    // The selection moves to the top level, because the tree would expand its ancestors again.
    const topLevel = selected && (listAncestors(selected)[0] ?? selected)
    workingCopy.select(topLevel?.id)
    setCollapsedIds(new Set(workingCopy.positions.value.keys()))
  }
  const showMenuSettings = (): void => {
    workingCopy.select(undefined)
    onEdit()
  }
  const toggleMultiSelect = (): void => {
    workingCopy.isMultiSelecting.value = !workingCopy.isMultiSelecting.value
    workingCopy.select(selected?.id)
  }

  return (
    <section class="outline panel" aria-label="Outline">
      <div class="outline-head">
        <SearchInput label="Search items" value={search} onChange={setSearch} />
        <IconButton
          icon="list-check"
          label="Select several"
          isPressed={workingCopy.isMultiSelecting.value}
          onClick={toggleMultiSelect}
        />
        {collapsedIds.size ? (
          <IconButton icon="angles-down" label="Expand all" onClick={expandAll} />
        ) : (
          <IconButton icon="angles-up" label="Collapse all" onClick={collapseAll} />
        )}
        <IconButton icon="gear" label="Menu settings" onClick={showMenuSettings} />
      </div>
      <AddToolbar workingCopy={workingCopy} onAdd={addNewItem} onPaste={() => openPasteDialog('')} />
      <SelectionToolbar workingCopy={workingCopy} onMoveTo={() => setDialog({ kind: 'move' })} onDelete={deleteOrAsk} />
      <OutlineTree
        workingCopy={workingCopy}
        search={search}
        collapsedIds={collapsedIds}
        setCollapsedIds={setCollapsedIds}
        onDelete={deleteOrAsk}
        onEdit={onEdit}
        onOpen={onOpen}
        onPaste={openPasteDialog}
      />
      <p id="tree-keys" class="outline-foot">
        {describeOutline(workingCopy)}
      </p>
      {dialog?.kind === 'delete' && <DeleteDialog workingCopy={workingCopy} onClose={closeDialog} />}
      {dialog?.kind === 'move' && <MoveDialog workingCopy={workingCopy} onClose={closeDialog} />}
      {dialog?.kind === 'paste' && (
        <PasteDialog workingCopy={workingCopy} pastedText={dialog.text} onClose={closeDialog} />
      )}
    </section>
  )
}
