// The values that one request puts into titles, badges and links. They never enter a tree or pre-rendered output,
// because those are shared between visitors.
import { getClaim, type Visitor } from '../menu/access/visitor.ts'
import { FingerpostError } from '../menu/error.ts'
import { encode, isDotSegment, normalizeForComparison, type QueryPair } from '../menu/links/url.ts'
import { appendToList } from '../menu/lists.ts'
import { CLAIM_PREFIX, isClaim } from '../menu/placeholders.ts'
import type { Page } from './page.ts'
import { type PatternValues, WILDCARD } from './pattern.ts'
import { NO_VALUES, type Tree } from './tree.ts'
import { useInLinks, useInTexts, ValueBudget, type ValueUse } from './value-budget.ts'

/** The values that the caller gives for `{name}` placeholders. */
export type CallerValues = Readonly<Record<string, string | number | null | undefined>>

/** A query parameter of the page, with its position in the query. */
export type CarriedParameter = { pair: QueryPair; position: number }

export interface PlaceholderValues {
  /** Values from the pattern that the page matched. They fill links, titles and badges. */
  patternValues: PatternValues
  /** Values from the caller and from the visitor's token. They fill only titles and badges. */
  textValues: PatternValues
  /** The page's query parameters that some item's `carry` names, by their normalized name. */
  carriedQuery: ReadonlyMap<string, CarriedParameter[]>
  /** The page, if some link has `{page}` in it. */
  pageForLinks: Page | undefined
  /** If this is false, there is room for the values only in the site's own items. */
  fillsIncluded: boolean
}

export const NO_PLACEHOLDER_VALUES: PlaceholderValues = {
  patternValues: NO_VALUES,
  textValues: NO_VALUES,
  carriedQuery: new Map(),
  pageForLinks: undefined,
  fillsIncluded: true,
}

const MAX_VALUE_LENGTH = 1024

function hasDotSegment(name: string, value: string): boolean {
  return name === WILDCARD ? value.split('/').some(isDotSegment) : isDotSegment(value)
}

const listTextUses = (tree: Tree, values: PatternValues): ValueUse[] =>
  Array.from(values, ([name, value]) => useInTexts(tree.byTextPlaceholder.get(name), value))

function collectPatternValues(tree: Tree, matchedValues: PatternValues, budget: ValueBudget): PatternValues {
  if (!matchedValues.size) return NO_VALUES
  const values = new Map([...matchedValues].filter(([name, value]) => !hasDotSegment(name, value)))
  const uses = listTextUses(tree, values)
  for (const [name, value] of values) uses.push(useInLinks(tree.byPatternParameter.get(name), `/${encode(value)}`))
  return budget.reserve(uses) ? values : NO_VALUES
}

function collectTextValues(
  tree: Tree,
  callerValues: CallerValues | undefined,
  visitor: Visitor | undefined,
  budget: ValueBudget,
): PatternValues {
  const { byTextPlaceholder, claimPlaceholders } = tree
  const needsClaims = claimPlaceholders.length > 0 && visitor?.claims
  if (!callerValues && !needsClaims) return NO_VALUES
  const values = new Map<string, string>()
  for (const [rawName, value] of Object.entries(callerValues ?? {})) {
    const name = rawName.toLowerCase()
    const text = String(value ?? '').trim()
    // A claim comes only from a verified token, so the caller cannot give one.
    if (!text || isClaim(name) || !byTextPlaceholder.has(name)) continue
    if (text.length > MAX_VALUE_LENGTH) {
      throw new FingerpostError('bad-parameter', `The value "${name}" must be at most ${MAX_VALUE_LENGTH} characters.`)
    }
    values.set(name, text)
  }
  for (const name of claimPlaceholders) {
    const claim = getClaim(visitor?.claims, name.slice(CLAIM_PREFIX.length))
    const text = typeof claim === 'string' || typeof claim === 'number' ? String(claim).trim() : ''
    if (text) values.set(name, text.slice(0, MAX_VALUE_LENGTH))
  }
  return budget.reserve(listTextUses(tree, values)) ? values : NO_VALUES
}

function collectCarriedQuery(
  tree: Tree,
  page: Page | undefined,
  budget: ValueBudget,
): PlaceholderValues['carriedQuery'] {
  if (!page || !tree.byCarriedParameter.size) return NO_PLACEHOLDER_VALUES.carriedQuery
  const carriedQuery = new Map<string, CarriedParameter[]>()
  const uses: ValueUse[] = []
  for (const [position, pair] of (page.route ?? page).query.entries()) {
    const [rawName, value] = pair
    const name = normalizeForComparison(rawName)
    const users = tree.byCarriedParameter.get(name)
    if (!users) continue
    // A title takes only the first parameter of a name.
    if (!carriedQuery.has(name)) uses.push(useInTexts(tree.byTextPlaceholder.get(name), value))
    uses.push(useInLinks(users, `&${encode(rawName)}=${encode(value)}`))
    appendToList(carriedQuery, name, { pair, position })
  }
  return budget.reserve(uses) ? carriedQuery : NO_PLACEHOLDER_VALUES.carriedQuery
}

function selectPageForLinks(tree: Tree, page: Page | undefined, budget: ValueBudget): Page | undefined {
  if (!page || !tree.itemsWithPagePlaceholder.length) return undefined
  const pageUrl = (page.origin || tree.info.menu.origin || '') + page.url
  return budget.reserve([useInLinks(tree.itemsWithPagePlaceholder, encode(pageUrl))]) ? page : undefined
}

/** Collects the values of a request. Any kind of value that would make the response too large is dropped. */
export function collectPlaceholderValues(
  tree: Tree,
  page: Page | undefined,
  matchedValues: PatternValues,
  callerValues?: CallerValues,
  visitor?: Visitor,
): PlaceholderValues {
  const budget = new ValueBudget()
  return {
    patternValues: collectPatternValues(tree, matchedValues, budget),
    textValues: collectTextValues(tree, callerValues, visitor, budget),
    pageForLinks: selectPageForLinks(tree, page, budget),
    carriedQuery: collectCarriedQuery(tree, page, budget),
    fillsIncluded: budget.hasRoomForIncluded(),
  }
}
