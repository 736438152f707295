// What one question puts into titles, badges and links. None of it is kept in a tree or a template.
import { FingerpostError } from '../menu/error.ts'
import { comparable, isDotSegment, type QueryPair } from '../menu/links/url.ts'
import { CLAIM_PREFIX, isClaim } from '../menu/placeholders.ts'
import { claimAt, type Visitor } from '../menu/visitor.ts'
import type { Page } from './page.ts'
import { REST, type Values } from './pattern.ts'
import { NO_VALUES, type Tree, type TreeItem } from './tree.ts'

/** Values from the caller, by name. */
export type GivenValues = Readonly<Record<string, string | number | null | undefined>>

export interface Filling {
  /** From the active pattern, for links and texts. */
  values: Values
  /** From the caller and the visitor's token, for texts alone. */
  texts: Values
  /** The page's query parameters that some item carries. */
  carried: QueryPair[]
  /** The page, where some link takes it. */
  page: Page | undefined
}

const NO_PAIRS: QueryPair[] = []
const MOST_REPEATED = 1_000_000
const LONGEST_VALUE = 1024

/** A visitor chooses these, and thousands of items must not turn a long one into a huge answer. */
function canRepeat(pairs: Iterable<QueryPair>, takersOf: (name: string) => TreeItem[] | undefined): boolean {
  let size = 0
  for (const [name, value] of pairs) size += (name.length + value.length) * (takersOf(name)?.length ?? 0)
  return size <= MOST_REPEATED
}

const withoutDotSegments = (values: Values): Values =>
  new Map([...values].filter(([name, value]) => !(name === REST ? value.split('/') : [value]).some(isDotSegment)))

function textsFor({ byText, claims }: Tree, given: GivenValues | undefined, visitor: Visitor | undefined): Values {
  if (!given && !(claims.length && visitor?.claims)) return NO_VALUES
  const texts = new Map<string, string>()
  for (const [written, value] of Object.entries(given ?? {})) {
    const [name, text] = [written.toLowerCase(), String(value ?? '').trim()]
    if (!text || isClaim(name) || !byText.has(name)) continue
    if (text.length > LONGEST_VALUE) {
      throw new FingerpostError('bad-parameter', `The value "${name}" must be at most ${LONGEST_VALUE} characters.`)
    }
    texts.set(name, text)
  }
  for (const name of claims) {
    const claim = claimAt(visitor?.claims, name.slice(CLAIM_PREFIX.length))
    const text = typeof claim === 'string' || typeof claim === 'number' ? String(claim).trim() : ''
    if (text) texts.set(name, text.slice(0, LONGEST_VALUE))
  }
  return texts
}

export function fillingOf(
  tree: Tree,
  page: Page | undefined,
  found: Values,
  given?: GivenValues,
  visitor?: Visitor,
): Filling {
  const { byParameter, byText, byCarried, pageTakers } = tree
  const values = found.size ? withoutDotSegments(found) : found
  const texts = textsFor(tree, given, visitor)
  const carried =
    page && byCarried.size ? (page.route ?? page).query.filter(([name]) => byCarried.has(comparable(name))) : NO_PAIRS
  const fitsTexts = (pairs: Values): boolean => canRepeat(pairs, (name) => byText.get(name))
  return {
    values: values.size && canRepeat(values, (name) => byParameter.get(name)) && fitsTexts(values) ? values : NO_VALUES,
    texts: texts.size && fitsTexts(texts) ? texts : NO_VALUES,
    carried: carried.length && canRepeat(carried, (name) => byCarried.get(comparable(name))) ? carried : NO_PAIRS,
    page: page && pageTakers.length && canRepeat([[page.origin, page.url]], () => pageTakers) ? page : undefined,
  }
}
