// What one question puts into titles, badges and links. None of it is kept in a tree or a template.

import { getClaim, type Visitor } from '../menu/access/visitor.ts'
import { FingerpostError } from '../menu/error.ts'
import { isDotSegment, normalizeForComparison, type QueryPair } from '../menu/links/url.ts'
import { CLAIM_PREFIX, isClaim } from '../menu/placeholders.ts'
import type { Page } from './page.ts'
import { type PatternValues, REST } from './pattern.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

/** Values from the caller, by name. */
export type CallerValues = Readonly<Record<string, string | number | null | undefined>>

export interface PlaceholderValues {
  /** From the active pattern, for links and texts. */
  patternValues: PatternValues
  /** From the caller and the visitor's token, for texts alone. */
  textValues: PatternValues
  /** The page's query parameters that some item carries. */
  carriedQuery: QueryPair[]
  /** The page, where some link takes it. */
  page: Page | undefined
}

const NO_PAIRS: QueryPair[] = []
const MAX_REPEATED = 1_000_000
const MAX_VALUE = 1024

/** A visitor chooses these, and thousands of items must not turn a long one into a huge answer. */
function canRepeat(pairs: Iterable<QueryPair>, takersOf: (name: string) => TreeItem[] | undefined): boolean {
  let size = 0
  for (const [name, value] of pairs) size += (name.length + value.length) * (takersOf(name)?.length ?? 0)
  return size <= MAX_REPEATED
}

const withoutDotSegments = (values: PatternValues): PatternValues =>
  new Map([...values].filter(([name, value]) => !(name === REST ? value.split('/') : [value]).some(isDotSegment)))

function textsFor(
  { byText, claims }: Tree,
  given: CallerValues | undefined,
  visitor: Visitor | undefined,
): PatternValues {
  if (!given && !(claims.length && visitor?.claims)) return NO_VALUES
  const texts = new Map<string, string>()
  for (const [written, value] of Object.entries(given ?? {})) {
    const [name, text] = [written.toLowerCase(), String(value ?? '').trim()]
    if (!text || isClaim(name) || !byText.has(name)) continue
    if (text.length > MAX_VALUE) {
      throw new FingerpostError('bad-parameter', `The value "${name}" must be at most ${MAX_VALUE} characters.`)
    }
    texts.set(name, text)
  }
  for (const name of claims) {
    const claim = getClaim(visitor?.claims, name.slice(CLAIM_PREFIX.length))
    const text = typeof claim === 'string' || typeof claim === 'number' ? String(claim).trim() : ''
    if (text) texts.set(name, text.slice(0, MAX_VALUE))
  }
  return texts
}

export function collectPlaceholderValues(
  tree: Tree,
  page: Page | undefined,
  found: PatternValues,
  given?: CallerValues,
  visitor?: Visitor,
): PlaceholderValues {
  const { byParameter, byText, byCarried, pageTakers } = tree
  const values = found.size ? withoutDotSegments(found) : found
  const texts = textsFor(tree, given, visitor)
  const carried =
    page && byCarried.size
      ? (page.route ?? page).query.filter(([name]) => byCarried.has(normalizeForComparison(name)))
      : NO_PAIRS
  const fitsTexts = (pairs: PatternValues): boolean => canRepeat(pairs, (name) => byText.get(name))
  return {
    patternValues:
      values.size && canRepeat(values, (name) => byParameter.get(name)) && fitsTexts(values) ? values : NO_VALUES,
    textValues: texts.size && fitsTexts(texts) ? texts : NO_VALUES,
    carriedQuery:
      carried.length && canRepeat(carried, (name) => byCarried.get(normalizeForComparison(name))) ? carried : NO_PAIRS,
    page: page && pageTakers.length && canRepeat([[page.origin, page.url]], () => pageTakers) ? page : undefined,
  }
}
