import type { VNode } from 'preact'
import { mapItems, withField } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { ListInput } from '../components/list-input.tsx'
import { formatCount } from '../text/format.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'

/** Edits the few fields that can be set on several selected items at once. */
export function MultiItemForm({ workingCopy }: WorkingCopyProps): VNode {
  const ids = workingCopy.selectedIds.value
  const items = [...ids].flatMap((id) => workingCopy.positions.value.get(id)?.item ?? [])
  const firstRoles = items[0]?.roles
  const haveSameRoles = items.every(({ roles }) => JSON.stringify(roles) === JSON.stringify(firstRoles))
  const rolesHint = haveSameRoles
    ? 'Only for people with one of these.'
    : 'They have different roles now. What you type replaces them.'

  const setOnAll = <K extends keyof Item>(field: K, value: Item[K] | undefined): void => {
    const update = (item: Item): Item => (ids.has(item.id ?? '') ? withField(item, field, value) : item)
    const menu = mapItems(workingCopy.menu.value, (item) => [update(item)])
    workingCopy.change(menu, [...ids], `several ${field}`)
  }

  return (
    <>
      <div class="form-head">
        <h2>{formatCount(items.length, 'item')}</h2>
        <Checkbox
          label="Enabled"
          checked={items.every(({ enabled }) => enabled !== false)}
          onChange={(checked) => setOnAll('enabled', checked ? undefined : false)}
        />
      </div>
      <p class="muted">
        What you set here goes for all of them. The buttons above the list move, duplicate or delete them.
      </p>
      <ListInput
        label="Roles"
        suggestions={workingCopy.roles.value}
        value={haveSameRoles ? firstRoles : []}
        hint={rolesHint}
        onChange={(roles) => setOnAll('roles', roles)}
      />
      <Checkbox
        label="Open in a new tab"
        checked={items.every(({ target }) => target === '_blank')}
        onChange={(checked) => setOnAll('target', checked ? '_blank' : undefined)}
      />
    </>
  )
}
