// Tells authors about includes that form a circle, or that the composed menu leaves out.
import type { Diagnostic } from '../error.ts'
import { MAX_DEPTH, MAX_LOCALES, MAX_NESTED_INCLUDES } from '../limits.ts'
import { type OmissionReason, planIncludes } from './plan.ts'
import type { MenuShape } from './shape.ts'

export { type MenuShape, measureMenu } from './shape.ts'

export interface OmittedInclude {
  /** The menu that has the `include`. */
  host: string
  included: string
  warning: Diagnostic
}

const LIMITS = {
  items: { limit: '25,000 items', advice: 'Remove items or includes from one of them' },
  depth: { limit: `${MAX_DEPTH} levels`, advice: 'Move the include up, or nest the included items less deeply' },
  bytes: { limit: '12 MiB', advice: 'Shorten or remove items in one of them' },
  locales: { limit: `${MAX_LOCALES} locales`, advice: 'Remove locales from one of them' },
  includes: { limit: `${MAX_NESTED_INCLUDES} menus inside one included menu`, advice: 'Remove some of its includes' },
}

/** Finds the shortest circle of includes that leads from a menu back to it. */
export function findIncludeCycle(name: string, shapes: Map<string, MenuShape>): Diagnostic | undefined {
  const hostsByName = new Map<string, string | undefined>([[name, undefined]])
  // A loop over a Map also visits the keys that are added meanwhile, so this reaches every level.
  for (const host of hostsByName.keys()) {
    for (const [included] of shapes.get(host)?.includes ?? []) {
      if (included === name) return describeCycle(name, host, hostsByName)
      if (!hostsByName.has(included)) hostsByName.set(included, host)
    }
  }
  return undefined
}

function describeCycle(name: string, last: string, hostsByName: Map<string, string | undefined>): Diagnostic {
  const cycle = [name]
  for (let host: string | undefined = last; host !== undefined; host = hostsByName.get(host)) cycle.push(host)
  const message = `These menus would include one another, in a circle: ${cycle.reverse().join(' → ')}.`
  return { code: 'include-cycle', message }
}

function describeOmission(name: string, host: string, included: string, reason: OmissionReason): Diagnostic {
  if (reason === 'includedBy') {
    const cause = `The menu "${included}" is left out of "${host}", which its "includedBy" does not name.`
    return { code: 'include-not-allowed', message: `${cause} Add "${host}" to that list, or remove the include.` }
  }
  const { limit, advice } = LIMITS[reason]
  const subject = host === name ? `"${included}"` : `"${included}", which "${host}" includes,`
  const cause = `The menu ${subject} is left out of "${name}", which would have more than ${limit} with it.`
  return { code: 'whole-too-large', message: `${cause} ${advice}.` }
}

/** Lists the includes, at any depth, that composing a menu leaves out because of a limit or `includedBy`. */
export function findOmittedIncludes(name: string, shapes: Map<string, MenuShape>): OmittedInclude[] {
  const shape = shapes.get(name)
  if (!shape) return []
  const omitted = new Map<string, OmittedInclude>()
  const addOmission = (host: string, included: string, reason: OmissionReason): void => {
    const key = `${host} ${included}`
    if (!omitted.has(key)) omitted.set(key, { host, included, warning: describeOmission(name, host, included, reason) })
  }
  planIncludes(name, shape, (other) => shapes.get(other), addOmission)
  return [...omitted.values()]
}

export const describeMissingInclude = (name: string): Diagnostic => ({
  code: 'missing-part',
  message: `There is no live menu "${name}" to include. Its place stays empty until there is.`,
})
