import { type Diagnostic, FingerpostError, quote } from '../../menu/error.ts'
import { findNewUses, listIncludes, listPrivilegedUses, type PrivilegedUse } from '../../menu/includes/trust.ts'
import type { Menu } from '../../menu/model.ts'
import { type Editor, hasRight, type Right } from '../../menu/rights.ts'
import type { RevisionStore, ShapeInUse } from './revisions.ts'

const MAX_NAMED_ITEMS = 3

/** What the trust checks need from one revision's document. */
interface TrustFacts {
  uses: PrivilegedUse[]
  includes: Map<string, boolean>
  includedBy: string[] | undefined
}

function readTrustFacts(name: string, document: Uint8Array): TrustFacts {
  const menu: Menu = JSON.parse(new TextDecoder().decode(document))
  return { uses: listPrivilegedUses(name, menu), includes: listIncludes(menu), includedBy: menu.includedBy }
}

const allows = ({ includedBy }: TrustFacts, host: string): boolean => includedBy?.includes(host) ?? true

function describeUses(uses: PrivilegedUse[]): string {
  const names = [...new Set(uses.map(({ menuName, title }) => `${quote(title)} in "${menuName}"`))]
  const others = names.length > MAX_NAMED_ITEMS ? ` and ${names.length - MAX_NAMED_ITEMS} more` : ''
  return names.slice(0, MAX_NAMED_ITEMS).join(', ') + others
}

/**
 * Checks a new revision of one menu for `form` and `attributes` that would reach another team's pages. Scheduled
 * revisions count as well as live ones, so that no order of publishes and schedules gets round the check.
 */
export class TrustChecker {
  private readonly revisions: RevisionStore
  private readonly inUse: ShapeInUse[]
  private readonly name: string
  private readonly readDocument: () => Uint8Array
  private readonly factsByName = new Map<string, TrustFacts[]>()
  private candidateFacts: TrustFacts | undefined

  constructor(revisions: RevisionStore, inUse: ShapeInUse[], name: string, readDocument: () => Uint8Array) {
    this.revisions = revisions
    this.inUse = inUse
    this.name = name
    this.readDocument = readDocument
  }

  /** Throws if the revision brings a new privileged field into a menu that does not trust this editor. */
  requireTrust(editor: Editor, right: Right): void {
    if (hasRight(editor, right, '*')) return
    for (const host of this.listHosts(this.name)) {
      const candidate = this.getCandidate()
      if (!allows(candidate, host)) continue
      const distrust = this.findDistrust(host, this.name, (other) => hasRight(editor, right, other))
      if (!distrust) continue
      // A revision that kept this host out has never shown it its fields, so they are new to it.
      const present = this.getFacts(this.name).filter((facts) => allows(facts, host))
      const added = findNewUses(this.collectUses(present), this.collectUses([candidate]))
      if (added.length === 0) continue
      throw new FingerpostError(
        'forbidden',
        `${editor.name} may not add or change "form" or "attributes", as in ${describeUses(added)}, because the menu ` +
          `"${distrust.host}" includes "${distrust.included}" without "trusted". Remove those fields, or ask someone ` +
          `with rights to "${distrust.host}" to publish this or to trust the include. If that menu should not ` +
          'include yours at all, list those that may in "includedBy".',
      )
    }
  }

  /** Warns of the privileged fields that these newly included menus already have. */
  warnOfExistingUses(includedNames: string[]): Diagnostic[] {
    const warnings: Diagnostic[] = []
    for (const included of includedNames) {
      const uses = this.collectUses(this.getFacts(included).filter((facts) => allows(facts, this.name)))
      if (uses.length === 0) continue
      const message =
        `The menu "${included}" already has "form" or "attributes", in ${describeUses(uses)}. They will be able to ` +
        "submit your pages' forms and trigger their scripts, so check them before this goes live."
      warnings.push({ code: 'privileged-fields', message })
    }
    return warnings
  }

  /** Looks for an untrusted include at this one or above it, in a menu to which the editor has no rights. */
  private findDistrust(
    host: string,
    included: string,
    hasRightTo: (name: string) => boolean,
    visited = new Set([included]),
  ): { host: string; included: string } | undefined {
    const isTrusted = this.getFacts(host).every(({ includes }) => includes.get(included) !== false)
    if (!isTrusted && !hasRightTo(host)) return { host, included }
    if (visited.has(host)) return undefined
    visited.add(host)
    for (const outer of this.listHosts(host)) {
      if (!this.getFacts(host).some((facts) => allows(facts, outer))) continue
      const distrust = this.findDistrust(outer, host, hasRightTo, visited)
      if (distrust) return distrust
    }
    return undefined
  }

  /** Collects the uses in some revisions of a menu, and in everything that they include. */
  private collectUses(start: TrustFacts[]): PrivilegedUse[] {
    const visited = new Set([this.name])
    const queue = [...start]
    for (const { includes } of queue) {
      for (const included of includes.keys()) {
        if (!visited.has(included)) queue.push(...this.getFacts(included))
        visited.add(included)
      }
    }
    return queue.flatMap(({ uses }) => uses)
  }

  private listHosts(name: string): Set<string> {
    const including = this.inUse.filter(({ shape }) => shape.includes.some(([included]) => included === name))
    return new Set(including.map((revision) => revision.name))
  }

  /** Documents are parsed only when they are needed, and once. */
  private getFacts(name: string): TrustFacts[] {
    let facts = this.factsByName.get(name)
    if (!facts) {
      const own = this.inUse.filter((revision) => revision.name === name)
      facts = own.map(({ revision }) => readTrustFacts(name, this.revisions.getDocument(name, revision)))
      this.factsByName.set(name, facts)
    }
    return facts
  }

  private getCandidate(): TrustFacts {
    this.candidateFacts ??= readTrustFacts(this.name, this.readDocument())
    return this.candidateFacts
  }
}
