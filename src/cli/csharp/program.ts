import { appendToList } from '../../menu/lists.ts'
import { lastName } from './expressions.ts'
import type { Argument, Class, Expression, Method, Step } from './syntax.ts'

/** Where an expression is written, which decides what its names mean. */
export interface Site {
  owner: Class
  method?: Method
}

export type PlacedStep = Step & { site: Site }

const ENTRY_POINTS = ['Application_Start', 'Main', 'ConfigureServices', 'Configure', 'Configuration']
const NOTHING = /^(UrlParameter\.Optional|RouteParameter\.Optional|[sS]tring\.Empty)$/
const DEEPEST = 20

/** The parts of a partial class as one. */
function merged(classes: Class[]): Class[] {
  const byName = new Map<string | Class, Class>()
  for (const part of classes) {
    const key = part.name ? [...part.scope, part.name].join('.') : part
    const earlier = byName.get(key)
    byName.set(
      key,
      earlier
        ? {
            ...earlier,
            modifiers: [...earlier.modifiers, ...part.modifiers],
            bases: [...earlier.bases, ...part.bases],
            attributes: [...earlier.attributes, ...part.attributes],
            constants: new Map([...earlier.constants, ...part.constants]),
            methods: [...earlier.methods, ...part.methods],
            damage: earlier.damage ?? part.damage,
          }
        : part,
    )
  }
  return [...byName.values()]
}

/** An application's classes, with what a compiler would work out from them: bases, constants and the order of calls. */
export class Program {
  readonly classes: Class[]
  /** Every step that sets the application up, in the order that they run as far as that can be told. */
  readonly steps: PlacedStep[] = []
  private readonly byName = new Map<string, Class[]>()

  constructor(classes: Class[]) {
    this.classes = merged(classes)
    for (const owner of this.classes) appendToList(this.byName, owner.name, owner)
    const sites = this.classes.flatMap((owner) => owner.methods.map((method) => ({ owner, method })))
    const done = new Set<Method>()
    const run = (site: Required<Site>): void => {
      if (done.has(site.method)) return
      done.add(site.method)
      for (const step of site.method.steps) {
        this.steps.push({ ...step, site })
        const owner =
          step.kind === 'call' &&
          (step.on?.kind === 'name' ? this.find(step.on.parts.join('.'), site.owner) : site.owner)
        if (owner) for (const method of owner.methods) if (method.name === step.name) run({ owner, method })
      }
    }
    for (const site of sites) if (ENTRY_POINTS.includes(site.method.name)) run(site)
    // The rest may be called in ways that cannot be followed.
    sites.forEach(run)
  }

  /** The class that a name means in another: of several, the one that is nearest to it. */
  find(name: string, from: Class): Class | undefined {
    const qualifier = name.split('.').slice(0, -1).join('.')
    const nearness = ({ scope }: Class): number => {
      const shared = scope.every((part, at) => [...from.scope, from.name][at] === part)
      return shared ? 1 + scope.length : Number(from.usings.includes(scope.join('.')))
    }
    return (this.byName.get(lastName(name)) ?? [])
      .filter(({ scope }) => scope.join('.').endsWith(qualifier))
      .sort((one, other) => nearness(other) - nearness(one))[0]
  }

  /** A class and its base classes that are in the source, itself first. */
  lineOf(start: Class): Class[] {
    const line = [start]
    for (const owner of line) {
      const others = owner.bases.flatMap((name) => this.find(name, owner) ?? [])
      // `class Admin.Base : Base` means the other one.
      const base =
        others.find((one) => !line.includes(one)) ??
        owner.bases
          .flatMap((name) => this.byName.get(lastName(name)) ?? [])
          .find((one) => others.length > 0 && !line.includes(one))
      if (base) line.push(base)
    }
    return line
  }

  /** The names of all that a class derives from or implements. */
  basesOf(start: Class): string[] {
    return this.lineOf(start).flatMap(({ bases }) => bases.map(lastName))
  }

  /** What a name stands for, through locals and constants. */
  resolve(expression: Expression | undefined, site: Site, depth = 0): [Expression | undefined, Site] {
    if (expression?.kind !== 'name' || depth > DEEPEST) return [expression, site]
    const name = expression.parts.at(-1) ?? ''
    const qualifier = expression.parts.slice(0, -1).join('.')
    const local = qualifier ? undefined : site.method?.locals.get(name)
    if (local) return this.resolve(local, site, depth + 1)
    if (!qualifier && site.method?.parameters.some((parameter) => parameter.name === name)) return [expression, site]
    const names =
      qualifier && qualifier !== 'this' ? [qualifier] : [...site.owner.scope.slice(-1), ...site.owner.usings]
    const starts = [
      ...(qualifier && qualifier !== 'this' ? [] : [site.owner]),
      ...names.flatMap((one) => this.find(one, site.owner) ?? []),
    ]
    const owner = starts.flatMap((start) => this.lineOf(start)).find(({ constants }) => constants.has(name))
    return owner ? this.resolve(owner.constants.get(name), { owner }, depth + 1) : [expression, site]
  }

  /** An expression's value, if it is the same whenever it runs. */
  text(written: Expression | undefined, from: Site, depth = 0): string | undefined {
    const [expression, site] = this.resolve(written, from)
    if (depth > DEEPEST) return undefined
    if (expression?.kind === 'text') return expression.text
    if (expression?.kind === 'name') return NOTHING.test(expression.parts.slice(-2).join('.')) ? '' : undefined
    if (expression?.kind === 'sum') {
      const parts = expression.parts.map((part) => this.text(part, site, depth + 1))
      return parts.includes(undefined) ? undefined : parts.join('')
    }
    const named =
      expression?.kind === 'call' && (expression.name === 'nameof' ? expression.arguments[0]?.value : undefined)
    return named && named.kind === 'name' ? named.parts.at(-1) : undefined
  }

  /** The values of some arguments and of the lists among them. Nothing if one is not fixed. */
  texts(given: Argument[], site: Site): string[] | undefined {
    const all = given.flatMap(({ value }) => {
      const [resolved, at] = this.resolve(value, site)
      return resolved?.kind === 'new'
        ? resolved.members.map((member) => this.text(member.value, at))
        : this.text(value, site)
    })
    return all.every((text) => text !== undefined) ? all : undefined
  }
}
