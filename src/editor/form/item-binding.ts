import { type Position, replaceItem, withField } from '../../menu/changes/edits.ts'
import type { Item } from '../../menu/model.ts'
import { itemFields } from '../../menu/schema/schema.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { createErrorLookup, type ErrorLookup } from './field-errors.ts'

/** Connects the controls of a form to one item of the working copy. The form creates a new binding on each render. */
export class ItemBinding {
  readonly workingCopy: WorkingCopy
  readonly position: Position
  readonly item: Item
  readonly getError: ErrorLookup

  constructor(workingCopy: WorkingCopy, position: Position) {
    this.workingCopy = workingCopy
    this.position = position
    this.item = position.item
    this.getError = createErrorLookup(workingCopy, position.id, position.item, itemFields)
  }

  /** Sets a field, or removes it if it is blank. Quick changes are undone together unless `undoKey` differs. */
  set<K extends keyof Item>(field: K, value: Item[K] | undefined, undoKey = ''): void {
    this.replace(withField(this.item, field, value), `${field} ${undoKey}`)
  }

  replace(item: Item, undoKey: string): void {
    const { workingCopy, position } = this
    workingCopy.change(replaceItem(workingCopy.menu.value, position, [item]), item.id, `${item.id} ${undoKey}`)
  }

  hasAny(...fields: (keyof Item)[]): boolean {
    return fields.some((field) => this.item[field] !== undefined)
  }
}

export interface BindingProps {
  binding: ItemBinding
}
