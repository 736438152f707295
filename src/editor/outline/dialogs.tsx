import type { VNode } from 'preact'
import { useId, useState } from 'preact/hooks'
import type { Position } from '../../menu/changes/edits.ts'
import { countItems } from '../../menu/model.ts'
import { add, canMove, type Destination, move, remove, titleOf } from '../draft/commands.ts'
import type { Draft } from '../draft/draft.ts'
import { Input } from '../widgets/controls.tsx'
import { counted, Dialog } from '../widgets/widgets.tsx'
import { parseLinkList } from './link-list.ts'

const MAX_PLACES = 200

interface Props {
  draft: Draft
  onClose(): void
}

const nameOfChosen = (draft: Draft, [only, ...others]: Position[]): string =>
  only && !others.length ? `“${titleOf(draft, only.item)}”` : counted(others.length + 1, 'item')

export function DeleteDialog({ draft, onClose }: Props): VNode {
  const chosen = draft.chosen.value
  const choose = (children: 'delete' | 'keep') => (): void => {
    remove(draft, children)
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
    <Dialog title={`Delete ${nameOfChosen(draft, chosen)}`} actions={actions} onClose={onClose}>
      <p>
        There {count === 1 ? 'is one item' : `are ${count} items`} inside. Those that move up keep the limits on who
        sees them.
      </p>
    </Dialog>
  )
}

export function MoveDialog({ draft, onClose }: Props): VNode {
  const [search, setSearch] = useState('')
  const chosen = draft.chosen.value
  const pathOf = (at: Position): string => `${at.parent ? `${pathOf(at.parent)} › ` : ''}${titleOf(draft, at.item)}`
  const into = (parent: Position | undefined): Destination => ({
    parent,
    index: (parent?.item ?? draft.menu.value).items?.length ?? 0,
  })
  const places: (Position | undefined)[] = search.trim() ? [] : [undefined]
  for (const at of draft.positions.value.values()) {
    if (places.length > MAX_PLACES) break
    if (titleOf(draft, at.item).toLowerCase().includes(search.trim().toLowerCase()) && canMove(chosen, into(at)))
      places.push(at)
  }
  const pick = (parent: Position | undefined): void => {
    move(draft, chosen, into(parent))
    onClose()
  }
  return (
    <Dialog title={`Move ${nameOfChosen(draft, chosen)} to…`} onClose={onClose}>
      <Input
        label="Find the new place"
        hasFocus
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

export function PasteDialog({ draft, pasted, onClose }: Props & { pasted: string }): VNode {
  const [text, setText] = useState(pasted)
  const id = useId()
  const items = parseLinkList(text)
  const count = countItems({ items })
  const addAll = (): void => {
    add(draft, items, 'after')
    onClose()
  }
  const actions = (
    <button type="button" class="primary" disabled={!count} onClick={addAll}>
      Add {counted(count, 'item')}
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
