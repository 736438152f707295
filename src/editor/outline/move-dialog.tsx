import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { Dialog } from '../components/dialog.tsx'
import { Input } from '../components/input.tsx'
import { describeSelection, getDisplayTitle } from '../working-copy/item-titles.ts'
import { canMove, moveItems } from '../working-copy/move-items.ts'
import { getPointAtEnd, getPointInside, type InsertionPoint, listAncestors } from '../working-copy/positions.ts'
import type { WorkingCopy, WorkingCopyDialogProps } from '../working-copy/working-copy.ts'

const MAX_TARGETS = 200

/** Finds the places that the selection can move to. It returns one more than the limit if there are too many. */
function searchTargets(workingCopy: WorkingCopy, search: string): InsertionPoint[] {
  const query = search.trim().toLowerCase()
  const moved = workingCopy.selectedRoots.value
  const targets = query ? [] : [getPointAtEnd(workingCopy.menu.value)]
  for (const parent of workingCopy.positions.value.values()) {
    if (targets.length > MAX_TARGETS) break
    const isMatch = getDisplayTitle(workingCopy, parent.item).toLowerCase().includes(query)
    const target = getPointInside(parent)
    if (isMatch && canMove(moved, target)) targets.push(target)
  }
  return targets
}

function describeTarget(workingCopy: WorkingCopy, { parent }: InsertionPoint): string {
  if (!parent) return 'The top level'
  return [...listAncestors(parent), parent].map(({ item }) => getDisplayTitle(workingCopy, item)).join(' › ')
}

export function MoveDialog({ workingCopy, onClose }: WorkingCopyDialogProps): VNode {
  const [search, setSearch] = useState('')
  const targets = searchTargets(workingCopy, search)
  const moveAndClose = (target: InsertionPoint): void => {
    moveItems(workingCopy, workingCopy.selectedRoots.value, target)
    onClose()
  }
  return (
    <Dialog title={`Move ${describeSelection(workingCopy)} to…`} onClose={onClose}>
      <Input
        label="Find the new place"
        isAutofocused
        value={search}
        hint="The limits on who sees that place will apply."
        onChange={setSearch}
      />
      <ul class="places">
        {targets.slice(0, MAX_TARGETS).map((target) => (
          <li key={target.parent?.id ?? ''}>
            <button type="button" onClick={() => moveAndClose(target)}>
              {describeTarget(workingCopy, target)}
            </button>
          </li>
        ))}
      </ul>
      {targets.length === 0 && <p class="muted">Nothing matches.</p>}
      {targets.length > MAX_TARGETS && <p class="muted">Type to find more.</p>}
    </Dialog>
  )
}
