import type { VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import type { Position } from '../../menu/changes/edits.ts'
import { countItems } from '../../menu/model.ts'
import { Input } from '../components/inputs.tsx'
import { Dialog, formatCount } from '../components/widgets.tsx'
import {
  addItems,
  canMove,
  deleteSelection,
  getDisplayTitle,
  type InsertionPoint,
  moveItems,
} from '../working-copy/commands.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { parseLinkList } from './link-list.ts'

const MAX_PLACES = 200

interface Props {
  workingCopy: WorkingCopy
  onClose(): void
}

const nameOfChosen = (workingCopy: WorkingCopy, [only, ...others]: Position[]): string =>
  only && !others.length ? `“${getDisplayTitle(workingCopy, only.item)}”` : formatCount(others.length + 1, 'item')

export function DeleteDialog({ workingCopy, onClose }: Props): VNode {
  const chosen = workingCopy.selectedRoots.value
  const choose = (children: 'delete' | 'keep') => (): void => {
    deleteSelection(workingCopy, children)
    onClose()
  }
  const count = countItems({ items: chosen.flatMap(({ item }) => item.items ?? []) })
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
    <Dialog title={`Delete ${nameOfChosen(workingCopy, chosen)}`} actions={actions} onClose={onClose}>
      <p>
        There {count === 1 ? 'is one item' : `are ${count} items`} inside. Those that move up keep the limits on who
        sees them.
      </p>
    </Dialog>
  )
}

export function MoveDialog({ workingCopy, onClose }: Props): VNode {
  const [search, setSearch] = useState('')
  const chosen = workingCopy.selectedRoots.value
  const pathOf = (at: Position): string =>
    `${at.parent ? `${pathOf(at.parent)} › ` : ''}${getDisplayTitle(workingCopy, at.item)}`
  const into = (parent: Position | undefined): InsertionPoint => ({
    parent,
    index: (parent?.item ?? workingCopy.menu.value).items?.length ?? 0,
  })
  const places: (Position | undefined)[] = search.trim() ? [] : [undefined]
  for (const at of workingCopy.positions.value.values()) {
    if (places.length > MAX_PLACES) break
    if (
      getDisplayTitle(workingCopy, at.item).toLowerCase().includes(search.trim().toLowerCase()) &&
      canMove(chosen, into(at))
    )
      places.push(at)
  }
  const pick = (parent: Position | undefined): void => {
    moveItems(workingCopy, chosen, into(parent))
    onClose()
  }
  return (
    <Dialog title={`Move ${nameOfChosen(workingCopy, chosen)} to…`} onClose={onClose}>
      <Input
        label="Find the new place"
        isAutofocused
        value={search}
        hint="The limits on who sees that place will apply."
        onChange={setSearch}
      />
      <ul class="places">
        {places.slice(0, MAX_PLACES).map((place) => (
          <li key={place?.id ?? ''}>
            <button type="button" onClick={() => pick(place)}>
              {place ? pathOf(place) : 'The top level'}
            </button>
          </li>
        ))}
      </ul>
      {(!places.length || places.length > MAX_PLACES) && (
        <p class="muted">{places.length ? 'Type to find more.' : 'Nothing matches.'}</p>
      )}
    </Dialog>
  )
}

export function PasteDialog({ workingCopy, pasted, onClose }: Props & { pasted: string }): VNode {
  const [text, setText] = useState(pasted)
  const id = useId()
  const items = parseLinkList(text)
  const count = countItems({ items })
  const addAll = (): void => {
    addItems(workingCopy, items, 'after')
    onClose()
  }
  const actions = (
    <button type="button" class="primary" disabled={!count} onClick={addAll}>
      Add {formatCount(count, 'item')}
    </button>
  )
  return (
    <Dialog title="Paste a list of links" actions={actions} onClose={onClose}>
      <div class="field">
        <label for={id}>One item on each line</label>
        <textarea
          id={id}
          rows={9}
          data-focus
          value={text}
          placeholder={'Visit, /visit\n    Opening hours, /visit/hours\nwww.example.org'}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
        <small class="muted">
          A title, a link, or both. Two columns from a spreadsheet work too. Indent a line to put it inside the one
          above.
        </small>
      </div>
    </Dialog>
  )
}
