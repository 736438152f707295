// Which guards apply to an action or a page: its own, its class's and the application's.
import type { Guard } from '../../import/dotnet/code.ts'
import { lastName } from './expressions.ts'
import { doubtful, type Filter, Guards, isNamedLikeGuard, unsettled } from './guards.ts'
import type { PlacedStep, Program, Site } from './program.ts'
import { type Attribute, type Call, type Class, chainOf, type Method } from './syntax.ts'

const FRAMEWORK_BASE = /^((Async|Api)?Controller(Base)?|PageModel|Object|I[A-Z]\w*)$/

/** Web API has filters of its own, which do not touch pages. */
function isWebApi(step: PlacedStep): boolean {
  const [first = ''] = step.kind === 'call' && step.on?.kind === 'name' ? step.on.parts : []
  const { method } = step.site
  const local = method?.locals.get(first)
  const type =
    method?.parameters.find(({ name }) => name === first)?.type ??
    (local?.kind === 'new' ? local.type : local?.kind === 'name' ? local.parts.join('.') : first)
  return /HttpConfiguration|GlobalConfiguration|HttpFilterCollection/.test(type)
}

export class Protection {
  readonly guards: Guards
  private readonly program: Program
  /** For controllers, and for Razor Pages. */
  private readonly global = { controller: [] as Filter[], page: [] as Filter[] }
  /** For whatever has no guard of its own. */
  private readonly fallback: Filter[] = []

  constructor(program: Program) {
    this.program = program
    this.guards = new Guards(program)
    for (const step of program.steps) this.readStep(step)
  }

  /** `methods` are an action and those that it overrides, each with its class. */
  of(kind: 'controller' | 'page', line: Class[], methods: [Class, Method][] = [], more: Filter[] = []): Guard[] {
    type Owned = [Attribute, Class]
    const ofMethods = methods.flatMap(([owner, { attributes }]) => attributes.map((one): Owned => [one, owner]))
    const ofClasses = line.flatMap((owner) => owner.attributes.map((one): Owned => [one, owner]))
    const has = (attributes: Owned[], wanted: string): boolean =>
      attributes.some(([{ name, isConditional }]) => name === wanted && !isConditional)
    const filtersOf = (attributes: Owned[]): Filter[] =>
      attributes.flatMap((owned) => this.guards.ofAttribute(...owned))
    const dropsClass = has(ofMethods, 'OverrideAuthorization')
    const dropsGlobal = dropsClass || has(ofClasses, 'OverrideAuthorization')
    const own = [...filtersOf(ofMethods), ...(dropsClass ? [] : filtersOf(ofClasses)), ...more]
    const all = [
      ...own,
      ...line.flatMap((owner) => [...this.guards.ofHooks(owner, line), ...this.ofUnseen(owner)]),
      ...(dropsGlobal ? [] : this.global[kind]),
      ...(own.length ? [] : this.fallback),
    ]
    return has([...ofMethods, ...ofClasses], 'AllowAnonymous') ? all.filter(({ canBeLifted }) => !canBeLifted) : all
  }

  /** What the source does not show of a class: a base class from a library, or a part that cannot be parsed. */
  private ofUnseen(owner: Class): Filter[] {
    if (owner.damage) {
      const filter = doubtful(
        owner.name,
        { enabled: false },
        `${owner.name} cannot be parsed here, so an attribute may be missed.`,
        owner.damage,
      )
      return [{ ...filter, canBeLifted: false }]
    }
    const missing = owner.bases.filter(
      (name) => !FRAMEWORK_BASE.test(lastName(name)) && !this.program.find(name, owner),
    )
    return missing.map(lastName).map((name) => {
      const cause = `The base class ${name} is not in the source, so its attributes were not seen.`
      return isNamedLikeGuard(name) || /admin|protected|restricted/i.test(name)
        ? doubtful(name, { access: 'signed-in' }, cause, owner.place)
        : unsettled(name, cause, owner.place)
    })
  }

  /** A filter that a container, a provider or a convention applies, to pages that cannot be told. */
  private readInjected(call: Call & { site: Site }): void {
    const [first] = call.arguments
    const registered = chainOf(call).flatMap(({ typeArguments }) => typeArguments.slice(0, 1))[0]
    const isBound = /^(BindFilter|As\w+FilterFor)$/.test(call.name)
    const [added] = call.name === 'Add' ? this.program.resolve(first?.value, call.site) : []
    const type = isBound ? registered : added?.kind === 'new' ? lastName(added.type) : undefined
    const applies = isBound
      ? this.guards.ofAdded({ ...call, typeArguments: [type ?? ''] }, call.site).length > 0
      : /^ConditionalFilterProvider$|Auth\w*(Convention|FilterProvider)$/.test(type ?? '')
    if (!type || !applies) return
    const cause = `Code decides which pages ${type} guards, so it is taken to guard all.`
    this.global.controller.push(doubtful(type, { access: 'signed-in' }, cause, call.place))
  }

  private readStep(step: PlacedStep): void {
    const { guards, global, fallback } = this
    const { site, place } = step
    if (step.kind === 'assignment') {
      if (step.name === 'FallbackPolicy') fallback.push(...guards.ofPolicy(step.value, site, place))
      return
    }
    const policy = step.arguments[0]?.value
    const receiver = step.on?.kind === 'name' ? (step.on.parts.at(-1) ?? '') : ''
    const type = site.method?.parameters.find(({ name }) => name === receiver)?.type ?? ''
    if (step.name === 'SetFallbackPolicy') fallback.push(...guards.ofPolicy(policy, site, place))
    if (
      /^Add(Service)?$/.test(step.name) &&
      (/filters$/i.test(receiver) || type.endsWith('FilterCollection')) &&
      !isWebApi(step)
    ) {
      for (const filters of Object.values(global)) filters.push(...guards.ofAdded(step, site))
    }
    this.readInjected(step)
    if (step.name !== 'RequireAuthorization') return
    const mapped = chainOf(step)
      .map(({ name }) => name)
      .join()
    const filters = (step.arguments.length ? step.arguments : [undefined]).flatMap((given) =>
      guards.ofPolicy(given?.value, site, place),
    )
    if (/Map\w*Controller/.test(mapped)) global.controller.push(...filters)
    if (/MapRazorPages/.test(mapped)) global.page.push(...filters)
  }
}
