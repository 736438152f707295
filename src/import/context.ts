import type { Place } from '../menu/error.ts'
import { type Item, LIMITS, type Menu } from '../menu/model.ts'
import { TOO_DEEP, TOO_MANY_ITEMS } from '../menu/validate.ts'
import type { Report } from './report.ts'
import type { ImportSettings } from './settings.ts'
import { folderOf, type Parsed, type Sources } from './sources.ts'

/** One kind of definition. `read` gives nothing for a file of another kind. */
export interface Format {
  name: string
  read(parsed: Parsed, context: Context): Menu | undefined
}

export const placeOf = ({ file, line }: Place): Place => ({ file, line })

/** What a format has to hand while it reads one definition. */
export class Context {
  readonly sources: Sources
  readonly report: Report
  readonly settings: ImportSettings
  /** The definition's folder, which `~/` means. */
  readonly root: string
  /** Where each item came from. */
  readonly places = new Map<Item, Place>()
  private readonly ids = new Set<string>()

  constructor(definition: string, sources: Sources, settings: ImportSettings, report: Report) {
    this.sources = sources
    this.settings = settings
    this.report = report
    this.root = folderOf(definition)
  }

  /** Registers an item, and stops a definition whose includes or templates multiply without end. */
  item(item: Item, place: Place): Item {
    // Roots and groups are counted here before some of them turn out to be no items.
    if (this.places.size > LIMITS.items + 100) this.report.fail('too-many-items', TOO_MANY_ITEMS, place)
    this.places.set(item, place)
    return item
  }

  /** Stops a walk before it can exhaust the stack. The exact limit is checked on the finished menu. */
  checkDepth(depth: number, place: Place): void {
    if (depth > LIMITS.depth + 1) this.report.fail('too-deep', TOO_DEEP, place)
  }

  /** The id if no item has it yet. Otherwise nothing, and the item gets a derived one. */
  claimId(id: string | undefined): string | undefined {
    if (!id || this.ids.has(id)) return undefined
    this.ids.add(id)
    return id
  }
}
