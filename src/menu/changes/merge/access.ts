// Edits that are safe alone can show an item when they are merged, as when one side restricts a group and the other
// moves an item out of it. This gives such an item the rules that it would lose.
import {
  applyRules,
  contains,
  createAudienceFinder,
  EVERYONE,
  getRulesKey,
  type ItemAudience,
  narrow,
  RULE_FIELDS,
  type Rules,
} from '../../access/audience.ts'
import { combineRules } from '../../access/combine-rules.ts'
import { describeRules } from '../../access/describe-rules.ts'
import type { Item } from '../../model.ts'
import { type Entry, getOtherSide, type Lineup, type Menus, SIDES, type Side } from './entries.ts'

/** It stands for all the locales that no rule names. */
const OTHER_LOCALE = ''

const HIDDEN_REASON = 'One side hid it from visitors to whom the edits of the other would show it.'
const SHARED_REASON = 'Both sides restrict it, but their edits together would not.'
const LOOKALIKE_REASON = 'It has the link, title or place of an item that the other side restricted.'

export interface MergeAudiences {
  locales: string[]
  /** Returns who sees an entry in one of the menus. An entry that is not there restricts nobody. */
  find(entry: Entry, name: keyof Menus): ItemAudience | undefined
}

/** A rule that the merged item must keep for some visitors. */
interface Demand {
  rule: Rules
  visitors: ItemAudience
  reason: string
}

export function findMergeAudiences({ menus, entries }: Lineup): MergeAudiences {
  const named = entries.flatMap(({ base, ours, theirs }) =>
    [base, ours, theirs].flatMap((version) => version?.item.locales ?? []),
  )
  const locales = [...new Set([OTHER_LOCALE, ...named])]
  const findAudiences = createAudienceFinder(EVERYONE, locales)
  const audiences = {
    base: findAudiences(menus.base),
    ours: findAudiences(menus.ours),
    theirs: findAudiences(menus.theirs),
  }
  const find = (entry: Entry, name: keyof Menus): ItemAudience | undefined => {
    const version = entry[name]
    return version ? audiences[name].get(version.item) : EVERYONE
  }
  return { locales, find }
}

/** Lists the rules of an item and its ancestors on one side, with one field in each. */
function listRules(entry: Entry, side: Side): Rules[] {
  const version = entry[side]
  if (!version) return []
  const fields = RULE_FIELDS.filter((field) => version.item[field] !== undefined)
  return [...fields.map((field) => ({ [field]: version.item[field] })), ...listRules(version.parent, side)]
}

/** A side's rules hold for whoever saw the item in the base. Only a rule that the side added can fail for them. */
function listNewRules(entry: Entry, side: Side, audiences: MergeAudiences, reason: string): Demand[] {
  const visitors = audiences.find(entry, 'base')
  if (!visitors) return []
  const holders = entry[side] ? [entry] : (entry.successors?.[side] ?? [])
  return holders
    .filter((holder) => !contains(audiences.find(holder, side), visitors))
    .flatMap((holder) => listRules(holder, side))
    .map((rule) => ({ rule, visitors, reason: entry[side] ? reason : LOOKALIKE_REASON }))
}

/** Each side may have dropped one of two equal rules, such as an item's and its group's, and relied on the other. */
function listSharedRules(entry: Entry, { locales }: MergeAudiences): Demand[] {
  const toAudience = (rule: Rules): ItemAudience | undefined => applyRules(EVERYONE, rule, locales)
  return SIDES.flatMap((side) => {
    const others = listRules(entry, getOtherSide(side)).map(toAudience)
    const isShared = (rule: Rules): boolean => {
      const audience = toAudience(rule)
      // Hiding an item from everyone says nothing about who should see it later, so it implies no other rule.
      return others.some((other) => (other ? contains(audience, other) : !audience))
    }
    const rules = listRules(entry, side).filter(isShared)
    return rules.map((rule) => ({ rule, visitors: EVERYONE, reason: SHARED_REASON }))
  })
}

function listDemands(entry: Entry, merged: ItemAudience, audiences: MergeAudiences): Demand[] {
  const stricterSides = SIDES.filter((side) => !contains(audiences.find(entry, side), merged))
  const demands = stricterSides.length === SIDES.length ? listSharedRules(entry, audiences) : []
  for (const side of SIDES) {
    if (stricterSides.includes(side) || !entry[side])
      demands.push(...listNewRules(entry, side, audiences, HIDDEN_REASON))
    for (const lookalike of new Set(entry[side]?.lookalikes)) {
      demands.push(...listNewRules(lookalike, getOtherSide(side), audiences, LOOKALIKE_REASON))
    }
  }
  return demands
}

/** Adds to a merged item the rules that it must not lose, and returns who then sees it. */
export function keepRestrictions(
  entry: Entry,
  item: Item,
  inherited: ItemAudience | undefined,
  audiences: MergeAudiences,
): ItemAudience | undefined {
  const { locales } = audiences
  let audience = getRulesKey(item) ? applyRules(inherited, item, locales) : inherited
  if (!audience || item.separator) return audience

  const reasons = new Set<string>()
  for (const { rule, visitors, reason } of listDemands(entry, audience, audiences)) {
    if (contains(applyRules(EVERYONE, rule, locales), narrow(audience, visitors))) continue
    Object.assign(item, combineRules(item, rule))
    audience = applyRules(inherited, item, locales)
    reasons.add(reason)
  }
  if (reasons.size) {
    const rules = describeRules(item).map((rule) => `"${rule}"`)
    const outcome = audience ? `It is now ${rules.join(' and ')}.` : 'Nobody sees it until you correct its rules.'
    entry.conflicts.push(...reasons, outcome)
  }
  return audience
}
