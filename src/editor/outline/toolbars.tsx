import type { VNode } from 'preact'
import { Icon, IconButton } from '../components/icon.tsx'
import { type AddPlacement, addItems, duplicateSelection } from '../working-copy/add-items.ts'
import { findMoveTarget, type MoveDirection, moveSelection } from '../working-copy/move-items.ts'
import { canHaveChildren, isHome } from '../working-copy/positions.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'

const MOVE_BUTTONS: { direction: MoveDirection; label: string; icon: string; shortcut: string }[] = [
  { direction: 'up', label: 'Move up', icon: 'arrow-up', shortcut: 'Alt+↑' },
  { direction: 'down', label: 'Move down', icon: 'arrow-down', shortcut: 'Alt+↓' },
  { direction: 'out', label: 'Move out of its parent', icon: 'outdent', shortcut: 'Alt+←' },
  { direction: 'in', label: 'Move into the item above', icon: 'indent', shortcut: 'Alt+→' },
]

interface AddToolbarProps extends WorkingCopyProps {
  onAdd(placement: AddPlacement): void
  onPaste(): void
}

export function AddToolbar({ workingCopy, onAdd, onPaste }: AddToolbarProps): VNode {
  const selected = workingCopy.selected.value
  const canAddInside = selected !== undefined && canHaveChildren(selected)
  return (
    <div class="tools">
      <button type="button" class="small" onClick={() => onAdd('after')}>
        <Icon name="plus" /> Add
      </button>
      <button type="button" class="small" disabled={!canAddInside} onClick={() => onAdd('inside')}>
        Add inside
      </button>
      <button type="button" class="small" onClick={() => addItems(workingCopy, [{ separator: true }], 'after')}>
        Add a divider
      </button>
      <IconButton icon="paste" label="Paste a list of links" shortcut="Ctrl+V" onClick={onPaste} />
    </div>
  )
}

interface SelectionToolbarProps extends WorkingCopyProps {
  onMoveTo(): void
  onDelete(): void
}

export function SelectionToolbar({ workingCopy, onMoveTo, onDelete }: SelectionToolbarProps): VNode {
  const hasSelection = workingCopy.selected.value !== undefined
  const hasMovableItem = workingCopy.selectedRoots.value.some((position) => !isHome(position))
  return (
    <div class="tools">
      {MOVE_BUTTONS.map(({ direction, label, icon, shortcut }) => (
        <IconButton
          key={direction}
          icon={icon}
          label={label}
          shortcut={shortcut}
          disabled={!findMoveTarget(workingCopy, direction)}
          onClick={() => moveSelection(workingCopy, direction)}
        />
      ))}
      <button type="button" class="small" disabled={!hasMovableItem} onClick={onMoveTo}>
        Move to…
      </button>
      <IconButton
        icon="copy"
        label="Duplicate"
        shortcut="Ctrl+D"
        disabled={!hasSelection}
        onClick={() => duplicateSelection(workingCopy)}
      />
      <IconButton icon="trash-can" label="Delete" shortcut="Del" disabled={!hasSelection} onClick={onDelete} />
    </div>
  )
}
