import { batch, computed, signal } from '@preact/signals'
import type { LiveMenu } from '../../client/admin-client.ts'
import { findItemsVisibleToNobody } from '../../menu/access/visible-to-nobody.ts'
import { indexPositions, type Position, resolvePointer } from '../../menu/changes/edits.ts'
import type { ReportedDiagnostic } from '../../menu/error.ts'
import { analyzeMenu } from '../../menu/menu-info.ts'
import type { Item, Menu } from '../../menu/model.ts'
import type { MenuSummary } from '../../menu/revision.ts'
import { announce, createClient, showError } from '../session.ts'
import { currentTabId, deleteStoredEdits, loadStoredEdits, type StoredEdits, storeEdits } from './stored-edits.ts'

const MAX_UNDO_STEPS = 200
/** Keystrokes in one field this close together are undone as one. */
const TYPING_PAUSE = 1000
export const LARGE_MENU_ITEMS = 2000

type Selection = string | string[] | undefined

interface Step {
  menu: Menu
  selection: Selection
}

export interface FieldError {
  id: string | undefined
  field: string
  message: string
}

const NO_MENU: LiveMenu = { revision: 0, menu: { items: [] } }

/** A menu while it is being edited. */
export class WorkingCopy {
  readonly name: string
  /** What the edits build on. */
  readonly base = signal(NO_MENU)
  readonly menu = signal(NO_MENU.menu)
  /** None while the menu's own settings are shown. */
  readonly selectedId = signal<string | undefined>(undefined)
  /** The others that are selected with it. */
  private readonly alsoSelected = signal<string[]>([])
  /** Each tap on a row adds it to the selection, as a touch screen has no Ctrl. */
  readonly isMultiSelecting = signal(false)
  /** The Worker's menus, as they stood when last asked. */
  readonly menus = signal<MenuSummary[]>([])
  readonly undoStack = signal<Step[]>([])
  readonly redoStack = signal<Step[]>([])
  /** What the Worker last refused. */
  readonly serverErrors = signal<FieldError[]>([])
  /** Edits that another tab, perhaps closed by now, has not published. */
  readonly otherTabEdits = signal<StoredEdits | undefined>(undefined)
  /** Nothing is live, and what is shown waits for its time. */
  readonly isOnlyScheduled = signal(false)
  /** Locales that have a column but no text yet. */
  readonly addedLocales = signal<string[]>([])

  readonly positions = computed(() => indexPositions(this.menu.value))
  readonly info = computed(() => analyzeMenu(this.menu.value))
  readonly selected = computed(() => this.positions.value.get(this.selectedId.value ?? ''))
  readonly selectedIds = computed(
    () =>
      new Set([...this.alsoSelected.value, this.selectedId.value ?? ''].filter((id) => this.positions.value.has(id))),
  )
  /** The selected items that are in no other of them, in reading order. */
  readonly selectedRoots = computed((): Position[] => {
    const ids = this.selectedIds.value
    if (ids.size < 2) return [this.selected.value ?? []].flat()
    const isInside = ({ parent }: Position): boolean => parent !== undefined && (ids.has(parent.id) || isInside(parent))
    return [...this.positions.value.values()].filter((at) => ids.has(at.id) && !isInside(at))
  })
  readonly summary = computed(() => this.menus.value.find(({ name }) => name === this.name))
  private readonly unseen = computed(() => findItemsVisibleToNobody(this.menu.value))
  readonly isChanged = computed(() => this.menu.value !== this.base.value.menu)
  // Joined first, so that rows are not drawn again for an equal list.
  private readonly localeList = computed(() =>
    [...new Set([...this.info.value.locales, ...this.addedLocales.value])].join(' '),
  )
  readonly locales = computed(() => this.localeList.value.split(' '))

  /** Whether leaving the page now would lose the last edit. */
  isSaving = false
  private typing = { key: '', at: 0 }
  private keepTimer: number | undefined

  constructor(name: string) {
    this.name = name
  }

  async open(): Promise<void> {
    const [live, all] = await Promise.all([createClient().live(this.name), loadStoredEdits(), this.refreshMenus()])
    const unsaved = all.filter(({ name }) => name === this.name)
    const own = unsaved.find(({ tab }) => tab === currentTabId)
    const latest = live ? undefined : await this.latestRevision()
    this.isOnlyScheduled.value = latest?.isScheduled ?? false
    this.base.value = live ?? (latest ? { revision: 0, menu: latest.menu } : NO_MENU)
    this.menu.value = live?.menu ?? latest?.menu ?? NO_MENU.menu
    if (own) await this.restore(own)
    this.otherTabEdits.value = unsaved.find((other) => other !== own)
    this.select(this.positions.value.keys().next().value)
  }

  /** Asks again what is live, scheduled and waiting. */
  async refreshMenus(): Promise<void> {
    this.menus.value = await createClient().list()
  }

  /** The last of several is the one that the keys start from. */
  select(selection: Selection): void {
    const ids = [selection ?? []].flat()
    batch(() => {
      this.selectedId.value = ids.at(-1)
      this.alsoSelected.value = ids.slice(0, -1)
    })
  }

  explainWhyVisibleToNobody(item: Item): string | undefined {
    const until = Date.parse(item.showUntil ?? '')
    if (until < Date.now()) return 'its end date has passed.'
    if (until <= Date.parse(item.showFrom ?? '')) return 'it ends before it starts.'
    return this.unseen.value.has(item)
      ? 'its limits on visitors and roles, with those of the items above it, leave no one.'
      : undefined
  }

  async restore({ base, menu }: StoredEdits): Promise<void> {
    // Edits to an earlier revision keep it as their base, so that publishing finds what came since.
    const builtOn =
      base === this.base.value.revision
        ? this.base.value
        : base
          ? { revision: base, menu: await createClient().revision(this.name, base) }
          : NO_MENU
    this.base.value = builtOn
    this.change(menu)
  }

  /** Changes that share a `typingKey` and follow closely are one step. */
  change(menu: Menu, selection: Selection = this.selectedId.value, typingKey = ''): void {
    const continues = typingKey && typingKey === this.typing.key && Date.now() - this.typing.at < TYPING_PAUSE
    this.typing = { key: typingKey, at: Date.now() }
    batch(() => {
      if (!continues) this.undoStack.value = [...this.undoStack.value.slice(-MAX_UNDO_STEPS), this.step()]
      this.redoStack.value = []
      this.serverErrors.value = this.serverErrors.value.filter(({ id }) => id !== selection)
      this.show({ menu, selection })
    })
  }

  undo = (): void => this.travel(this.undoStack, this.redoStack, 'Undone.')
  redo = (): void => this.travel(this.redoStack, this.undoStack, 'Redone.')

  /** Takes a revision as both the base and the content, keeping the place in the outline. */
  resetTo(live: LiveMenu): void {
    const at = [...this.positions.value.keys()].indexOf(this.selectedId.value ?? '')
    const ids = [...indexPositions(live.menu).keys()]
    batch(() => {
      this.base.value = live
      this.serverErrors.value = []
      this.show({ menu: live.menu, selection: ids.find((id) => id === this.selectedId.value) ?? ids[at] })
    })
  }

  toFieldError = ({ pointer, message }: ReportedDiagnostic): FieldError => ({
    ...resolvePointer(this.menu.value, pointer),
    message,
  })

  private step(): Step {
    return { menu: this.menu.value, selection: [...this.selectedIds.value] }
  }

  private travel(from: WorkingCopy['undoStack'], to: WorkingCopy['undoStack'], outcome: string): void {
    const step = from.value.at(-1)
    if (!step) return
    this.typing.key = ''
    batch(() => {
      to.value = [...to.value, this.step()]
      from.value = from.value.slice(0, -1)
      this.show(step)
    })
    announce(outcome)
  }

  private show({ menu, selection }: Step): void {
    this.menu.value = menu
    this.select(selection)
    this.isSaving = true
    clearTimeout(this.keepTimer)
    // Copying a large menu for every keystroke would be felt.
    if (this.positions.value.size > LARGE_MENU_ITEMS) this.keepTimer = setTimeout(() => this.keep(), 400)
    else this.keep()
  }

  private async keep(): Promise<void> {
    const { value: menu } = this.menu
    try {
      await (this.isChanged.value
        ? storeEdits(this.name, this.base.value.revision, menu)
        : deleteStoredEdits(this.name))
      if (menu === this.menu.value) this.isSaving = false
    } catch {
      showError('This browser cannot keep your edits. Publish or export them before you leave the page.')
    }
  }

  /** For a menu that is off line, or has only drafts. */
  private async latestRevision(): Promise<{ menu: Menu; isScheduled: boolean } | undefined> {
    const latest = this.summary.value?.latest
    return (
      latest && {
        menu: await createClient().revision(this.name, latest.revision),
        isScheduled: Boolean(latest.scheduledAt),
      }
    )
  }
}
