// The conventional routes that an application registers.
import type { Code, CodeRoute } from '../../import/dotnet/code.ts'
import type { Diagnostic, SourceLocation } from '../../menu/error.ts'
import { lastName } from './expressions.ts'
import type { PlacedStep, Program, Site } from './program.ts'
import { type Argument, argumentOf, type Call, type Class, type Expression } from './syntax.ts'

const DEFAULT_TEMPLATE = '{controller=Home}/{action=Index}/{id?}'
// Applications wrap MapRoute in methods of their own, such as MapLowercaseRoute, with the same parameters.
const MAPS_ROUTE = /^Map(?!Http|OData|Mvc|Spa|Hub|Fallback|Dynamic|Owin|Web)\w*Route(?!s)\w*$/

export const routeDoubt = (cause: string, place: SourceLocation): Diagnostic => ({
  code: 'unread-route',
  message: `${cause} Links may differ: give the route under "routes" in import.json.`,
  ...place,
})

/** The area that a class registers, if it is an area's registration. */
export const areaRegisteredBy = (owner: Class, program: Program): string | undefined =>
  program.basesOf(owner).some((base) => base.endsWith('AreaRegistration'))
    ? program.text({ kind: 'name', parts: ['AreaName'] }, { owner })
    : undefined

/** T4MVC writes an action as `MVC.Home.About()`, or with its area first. */
function namedByT4Mvc({ on, name }: Call): [name: string, value: string][] {
  const [start, ...names] = on?.kind === 'name' ? on.parts : []
  const [controller, area] = names.reverse()
  return start === 'MVC' && controller ? Object.entries({ ...(area && { area }), controller, action: name }) : []
}

/** The members of an anonymous object or a dictionary. */
function entriesOf(written: Expression | undefined, from: Site, program: Program): [name: string, Expression, Site][] {
  const [expression, site] = program.resolve(written, from)
  if (expression?.kind === 'call')
    return namedByT4Mvc(expression).map(([name, text]) => [name, { kind: 'text', text }, site])
  if (expression?.kind !== 'new') return []
  const own = expression.members.flatMap(({ name, value }): [string, Expression, Site][] =>
    name ? [[name, value, site]] : [],
  )
  return [...entriesOf(expression.arguments[0]?.value, site, program), ...own]
}

interface Parts {
  name: Expression | undefined
  template: Expression | undefined
  defaults: Expression | undefined
  constraints: Expression | undefined
  area?: Expression
  page?: Expression
}

function partsOfMap({ name, arguments: given }: Call): Parts {
  // An area's route has the area before its template, and a page's has the page and a flag after it.
  const [before, after] = [Number(name.includes('Area')), name === 'MapPageRoute' ? 2 : 0]
  return {
    name: argumentOf(given, 0, 'name', 'routename'),
    area: before ? argumentOf(given, 1, 'areaname') : undefined,
    template: argumentOf(given, 1 + before, 'url', 'template', 'pattern', 'routeurl'),
    page: after ? argumentOf(given, 2, 'physicalfile') : undefined,
    defaults: argumentOf(given, 2 + before + after, 'defaults'),
    constraints: argumentOf(given, 3 + before + after, 'constraints'),
  }
}

function partsOfNew(name: Expression | undefined, given: Argument[], members: Argument[]): Parts {
  const part = (position: number, key: string): Expression | undefined =>
    argumentOf(members, -1, key) ?? argumentOf(given, position, key)
  return { name, template: part(0, 'url'), defaults: part(1, 'defaults'), constraints: part(2, 'constraints') }
}

/** Nothing for a route that links never take, as one that only POST requests do. */
function routeOf(parts: Parts, template: string, { place }: Call, site: Site, program: Program): CodeRoute | undefined {
  const text = (expression: Expression | undefined): string | undefined => program.text(expression, site)
  const area = text(parts.area) ?? areaRegisteredBy(site.owner, program)
  const route: CodeRoute = {
    template,
    name: text(parts.name),
    area,
    page: text(parts.page),
    defaults: {},
    constraints: {},
  }
  const defaults = entriesOf(parts.defaults, site, program)
  if (!defaults.length && program.resolve(parts.defaults, site)[0]?.kind === 'call')
    route.doubt = routeDoubt("The route's defaults are worked out when it runs.", place)
  for (const [name, value, at] of defaults) {
    const fixed = program.text(value, at)
    if (fixed !== undefined) route.defaults[name] = fixed
    else route.doubt = routeDoubt(`The route's default for "${name}" is worked out when it runs.`, place)
  }
  for (const [name, value, at] of entriesOf(parts.constraints, site, program)) {
    const pattern = program.text(value, at)
    if (pattern !== undefined) route.constraints[name] = pattern
    else if (value.kind !== 'new' || !/^HttpMethod/.test(lastName(value.type))) {
      route.doubt = routeDoubt(`The route's constraint on "${name}" is code, and is taken to pass.`, place)
    } else if (!program.texts(value.arguments, at)?.some((verb) => /^get$/i.test(verb))) return undefined
  }
  return route
}

function partsOf(call: Call, site: Site, program: Program): Parts | undefined {
  if (/^(MapDefaultControllerRoute|UseMvcWithDefaultRoute)$/.test(call.name)) {
    const [name, template] = ['default', DEFAULT_TEMPLATE].map((text): Expression => ({ kind: 'text', text }))
    return { name, template, defaults: undefined, constraints: undefined }
  }
  if (MAPS_ROUTE.test(call.name)) return partsOfMap(call)
  const isOnRoutes = call.on?.kind === 'name' && /^routes$/i.test(call.on.parts.at(-1) ?? '')
  const [added] =
    isOnRoutes && /^(Add|Insert)$/.test(call.name) ? program.resolve(call.arguments.at(-1)?.value, site) : []
  if (added?.kind !== 'new' || /^(Service|Http)/.test(lastName(added.type))) return undefined
  return partsOfNew(
    call.name === 'Add' && call.arguments.length > 1 ? call.arguments[0]?.value : undefined,
    added.arguments,
    added.members,
  )
}

/** The area that a step gives the route before it, as `.DataTokens["area"] = "Admin"` does. */
function areaTokenIn(step: PlacedStep, program: Program): string | undefined {
  const text = (expression: Expression | undefined): string | undefined => program.text(expression, step.site)
  if (step.kind === 'call') {
    const [key, value] = step.arguments
    return step.name === 'Add' && text(key?.value)?.toLowerCase() === 'area' ? text(value?.value) : undefined
  }
  if (/^DataTokens\["area"\]$/i.test(step.name)) return text(step.value)
  const tokens = step.name === 'DataTokens' ? entriesOf(step.value, step.site, program) : []
  return text(tokens.find(([name]) => name.toLowerCase() === 'area')?.[1])
}

export function readRoutes(
  program: Program,
): Pick<Code, 'routes' | 'doubts' | 'hasLowercaseUrls' | 'hasTrailingSlash'> {
  const routes: CodeRoute[] = []
  const doubts: Diagnostic[] = []
  let last: [CodeRoute, Site] | undefined
  for (const step of program.steps) {
    if (last?.[1] === step.site) last[0].area = areaTokenIn(step, program) ?? last[0].area
    const parts = step.kind === 'call' ? partsOf(step, step.site, program) : undefined
    // A wrapper's own body only passes on what its callers give.
    if (step.kind !== 'call' || !parts || MAPS_ROUTE.test(step.site.method?.name ?? '')) continue
    const template = program.text(parts.template, step.site)
    const route = template === undefined ? undefined : routeOf(parts, template, step, step.site, program)
    last = route && [route, step.site]
    if (route) routes.push(route)
    else if (template === undefined)
      doubts.push(routeDoubt('This route is worked out when it runs, and is left out.', step.place))
    // No link takes a route whose action is not known, so none would tell of it.
    const lacks = (name: string): boolean =>
      !new RegExp(name, 'i').test(`${template} ${Object.keys(route?.defaults ?? {})}`)
    if (route?.doubt && !route.page && ['controller', 'action'].some(lacks)) doubts.push(route.doubt)
  }
  const isSet = (name: string): boolean =>
    program.steps.some(
      (step) => step.kind === 'assignment' && step.name === name && program.text(step.value, step.site) === 'true',
    )
  // Areas are registered first, and take their pages before a general route can.
  const inAreas = (route: CodeRoute): number => Number(Boolean(route.area))
  return {
    routes: routes.sort((one, other) => inAreas(other) - inAreas(one)),
    doubts,
    hasLowercaseUrls:
      isSet('LowercaseUrls') || program.steps.some(({ name }) => MAPS_ROUTE.test(name) && /lower/i.test(name)),
    hasTrailingSlash: isSet('AppendTrailingSlash'),
  }
}
