// Merges the fields of one item, or of the menu itself.
import { RULE_FIELDS, type Rules } from '../../access/audience.ts'
import { combineRules } from '../../access/combine-rules.ts'
import { getDefaultLocale, type Item, type Menu, TRANSLATED_FIELDS, WORDS } from '../../model.ts'
import { isRecord } from '../../record.ts'
import { describeValue } from '../difference.ts'
import type { Entry, Lineup, Side } from './entries.ts'

type Fields = Record<string, unknown>

const TEXT_FIELDS = new Set<string>([...TRANSLATED_FIELDS, ...WORDS, 'alt'])
/** These decide what kind of item it is, and not all of them go together. */
const KIND_FIELDS = ['url', 'form', 'include', 'separator'] as const

interface FieldContext {
  locale: string
  conflicts: string[]
}

function isEqual(one: unknown, other: unknown): boolean {
  if (one === other) return true
  if (!isRecord(one) || !isRecord(other)) return JSON.stringify(one) === JSON.stringify(other)
  return Object.keys({ ...one, ...other }).every((key) => isEqual(one[key], other[key]))
}

const getOwnFields = ({ id: _id, items: _items, ...fields }: Item = {}): Item => fields
const getSettings = ({ items: _items, home: _home, ...settings }: Menu): Omit<Menu, 'items'> => settings

export const hasSameFields = (one: Item | undefined, other: Item | undefined): boolean =>
  isEqual(getOwnFields(one), getOwnFields(other))

/** Whether a side changed the fields of an item of the base. A new id alone is not an edit. */
export function isEdited(entry: Entry, side: Side): boolean {
  const version = entry[side]
  if (!entry.base || !version) return false
  return !hasSameFields(entry.base.item, version.item)
}

const isDisputed = (base: unknown, ours: unknown, theirs: unknown): boolean =>
  !isEqual(base, ours) && !isEqual(base, theirs) && !isEqual(ours, theirs)

/** Applies the additions and removals of both sides. */
function mergeLists(base: unknown[], ours: unknown[], theirs: unknown[]): unknown[] | undefined {
  const [inBase, inOurs, inTheirs] = [new Set(base), new Set(ours), new Set(theirs)]
  const isKept = (value: unknown): boolean => !inBase.has(value) || (inOurs.has(value) && inTheirs.has(value))
  const merged = [...new Set([...ours, ...theirs])].filter(isKept)
  return merged.length ? merged : undefined
}

function mergeRecords(base: Fields, ours: Fields, theirs: Fields, path: string[], context: FieldContext): Fields {
  const entries = Object.keys({ ...theirs, ...ours }).map((key) => [
    key,
    mergeValue([base[key], ours[key], theirs[key]], [...path, key], context),
  ])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

/** Takes a value from the side that changed it. If both did and it has no parts to merge, ours wins. */
function mergeValue(values: unknown[], path: string[], context: FieldContext): unknown {
  const [base, ours, theirs] = values
  if (!isDisputed(base, ours, theirs)) return isEqual(base, ours) ? theirs : ours
  if (Array.isArray(ours) || Array.isArray(theirs)) {
    const [baseList = [], ourList = [], theirList = []] = values.map((value) => (Array.isArray(value) ? value : []))
    return mergeLists(baseList, ourList, theirList)
  }
  // A plain text is the translation for the default locale.
  const isTranslated = TEXT_FIELDS.has(path.at(-1) ?? '') && values.some(isRecord)
  const [baseParts, ourParts, theirParts] = values.map((value) =>
    isTranslated && typeof value === 'string' ? { [context.locale]: value } : value,
  )
  if (isRecord(ourParts) && isRecord(theirParts)) {
    return mergeRecords(isRecord(baseParts) ? baseParts : {}, ourParts, theirParts, path, context)
  }
  context.conflicts.push(describeChoice(path, ours, theirs))
  return ours
}

function describeChoice([field, ...keys]: string[], used: unknown, dropped: unknown): string {
  const name = keys.length ? `${field} (${keys.join(', ')})` : field
  return `Both sides changed ${name}. It is now ${describeValue(used)}, and not ${describeValue(dropped)}.`
}

function describeStricterChoice(field: string, ours: unknown, theirs: unknown, used: unknown): string {
  const sides = `one to ${describeValue(ours)} and the other to ${describeValue(theirs)}`
  return `Both sides changed ${field}, ${sides}. Only what both allow is kept, so it is now ${describeValue(used)}.`
}

/** Undoes the combinations of fields that each side's edit allows alone, but that are invalid or unsafe together. */
function repairCombinations(merged: Item, ours: Item, theirs: Item, conflicts: string[]): void {
  const isInvalid = (merged.form && (merged.url || merged.include)) || (merged.separator && merged.include)
  if (isInvalid) {
    for (const field of KIND_FIELDS) {
      if (ours[field] !== undefined || merged[field] === undefined) continue
      conflicts.push(describeChoice([field], undefined, merged[field]))
      delete merged[field]
    }
  }
  const isTrustGiven = [ours, theirs].some(({ trusted, include }) => trusted && include === merged.include)
  if (merged.trusted && !isTrustGiven) {
    delete merged.trusted
    conflicts.push('One side trusted the included menu, and the other replaced it. The new one is not trusted.')
  }
}

/** Returns the merged fields of an item, without its id and children. */
export function mergeItemFields(entry: Entry, locale: string): Item {
  if (!entry.ours || !entry.theirs) return getOwnFields((entry.ours ?? entry.theirs)?.item)
  const base = getOwnFields(entry.base?.item)
  const ours = getOwnFields(entry.ours.item)
  const theirs = getOwnFields(entry.theirs.item)
  if (isEqual(base, ours)) return theirs

  const { conflicts } = entry
  let stricterRules: Rules = {}
  const undisputed = { ...theirs }
  for (const field of RULE_FIELDS) {
    if (!isDisputed(base[field], ours[field], theirs[field])) continue
    const combined = combineRules({ [field]: ours[field] }, { [field]: theirs[field] })
    const used = field === 'access' && combined.enabled === false ? 'disabled' : combined[field]
    conflicts.push(describeStricterChoice(field, ours[field], theirs[field], used))
    stricterRules = combineRules(stricterRules, combined)
    Object.assign(undisputed, { [field]: ours[field] })
  }
  const fields = mergeRecords({ ...base }, { ...ours }, undisputed, [], { locale, conflicts })
  const merged: Item = { ...fields, ...stricterRules }
  repairCombinations(merged, ours, theirs, conflicts)
  return merged
}

/** Returns the merged fields of the menu itself. */
export function mergeSettings({ menus, top: { conflicts } }: Lineup): Omit<Menu, 'items'> {
  const [base, ours, theirs] = [getSettings(menus.base), getSettings(menus.ours), getSettings(menus.theirs)]
  if (isDisputed(base.includedBy, ours.includedBy, theirs.includedBy)) {
    const names = (ours.includedBy ?? theirs.includedBy)?.filter((name) => theirs.includedBy?.includes(name) ?? true)
    conflicts.push(describeStricterChoice('includedBy', ours.includedBy, theirs.includedBy, names))
    ours.includedBy = names
    theirs.includedBy = names
  }
  return mergeRecords(base, ours, theirs, [], { locale: getDefaultLocale(menus.base), conflicts })
}
