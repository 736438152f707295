// What attributes, filters and policies demand of a visitor.
import type { Guard } from '../../import/dotnet/code.ts'
import { splitList } from '../../import/fields/values.ts'
import { quote, type SourceLocation } from '../../menu/error.ts'
import type { Access } from '../../menu/model.ts'
import { heedsAllowAnonymous, hooksOf, turnsAway } from './checks.ts'
import { lastName } from './expressions.ts'
import type { Program, Site } from './program.ts'
import { type Argument, type Attribute, argumentOf, type Call, type Class, chainOf, type Expression } from './syntax.ts'

/** A guard, and whether `[AllowAnonymous]` lifts it. A filter of the application's own has to look for that itself. */
export type Filter = Guard & { canBeLifted: boolean }

const SIGNED_IN: Access = { access: 'signed-in' }
const NOBODY: Access = { enabled: false }

const NAMED_LIKE_A_GUARD =
  /auth?ori[sz]|auth?entic|auth(?!or)|permission|privilege|(login|logon|signin)(required|check|filter)|(require|check|need)s?(login|logon|signin|admin|role|claim|user|right)|^(has|handle)(access|right|security)|(admin|staff|member|user)s?only|roles?$|^secured?/i
const OPENS = /^(AllowAnonymous|Override)|^(No|Skip|Un|Ignore|Without)Auth/i

export function doubtful(name: string, access: Access, cause: string, place: SourceLocation): Filter {
  const outcome =
    access.enabled === false
      ? 'Its pages are hidden from everyone'
      : access.roles
        ? `It is read as the role ${access.roles.join(' or ')}`
        : 'It is read as "signed in"'
  return { ...unsettled(name, `${cause} ${outcome}.`, place), access }
}

/** Hides nothing, and says that more may be demanded. */
export function unsettled(name: string, cause: string, place: SourceLocation): Filter {
  const message = `${cause} To settle it, name ${quote(name)} under "authorize" in import.json.`
  return { name, access: {}, canBeLifted: true, doubt: { code: 'unread-authorization', message, ...place } }
}

export const isNamedLikeGuard = (name: string): boolean => NAMED_LIKE_A_GUARD.test(name) && !OPENS.test(name)

export class Guards {
  private readonly program: Program

  constructor(program: Program) {
    this.program = program
  }

  ofAttribute({ name, arguments: given, place }: Attribute, owner: Class): Filter[] {
    const wrapped = /^(Service|Type)Filter$/.test(name) ? given[0]?.value : undefined
    return wrapped?.kind === 'type'
      ? this.ofType(wrapped.name, [], { owner }, place)
      : this.ofType(name, given, { owner }, place)
  }

  /** What `filters.Add(…)` adds. */
  ofAdded({ arguments: given, typeArguments: [type], place }: Call, from: Site): Filter[] {
    const [added, site] = this.program.resolve(given[0]?.value, from)
    if (type || added?.kind === 'type')
      return this.ofType(type ?? (added?.kind === 'type' ? added.name : ''), [], site, place)
    // As a container gives it: `Resolve<AuthFilter>()`.
    if (added?.kind === 'call') return added.typeArguments.flatMap((name) => this.ofType(name, [], site, place))
    if (added?.kind !== 'new') return []
    if (lastName(added.type) !== 'AuthorizeFilter')
      return this.ofType(added.type, [...added.arguments, ...added.members], site, place)
    return this.ofPolicy(added.arguments[0]?.value, site, place)
  }

  /** A controller's own code that runs before its actions and can turn a visitor away. */
  ofHooks(owner: Class, line: Class[]): Filter[] {
    const { name, methods } = owner
    return [...hooksOf(owner), ...methods.filter((method) => method.name === name)]
      .filter((method) => turnsAway(method, line))
      .map((method) => ({
        ...doubtful(
          name,
          SIGNED_IN,
          `${name}.${method.name} can turn a visitor away, by rules that are code.`,
          method.place,
        ),
        canBeLifted: heedsAllowAnonymous(method, line),
      }))
  }

  /** A policy by its name, its builder or the lambda that configures it. Without one, any signed-in visitor passes. */
  ofPolicy(written: Expression | undefined, from: Site, place: SourceLocation): Filter[] {
    const [policy, site] = this.program.resolve(written, from)
    const name = this.program.text(policy, site)
    if (!policy || name === '' || (policy.kind === 'name' && policy.parts.at(-1) === 'DefaultPolicy')) {
      return [{ name: 'Authorize', access: SIGNED_IN, canBeLifted: true }]
    }
    if (name === undefined)
      return (
        this.ofRequirements('Policy', policy, site, place) ?? [
          doubtful('Policy', NOBODY, 'This policy is worked out when it runs.', place),
        ]
      )
    const added = this.program.steps.find(
      (step) =>
        step.kind === 'call' &&
        step.name === 'AddPolicy' &&
        this.program.text(step.arguments[0]?.value, step.site)?.toLowerCase() === name.toLowerCase(),
    )
    const known = added?.kind === 'call' && this.ofRequirements(name, added.arguments[1]?.value, added.site, place)
    return (
      known || [
        doubtful(
          name,
          { roles: [name] },
          `The policy ${quote(name)} is not a plain list of roles.`,
          added?.place ?? place,
        ),
      ]
    )
  }

  private ofRequirements(
    name: string,
    written: Expression | undefined,
    from: Site,
    place: SourceLocation,
  ): Filter[] | undefined {
    const [policy, site] = this.program.resolve(written, from)
    if (policy?.kind === 'new' && /^Authorize(Attribute)?$/.test(lastName(policy.type)))
      return this.ofType(policy.type, [...policy.arguments, ...policy.members], site, place)
    const steps = policy?.kind === 'lambda' ? policy.steps : chainOf(policy)
    const rules = steps.flatMap((step): (Access | undefined)[] => {
      if (step.kind !== 'call') return [undefined]
      if (/^(Build|AddAuthenticationSchemes|nameof)$/.test(step.name)) return []
      if (step.name === 'RequireAuthenticatedUser') return [SIGNED_IN]
      const [first, ...rest] = step.arguments
      const isRoleClaim =
        step.name === 'RequireClaim' && first?.value.kind === 'name' && first.value.parts.at(-1) === 'Role'
      const roles =
        step.name === 'RequireRole' || isRoleClaim
          ? this.program.texts(isRoleClaim ? rest : step.arguments, site)
          : undefined
      return [roles?.length ? { roles } : undefined]
    })
    return rules.length && rules.every((rule) => rule !== undefined)
      ? rules.map((access) => ({ name, access, canBeLifted: true }))
      : undefined
  }

  private ofType(type: string, given: Argument[], site: Site, place: SourceLocation): Filter[] {
    const { program } = this
    const name = lastName(type).replace(/(?<=.)Attribute$/, '')
    const own = program.find(`${name}Attribute`, site.owner) ?? program.find(name, site.owner)
    const line = own ? program.lineOf(own) : []
    const bases = own ? program.basesOf(own) : []
    if (name === 'Authorize' && !own) return this.ofArguments(name, given, site, place)
    const hooks = line.flatMap(hooksOf)
    const isGuard =
      [name, ...bases.filter((base) => !/^I[A-Z]/.test(base))].some(isNamedLikeGuard) ||
      hooks.some((hook) => turnsAway(hook, line))
    if (!isGuard) return []
    // A constructor may set the roles itself, or take them as its arguments.
    const constructors = line.flatMap((owner) =>
      owner.methods.flatMap((method) => (method.name === owner.name ? { owner, method } : [])),
    )
    const assigned = constructors.flatMap((at) =>
      at.method.steps.flatMap((step): Argument[] => {
        const text = step.kind === 'assignment' && /^(Roles|Policy)$/.test(step.name) && program.text(step.value, at)
        return text ? [{ name: step.name, value: { kind: 'text', text } }] : []
      }),
    )
    const takesRoles =
      /role/i.test(name) ||
      constructors.some(({ method }) => method.parameters.some((parameter) => /role/i.test(parameter.name)))
    const listed = given
      .filter((argument) => !argument.name)
      .map(
        ({ value }) =>
          program.texts([{ name: undefined, value }], site) ?? (value.kind === 'name' ? value.parts.slice(-1) : []),
      )
    const roles: Argument[] =
      takesRoles && listed.flat().length ? [{ name: 'Roles', value: { kind: 'text', text: listed.flat().join() } }] : []
    const stated = this.ofArguments(
      name,
      [...given.filter((argument) => argument.name), ...roles, ...assigned],
      site,
      place,
    )
    const canBeLifted = hooks.every((hook) => heedsAllowAnonymous(hook, line))
    const caution = doubtful(
      name,
      SIGNED_IN,
      `[${name}] is code of its own, which may demand more.`,
      own?.place ?? place,
    )
    return [...stated, caution].map((filter) => ({ ...filter, canBeLifted }))
  }

  private ofArguments(name: string, given: Argument[], site: Site, place: SourceLocation): Filter[] {
    const filters: Filter[] = [{ name, access: SIGNED_IN, canBeLifted: true }]
    const roles = argumentOf(given, -1, 'roles', 'role', 'allowedroles')
    const list = roles && this.program.texts([{ name: undefined, value: roles }], site)?.join()
    if (roles && list === undefined)
      filters.push(doubtful(name, NOBODY, `The roles of [${name}] are not constants in the source.`, place))
    if (splitList(list).length) filters.push({ name, access: { roles: splitList(list) }, canBeLifted: true })
    const users = argumentOf(given, -1, 'users')
    if (users && this.program.text(users, site) !== '')
      filters.push(doubtful(name, NOBODY, `[${name}] names users, and a menu knows only roles.`, place))
    const policy = argumentOf(given, 0, 'policy')
    // import.json overrules a policy by its own name, and so nothing else may stand beside it.
    return policy ? [...filters.slice(1), ...this.ofPolicy(policy, site, place)] : filters
  }
}
