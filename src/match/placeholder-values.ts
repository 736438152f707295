// The values that one request puts into titles, badges and links. They never enter a tree or pre-rendered output,
// because those are shared between visitors.
import { getClaim, type Visitor } from '../menu/access/visitor.ts'
import { FingerpostError } from '../menu/error.ts'
import { isDotSegment, normalizeForComparison, type QueryPair } from '../menu/links/url.ts'
import { CLAIM_PREFIX, isClaim } from '../menu/placeholders.ts'
import type { Page } from './page.ts'
import { type PatternValues, WILDCARD } from './pattern.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

/** The values that the caller gives for `{name}` placeholders. */
export type CallerValues = Readonly<Record<string, string | number | null | undefined>>

export interface PlaceholderValues {
  /** Values from the pattern that the page matched. They fill links, titles and badges. */
  patternValues: PatternValues
  /** Values from the caller and from the visitor's token. They fill only titles and badges. */
  textValues: PatternValues
  /** The page's query parameters that some item's `carry` names. */
  carriedQuery: QueryPair[]
  /** The page, if some link has `{page}` in it. */
  page: Page | undefined
}

const NO_QUERY: QueryPair[] = []
const MAX_VALUE_LENGTH = 1024
/** The number of characters that one kind of value may add to a response, over all the items that use it. */
const MAX_EXPANDED_LENGTH = 1_000_000

/** Visitors choose these values, and a long one that thousands of items repeat must not make a huge response. */
function fitsInResponse(pairs: Iterable<QueryPair>, findUsers: (name: string) => TreeItem[] | undefined): boolean {
  let expandedLength = 0
  for (const [name, value] of pairs) {
    const userCount = findUsers(name)?.length ?? 0
    expandedLength += (name.length + value.length) * userCount
  }
  return expandedLength <= MAX_EXPANDED_LENGTH
}

function hasDotSegment(name: string, value: string): boolean {
  return name === WILDCARD ? value.split('/').some(isDotSegment) : isDotSegment(value)
}

function collectPatternValues(tree: Tree, matchedValues: PatternValues): PatternValues {
  if (!matchedValues.size) return NO_VALUES
  const values = new Map([...matchedValues].filter(([name, value]) => !hasDotSegment(name, value)))
  const fits =
    fitsInResponse(values, (name) => tree.byPatternParameter.get(name)) &&
    fitsInResponse(values, (name) => tree.byTextPlaceholder.get(name))
  return fits ? values : NO_VALUES
}

function collectTextValues(
  { byTextPlaceholder, claimPlaceholders }: Tree,
  callerValues: CallerValues | undefined,
  visitor: Visitor | undefined,
): PatternValues {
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
  return fitsInResponse(values, (name) => byTextPlaceholder.get(name)) ? values : NO_VALUES
}

function collectCarriedQuery({ byCarriedParameter }: Tree, page: Page | undefined): QueryPair[] {
  if (!page || !byCarriedParameter.size) return NO_QUERY
  const findUsers = (name: string): TreeItem[] | undefined => byCarriedParameter.get(normalizeForComparison(name))
  const carriedQuery = (page.route ?? page).query.filter(([name]) => findUsers(name))
  return fitsInResponse(carriedQuery, findUsers) ? carriedQuery : NO_QUERY
}

function selectPageForLinks({ itemsWithPagePlaceholder }: Tree, page: Page | undefined): Page | undefined {
  if (!page || !itemsWithPagePlaceholder.length) return undefined
  return fitsInResponse([[page.origin, page.url]], () => itemsWithPagePlaceholder) ? page : undefined
}

/** Collects the values of a request. Any kind of value that would make the response too large is dropped. */
export function collectPlaceholderValues(
  tree: Tree,
  page: Page | undefined,
  matchedValues: PatternValues,
  callerValues?: CallerValues,
  visitor?: Visitor,
): PlaceholderValues {
  return {
    patternValues: collectPatternValues(tree, matchedValues),
    textValues: collectTextValues(tree, callerValues, visitor),
    carriedQuery: collectCarriedQuery(tree, page),
    page: selectPageForLinks(tree, page),
  }
}
