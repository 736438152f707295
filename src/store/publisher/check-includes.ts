// What the publisher checks and reports about the menus that include one another.
import { type Diagnostic, FingerpostError } from '../../menu/error.ts'
import {
  describeMissingInclude,
  findIncludeCycle,
  findOmittedIncludes,
  type MenuShape,
} from '../../menu/includes/check.ts'
import { appendToList } from '../../menu/lists.ts'
import type { Editor, Right } from '../../menu/rights.ts'
import { TrustChecker } from './check-trust.ts'
import type { RevisionStore, ShapeInUse } from './revisions.ts'

/** Warnings look only this many schedules ahead, so that another team's many schedules cannot slow a publish. */
const MAX_FORECAST_STEPS = 20

/** A revision that is about to be stored or released, with the time at which it would go live. */
export interface CandidateRevision {
  name: string
  shape: MenuShape
  from: number
  readDocument(): Uint8Array
}

type TimedShape = Omit<CandidateRevision, 'readDocument'>
type ShapesByName = Map<string, MenuShape>

const listIncludedNames = (shape: MenuShape | undefined): string[] => [
  ...new Set(shape?.includes.map(([name]) => name)),
]

const getLiveShapes = (inUse: ShapeInUse[], now: number): ShapesByName =>
  new Map(inUse.filter(({ from }) => from <= now).map(({ name, shape }) => [name, shape]))

/** Yields the live shapes when the candidate goes live, and again after each schedule until one replaces it. */
function* forecast(inUse: ShapeInUse[], candidate: TimedShape): Generator<[time: number, ShapesByName]> {
  const changes = inUse.toSorted((one, other) => one.from - other.from)
  const shapes = getLiveShapes(changes, candidate.from).set(candidate.name, candidate.shape)
  let time = candidate.from
  for (const { name, shape, from } of changes) {
    if (from <= candidate.from) continue
    // Revisions that go live at the same time are checked together.
    if (from > time) yield [time, shapes]
    if (name === candidate.name) return
    time = from
    shapes.set(name, shape)
  }
  yield [time, shapes]
}

/** Finds a menu and all those that include it, directly or not. */
function findMenusContaining(name: string, shapes: ShapesByName): Set<string> {
  const names = new Set([name])
  for (const included of names) {
    for (const [host, shape] of shapes) {
      if (shape.includes.some(([other]) => other === included)) names.add(host)
    }
  }
  return names
}

function addTime(diagnostic: Diagnostic, time: number, now: number): Diagnostic {
  return time > now
    ? { ...diagnostic, message: `From ${new Date(time).toISOString()}: ${diagnostic.message}` }
    : diagnostic
}

/** Throws if the candidate's include of one of these names is part of a circle, at any time. */
function refuseCycle(inUse: ShapeInUse[], candidate: TimedShape, names: string[], now: number): void {
  if (names.length === 0) return
  const checked = new Set(names)
  const includes = candidate.shape.includes.filter(([name]) => checked.has(name))
  for (const [time, shapes] of forecast(inUse, { ...candidate, shape: { ...candidate.shape, includes } })) {
    const cycle = findIncludeCycle(candidate.name, shapes)
    if (!cycle) continue
    const error = addTime(cycle, time, now)
    throw new FingerpostError('invalid-definition', error.message, [error])
  }
}

/** Warns of the includes that would be left out of this menu, and of the menus that this one would be left out of. */
function forecastOmissions(inUse: ShapeInUse[], candidate: CandidateRevision, now: number): Diagnostic[] {
  const byMessage = new Map<string, Diagnostic>()
  let steps = 0
  for (const [time, shapes] of forecast(inUse, candidate)) {
    if (++steps > MAX_FORECAST_STEPS) break
    const containing = findMenusContaining(candidate.name, shapes)
    for (const root of containing) {
      for (const { included, warning } of findOmittedIncludes(root, shapes)) {
        const isRelevant = root === candidate.name || containing.has(included)
        if (isRelevant && !byMessage.has(warning.message)) byMessage.set(warning.message, addTime(warning, time, now))
      }
    }
  }
  return [...byMessage.values()]
}

/**
 * Throws if the editor lacks the trust for this revision or if it closes a circle of includes, and otherwise returns
 * warnings. A combination that is too large is never refused, or one team could block another's publishes.
 */
export function checkIncludes(
  revisions: RevisionStore,
  candidate: CandidateRevision,
  { editor, right, now, allowsCycle }: { editor: Editor; right: Right; now: number; allowsCycle?: boolean },
): Diagnostic[] {
  const inUse = revisions.listShapes(now)
  const trust = new TrustChecker(revisions, inUse, candidate.name, candidate.readDocument)
  trust.requireTrust(editor, right)

  const liveShapes = getLiveShapes(inUse, now)
  const includedNames = listIncludedNames(candidate.shape)
  const alreadyIncluded = new Set(listIncludedNames(liveShapes.get(candidate.name)))
  const newNames = includedNames.filter((name) => !alreadyIncluded.has(name))
  // Only a new include is refused. A circle that a restore has left must not block the other menus in it.
  if (!allowsCycle) refuseCycle(inUse, candidate, newNames, now)
  return [
    ...includedNames.filter((name) => !liveShapes.has(name)).map(describeMissingInclude),
    ...trust.warnOfExistingUses(newNames),
    ...forecastOmissions(inUse, candidate, now),
  ]
}

/** Throws if the live revision of a menu will be in a circle of includes, as it can be once a schedule is cancelled. */
export function refuseFutureCycle(revisions: RevisionStore, name: string, now: number): void {
  const inUse = revisions.listShapes(now)
  const shape = getLiveShapes(inUse, now).get(name)
  if (shape) refuseCycle(inUse, { name, shape, from: now }, listIncludedNames(shape), now)
}

/** For the list of menus: which menus include each one, and the warnings of includes that are left out now. */
export function summarizeIncludes(
  revisions: RevisionStore,
  now: number,
): { usedBy: Map<string, string[]>; warnings: Map<string, Diagnostic[]> } {
  const inUse = revisions.listShapes(now)
  const usedBy = new Map<string, string[]>()
  for (const { name, shape } of inUse) {
    for (const included of listIncludedNames(shape)) {
      if (!usedBy.get(included)?.includes(name)) appendToList(usedBy, included, name)
    }
  }
  const liveShapes = getLiveShapes(inUse, now)
  const warnings = new Map<string, Diagnostic[]>()
  for (const root of liveShapes.keys()) {
    for (const { host, included, warning } of findOmittedIncludes(root, liveShapes)) {
      for (const name of [root, host, included]) {
        const isListed = warnings.get(name)?.some(({ message }) => message === warning.message)
        if (!isListed) appendToList(warnings, name, warning)
      }
    }
  }
  return { usedBy, warnings }
}
