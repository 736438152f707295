import { batch, computed, type Signal, signal } from '@preact/signals'
import type { LiveMenu } from '../../client/admin-client.ts'
import { findItemsVisibleToNobody } from '../../menu/access/visible-to-nobody.ts'
import { indexPositions, type Position, resolvePointer } from '../../menu/changes/edits.ts'
import type { MergeConflict } from '../../menu/changes/merge.ts'
import type { ReportedDiagnostic } from '../../menu/error.ts'
import { analyzeMenu } from '../../menu/menu-info.ts'
import type { Item, Menu } from '../../menu/model.ts'
import type { MenuSummary, Revision } from '../../menu/revision.ts'
import { announce, showError } from '../notice.tsx'
import { createClient } from '../session.ts'
import { currentTabId, deleteStoredEdits, loadStoredEdits, type StoredEdits, storeEdits } from './stored-edits.ts'

const MAX_UNDO_STEPS = 200
/** Keystrokes in one field are undone together unless the user pauses for this long. */
const TYPING_PAUSE_MS = 1000
/** A menu with more items than this is saved and previewed only when the user pauses, to keep typing smooth. */
const LARGE_MENU_ITEMS = 2000
export const LARGE_MENU_DEBOUNCE_MS = 400

/** The revision that edits are based on. */
interface Base extends LiveMenu {
  /** Where merging the edits with this revision had to choose. They are shown until the edits are published. */
  conflicts?: MergeConflict[]
}

const EMPTY_BASE: Base = { revision: 0, menu: { items: [] } }

/** The id of one item, the ids of several, or `undefined` for the menu's own settings. */
type ItemSelection = string | string[] | undefined

interface UndoStep {
  menu: Menu
  selection: ItemSelection
  /** A step that changed the base has the earlier one. */
  base?: Base
}

export interface FieldError {
  /** The id of the item, or `undefined` for a field of the menu itself. */
  id: string | undefined
  /** The path of the field, such as `title/fr`. */
  field: string
  message: string
}

export interface WorkingCopyProps {
  workingCopy: WorkingCopy
}

export interface WorkingCopyDialogProps extends WorkingCopyProps {
  onClose(): void
}

function hasAncestorAmong({ parent }: Position, ids: Set<string>): boolean {
  return parent !== undefined && (ids.has(parent.id) || hasAncestorAmong(parent, ids))
}

/**
 * The menu that is being edited, with its selection and undo history. Every change is saved in this browser, and
 * reaches the Worker only when the user publishes. A component that reads a signal re-renders when it changes.
 */
export class WorkingCopy {
  readonly name: string
  /** The revision that the edits are based on. Its number is 0 if none was live. */
  readonly base = signal(EMPTY_BASE)
  readonly menu = signal(EMPTY_BASE.menu)
  /** The item that was selected last, where keyboard navigation starts. It is undefined for the menu's settings. */
  readonly selectedId = signal<string | undefined>(undefined)
  private readonly otherSelectedIds = signal<string[]>([])
  /** In this mode each tap on a row adds it to the selection, because a touch screen has no Ctrl key. */
  readonly isMultiSelecting = signal(false)
  /** All the Worker's menus, as of the last `refreshMenus`. */
  readonly menus = signal<MenuSummary[]>([])
  readonly undoStack = signal<UndoStep[]>([])
  readonly redoStack = signal<UndoStep[]>([])
  /** The errors with which the Worker last rejected the menu. */
  readonly serverErrors = signal<FieldError[]>([])
  /** Unpublished edits from another tab, which may be closed by now. */
  readonly otherTabEdits = signal<StoredEdits | undefined>(undefined)
  /** Whether the menu has no live revision, and the editor shows a scheduled one. */
  readonly isOnlyScheduled = signal(false)
  /** Locales that the user has added. They need inputs before the menu has any text in them. */
  readonly addedLocales = signal<string[]>([])

  readonly positions = computed(() => indexPositions(this.menu.value))
  readonly info = computed(() => analyzeMenu(this.menu.value))
  readonly summary = computed(() => this.menus.value.find(({ name }) => name === this.name))
  readonly isChanged = computed(() => this.menu.value !== this.base.value.menu)
  readonly isLarge = computed(() => this.positions.value.size > LARGE_MENU_ITEMS)
  /** The roles that the menu names. */
  readonly roles = computed(() => [...this.info.value.roles.values()])
  private readonly itemsVisibleToNobody = computed(() => findItemsVisibleToNobody(this.menu.value))

  readonly selected = computed(() => this.positions.value.get(this.selectedId.value ?? ''))
  readonly selectedIds = computed(() => {
    const ids = [...this.otherSelectedIds.value, this.selectedId.value ?? '']
    return new Set(ids.filter((id) => this.positions.value.has(id)))
  })
  /** The selected items that are not inside another selected item, in reading order. */
  readonly selectedRoots = computed((): Position[] => {
    const ids = this.selectedIds.value
    if (ids.size < 2) return this.selected.value ? [this.selected.value] : []
    const positions = [...this.positions.value.values()]
    return positions.filter((position) => ids.has(position.id) && !hasAncestorAmong(position, ids))
  })

  // Signals compare strings by value, so going through one keeps rows from re-rendering for an equal list.
  private readonly joinedLocales = computed(() => {
    const locales = new Set([...this.info.value.locales, ...this.addedLocales.value])
    return [...locales].join(' ')
  })
  /** The default locale comes first. */
  readonly locales = computed(() => this.joinedLocales.value.split(' '))

  /** Whether leaving the page now would lose the last edit. */
  isSaving = false
  private lastChange = { undoGroup: '', time: 0 }
  private saveTimer: number | undefined

  constructor(name: string) {
    this.name = name
  }

  /** Loads the menu from the Worker, and restores any edits that this tab has stored. */
  async open(): Promise<void> {
    const [live, allEdits] = await Promise.all([createClient().live(this.name), loadStoredEdits(), this.refreshMenus()])
    this.base.value = live ?? (await this.loadOfflineBase())
    this.menu.value = this.base.value.menu

    const menuEdits = allEdits.filter(({ name }) => name === this.name)
    const ownEdits = menuEdits.find(({ tab }) => tab === currentTabId)
    if (ownEdits) await this.restore(ownEdits)
    this.otherTabEdits.value = menuEdits.find((edits) => edits !== ownEdits)

    const [firstId] = this.positions.value.keys()
    this.select(firstId)
  }

  /** Fetches what is live, scheduled and waiting for release. */
  async refreshMenus(): Promise<void> {
    this.menus.value = await createClient().list()
  }

  select(selection: ItemSelection): void {
    const ids = [selection ?? []].flat()
    batch(() => {
      this.selectedId.value = ids.at(-1)
      this.otherSelectedIds.value = ids.slice(0, -1)
    })
  }

  /** Returns the end of a sentence, or `undefined` if some visitor can see the item. */
  explainWhyVisibleToNobody(item: Item): string | undefined {
    const endTime = Date.parse(item.showUntil ?? '')
    if (endTime < Date.now()) return 'its end date has passed.'
    if (endTime <= Date.parse(item.showFrom ?? '')) return 'it ends before it starts.'
    if (!this.itemsVisibleToNobody.value.has(item)) return undefined
    return 'its limits on visitors and roles, with those of the items above it, leave no one.'
  }

  async restore({ base, menu, conflicts }: Pick<StoredEdits, 'base' | 'menu' | 'conflicts'>): Promise<void> {
    // Edits to an earlier revision keep it as their base, so that publishing detects what others have published since.
    this.rebase({ ...(await this.loadBase(base)), conflicts }, menu)
  }

  /** Puts a stored revision in the editor. A draft keeps its own base, so that it does not undo later publishes. */
  async openRevision({ revision, draft, base }: Revision): Promise<void> {
    const menu = await createClient().revision(this.name, revision)
    if (draft && base) await this.restore({ base, menu })
    else this.change(menu)
    announce(`Revision ${revision} is in the editor.`)
  }

  /** Goes back to the live revision, which may be newer than the one that the edits were based on. */
  async discardEdits(): Promise<void> {
    const liveRevision = this.summary.value?.live?.revision ?? 0
    const { revision, menu } = liveRevision ? await this.loadBase(liveRevision) : this.base.value
    this.rebase({ revision, menu }, menu)
  }

  /** Replaces the menu and its base as one undo step. Undoing only the menu would revert what others published. */
  rebase(base: Base, menu: Menu): void {
    batch(() => {
      const step = { ...this.toUndoStep(), base: this.base.value }
      this.base.value = base
      this.change(menu)
      this.undoStack.value = this.undoStack.value.with(-1, step)
    })
  }

  /** Replaces the menu as one undo step. Changes in quick succession with the same `undoGroup` share a step. */
  change(menu: Menu, selection: ItemSelection = this.selectedId.value, undoGroup = ''): void {
    const now = Date.now()
    const isSameGroup = undoGroup !== '' && undoGroup === this.lastChange.undoGroup
    const continuesLastStep = isSameGroup && now - this.lastChange.time < TYPING_PAUSE_MS
    this.lastChange = { undoGroup, time: now }
    batch(() => {
      if (!continuesLastStep) this.undoStack.value = [...this.undoStack.value.slice(-MAX_UNDO_STEPS), this.toUndoStep()]
      this.redoStack.value = []
      this.clearServerErrors(selection)
      this.apply({ menu, selection })
    })
  }

  clearServerErrors(selection: ItemSelection): void {
    const ids = new Set([selection].flat())
    this.serverErrors.value = this.serverErrors.value.filter(({ id }) => !ids.has(id))
  }

  undo = (): void => this.popStep(this.undoStack, this.redoStack, 'Undone.')
  redo = (): void => this.popStep(this.redoStack, this.undoStack, 'Redone.')

  /** Makes a revision both the base and the content, and keeps the user's place in the outline. */
  resetTo(live: LiveMenu): void {
    const selectedId = this.selectedId.value
    const selectedIndex = [...this.positions.value.keys()].indexOf(selectedId ?? '')
    const newIds = [...indexPositions(live.menu).keys()]
    // Publishing replaces temporary ids, so a new item can be found again only by its index.
    const selection = newIds.find((id) => id === selectedId) ?? newIds[selectedIndex]
    batch(() => {
      this.base.value = live
      this.serverErrors.value = []
      this.apply({ menu: live.menu, selection })
    })
  }

  toFieldError({ pointer, message }: ReportedDiagnostic): FieldError {
    return { ...resolvePointer(this.menu.value, pointer), message }
  }

  private toUndoStep(): UndoStep {
    return { menu: this.menu.value, selection: [...this.selectedIds.value] }
  }

  /** Applies the last step of one stack, and pushes the current state onto the other. */
  private popStep(from: Signal<UndoStep[]>, to: Signal<UndoStep[]>, announcement: string): void {
    const step = from.value.at(-1)
    if (!step) return
    this.lastChange.undoGroup = ''
    batch(() => {
      to.value = [...to.value, { ...this.toUndoStep(), base: step.base && this.base.value }]
      from.value = from.value.slice(0, -1)
      this.apply(step)
    })
    announce(announcement)
  }

  private apply({ menu, selection, base }: UndoStep): void {
    if (base) this.base.value = base
    this.menu.value = menu
    this.select(selection)
    this.isSaving = true
    clearTimeout(this.saveTimer)
    // Copying a large menu into IndexedDB on every keystroke would make typing lag.
    if (this.isLarge.value) this.saveTimer = setTimeout(() => this.save(), LARGE_MENU_DEBOUNCE_MS)
    else this.save()
  }

  private async save(): Promise<void> {
    const menu = this.menu.value
    try {
      const { revision, conflicts } = this.base.value
      if (this.isChanged.value) await storeEdits(this.name, revision, menu, conflicts)
      else await deleteStoredEdits(this.name)
      if (menu === this.menu.value) this.isSaving = false
    } catch {
      showError('This browser cannot keep your edits. Publish or export them before you leave the page.')
    }
  }

  private async loadBase(revision: number): Promise<Base> {
    if (revision === this.base.value.revision) return this.base.value
    return revision ? { revision, menu: await createClient().revision(this.name, revision) } : EMPTY_BASE
  }

  /** A menu with no live revision opens with its latest one, which may be off line, scheduled or a draft. */
  private async loadOfflineBase(): Promise<LiveMenu> {
    const latest = this.summary.value?.latest
    if (!latest) return EMPTY_BASE
    const menu = await createClient().revision(this.name, latest.revision)
    this.isOnlyScheduled.value = Boolean(latest.scheduledAt)
    return { revision: 0, menu }
  }
}
