// The controls for an item's fields, each tied to the draft.
import type { VNode } from 'preact'
import { type Position, replaceItem, withField } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { checkFields } from '../../menu/schema/fields.ts'
import { itemFields } from '../../menu/schema/schema.ts'
import { Checkbox, Input, ListInput } from '../components/inputs.tsx'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

type FieldOf<T> = {
  [K in keyof Item]-?: NonNullable<Item[K]> extends T ? (T extends Item[K] ? K : never) : never
}[keyof Item]

/** Looks up the fault of a field, from checks made here and from the Worker's last refusal. */
export function errorFinder(
  workingCopy: WorkingCopy,
  id: string | undefined,
  value: object,
  fields: Parameters<typeof checkFields>[1],
): (field: string) => string | undefined {
  const own = Object.fromEntries(Object.entries(value).filter(([field]) => field in fields))
  const faults = [
    ...checkFields(own, fields, '').map(({ pointer = '', message }) => ({ field: pointer.slice(1), message })),
    ...workingCopy.serverErrors.value.filter((fault) => fault.id === id),
  ]
  return (field) => faults.find((fault) => `${fault.field}/`.startsWith(`${field}/`))?.message
}

export class ItemFields {
  readonly workingCopy: WorkingCopy
  readonly position: Position
  readonly item: Item
  readonly errorAt: (field: string) => string | undefined

  constructor(workingCopy: WorkingCopy, position: Position) {
    this.workingCopy = workingCopy
    this.position = position
    this.item = position.item
    this.errorAt = errorFinder(workingCopy, position.id, position.item, itemFields)
  }

  /** Changes to one `part` of a field that follow closely are undone as one. */
  set<K extends keyof Item>(field: K, value: Item[K] | undefined, part = ''): void {
    const { workingCopy, position, item } = this
    workingCopy.change(
      replaceItem(workingCopy.menu.value, position, [withField(item, field, value)]),
      item.id,
      `${item.id} ${field} ${part}`,
    )
  }

  hasAny(...fields: (keyof Item)[]): boolean {
    return fields.some((field) => this.item[field] !== undefined)
  }

  text(field: FieldOf<string>, label: string, hint?: string): VNode {
    return (
      <Input
        label={label}
        isCode
        hint={hint}
        value={this.item[field]}
        error={this.errorAt(field)}
        onChange={(value) => this.set(field, value)}
      />
    )
  }

  list(field: FieldOf<string[]>, label: string, hint: string, known?: string[]): VNode {
    return (
      <ListInput
        label={label}
        hint={hint}
        suggestions={known}
        value={this.item[field]}
        error={this.errorAt(field)}
        onChange={(value) => this.set(field, value)}
      />
    )
  }

  /** `stored` is what the field holds while the box is ticked. */
  flag(field: FieldOf<boolean>, label: string, stored = true): VNode {
    return (
      <Checkbox
        label={label}
        checked={this.item[field] === stored}
        onChange={(isOn) => this.set(field, isOn ? stored : undefined, `${isOn}`)}
      />
    )
  }
}
