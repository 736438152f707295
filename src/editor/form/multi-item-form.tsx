import type { VNode } from 'preact'
import { mapItems, withField } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { Checkbox, ListInput } from '../components/inputs.tsx'
import { formatCount } from '../components/widgets.tsx'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

/** What can be set on several items at once. */
export function MultiItemForm({ workingCopy }: { workingCopy: WorkingCopy }): VNode {
  const ids = workingCopy.selectedIds.value
  const items = [...ids].flatMap((id) => workingCopy.positions.value.get(id)?.item ?? [])
  const set = <K extends keyof Item>(field: K, value: Item[K] | undefined): void =>
    workingCopy.change(
      mapItems(workingCopy.menu.value, (item) => [ids.has(item.id ?? '') ? withField(item, field, value) : item]),
      [...ids],
      `several ${field}`,
    )
  const hasSameRoles = items.every(({ roles }) => String(roles) === String(items[0]?.roles))
  return (
    <>
      <div class="form-head">
        <h2>{formatCount(items.length, 'item')}</h2>
        <Checkbox
          label="Enabled"
          checked={items.every(({ enabled }) => enabled !== false)}
          onChange={(isOn) => set('enabled', isOn ? undefined : false)}
        />
      </div>
      <p class="muted">
        What you set here goes for all of them. The buttons above the list move, duplicate or delete them.
      </p>
      <ListInput
        label="Roles"
        suggestions={[...workingCopy.info.value.roles.values()]}
        value={hasSameRoles ? items[0]?.roles : []}
        hint={
          hasSameRoles
            ? 'Only for people with one of these.'
            : 'They have different roles now. What you type replaces them.'
        }
        onChange={(roles) => set('roles', roles)}
      />
      <Checkbox
        label="Open in a new tab"
        checked={items.every(({ target }) => target === '_blank')}
        onChange={(isOn) => set('target', isOn ? '_blank' : undefined)}
      />
    </>
  )
}
