import type { SourceLocation } from '../menu/error.ts'
import { MAX_DEPTH, MAX_ITEMS } from '../menu/limits.ts'
import type { Item, Menu } from '../menu/model.ts'
import { TOO_DEEP_MESSAGE, TOO_MANY_ITEMS_MESSAGE } from '../menu/schema/validate.ts'
import type { Code } from './dotnet/code.ts'
import { RouteTable } from './dotnet/route-table.ts'
import { WebConfig } from './dotnet/web-config.ts'
import { Vocabulary } from './fields/vocabulary.ts'
import type { File, Folder } from './find/folder.ts'
import { rootOf } from './find/side-files.ts'
import type { Report } from './report.ts'
import type { ImportSettings } from './settings.ts'
import type { Parsed, Sources } from './sources.ts'

/** One kind of definition. `read` gives nothing for a file of another kind. */
export interface Format {
  name: string
  read(parsed: Parsed, context: Context): Menu | undefined
}

/** The fields of a context that the steps after a format's reader need. */
export type BasicContext = Pick<Context, 'definition' | 'settings' | 'report' | 'places'>

interface Reading {
  definition: File
  sources: Sources
  report: Report
  settings: ImportSettings
  settingsFile: File | undefined
  code: Code | undefined
}

/** What a format has to hand while it reads one definition. */
export class Context {
  readonly definition: File
  readonly sources: Sources
  readonly report: Report
  readonly settings: ImportSettings
  readonly settingsFile: File | undefined
  readonly code: Code | undefined
  /** The folder that `~/` means. */
  readonly root: Folder
  readonly vocabulary: Vocabulary
  readonly routes: RouteTable
  /** Where each item came from. */
  readonly places = new Map<Item, SourceLocation>()
  private readonly ids = new Set<string>()
  private webConfig: WebConfig | undefined

  constructor({ definition, sources, report, settings, settingsFile, code }: Reading) {
    this.definition = definition
    this.sources = sources
    this.report = report
    this.settings = settings
    this.settingsFile = settingsFile
    this.code = settings.code === false ? undefined : code
    this.root = rootOf(definition)
    this.vocabulary = new Vocabulary(settings)
    this.routes = new RouteTable(settings, this.code)
  }

  /** Read on first use, since a menu document takes no rules from it. */
  get config(): WebConfig {
    this.webConfig ??= new WebConfig(this.definition, this.root, this.sources, this.report)
    return this.webConfig
  }

  /** Registers an item, and stops a definition whose includes or templates multiply without end. */
  item(item: Item, place: SourceLocation): Item {
    // Roots and groups are counted here before some of them turn out to be no items.
    if (this.places.size > MAX_ITEMS + 100) this.report.fail('too-many-items', TOO_MANY_ITEMS_MESSAGE, place)
    this.places.set(item, place)
    return item
  }

  /** Stops a walk before it can exhaust the stack. The exact limit is checked on the finished menu. */
  checkDepth(depth: number, place: SourceLocation): void {
    if (depth > MAX_DEPTH + 1) this.report.fail('too-deep', TOO_DEEP_MESSAGE, place)
  }

  /** The id if no item has it yet. Otherwise nothing, and the item gets a derived one. */
  claimId(id: string | undefined): string | undefined {
    if (!id || this.ids.has(id)) return undefined
    this.ids.add(id)
    return id
  }
}
