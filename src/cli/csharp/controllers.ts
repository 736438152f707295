import type { Action, Code, DeclaredNode, Guard } from '../../import/dotnet/code.ts'
import type { Diagnostic } from '../../menu/error.ts'
import { attributeRoutes } from './attribute-routes.ts'
import { sendsToSignIn } from './checks.ts'
import { unsettled } from './guards.ts'
import type { Program } from './program.ts'
import type { Protection } from './protection.ts'
import { areaRegisteredBy } from './routes.ts'
import { declaredNodes } from './site-map-nodes.ts'
import { argumentOf, type Class, type Method } from './syntax.ts'

const isAction = ({ name, modifiers, attributes }: Method, owner: Class): boolean =>
  name !== owner.name &&
  modifiers.includes('public') &&
  !modifiers.includes('static') &&
  !attributes.some((attribute) => attribute.name === 'NonAction')

function answersGet({ attributes }: Method): boolean {
  const verbs = attributes.flatMap(({ name, arguments: given }) => {
    if (name !== 'AcceptVerbs') return /^Http(Get|Post|Put|Delete|Patch)$|^ChildActionOnly$/.test(name) ? name : []
    return given.map(({ value }) =>
      value.kind === 'text' ? value.text : value.kind === 'name' ? value.parts.join() : 'get',
    )
  })
  return !verbs.length || verbs.some((verb) => /get$/i.test(verb))
}

/** `IndexAsync` with `IndexCompleted` is the action `Index`. */
const hasCompletion =
  ({ name }: Method) =>
  ({ methods }: Class): boolean =>
    name.endsWith('Async') && methods.some((other) => other.name === name.replace(/Async$/, 'Completed'))

/** A class's actions, each with the methods that it overrides, whose attributes it inherits. */
function actionsOf(line: Class[]): [Class, Method][][] {
  const bySignature = new Map<string | Method, [Class, Method][]>()
  for (const owner of line) {
    for (const method of owner.methods.filter((one) => isAction(one, owner))) {
      const signature = `${method.name}(${method.parameters.map(({ type }) => type)})`
      const below = bySignature.get(signature)
      if (!below) bySignature.set(signature, [[owner, method]])
      else if (below.at(-1)?.[0] === owner) bySignature.set(method, [[owner, method]])
      else if (below.at(-1)?.[1].modifiers.includes('override')) below.push([owner, method])
    }
  }
  return [...bySignature.values()]
}

/** The application's own menu shows such an action to everyone, so its check is only told of. */
function withOwnCheck(guards: Guard[], name: string, method: Method): Guard[] {
  if (guards.some(({ access }) => Object.keys(access).length) || !sendsToSignIn(method)) return guards
  const cause = `${name} can send a visitor to sign in, by rules that are code. Its item is not hidden.`
  return [...guards, unsettled(name, cause, method.place)]
}

export function readControllers(
  program: Program,
  protection: Protection,
  doubts: Diagnostic[],
): Pick<Code, 'controllers' | 'nodes'> {
  const registered = program.classes.flatMap((owner) => {
    const area = areaRegisteredBy(owner, program)
    return area && owner.scope.length ? { area, scope: `${owner.scope.join('.')}.` } : []
  })
  const stated = (attributes: Class['attributes'], wanted: RegExp, owner: Class): string | undefined =>
    program.text(argumentOf(attributes.find(({ name }) => wanted.test(name))?.arguments ?? [], 0), { owner })
  const areaOf = (owner: Class, line: Class[]): string =>
    line.map((one) => stated(one.attributes, /^(Route)?Area$/, one)).find(Boolean) ??
    registered
      .filter(({ scope }) => `${owner.scope.join('.')}.`.startsWith(scope))
      .sort((one, other) => other.scope.length - one.scope.length)[0]?.area ??
    /(?:^|[\\/])Areas[\\/]([^\\/]+)[\\/](?!.*[\\/]Areas[\\/])/i.exec(owner.place.file ?? '')?.[1] ??
    ''
  const names = program.steps.map(({ name }) => name)
  const isCore = names.some((name) => /^(Map\w*Controller|UseMvc|AddMvc|AddControllers)/.test(name))
  // MVC 5 ignores attribute routes until it is told to map them.
  const usesAttributes = isCore || !names.includes('MapRoute') || names.includes('MapMvcAttributeRoutes')

  const nodes: DeclaredNode[] = []
  const controllers = program.classes.flatMap((owner) => {
    const controller = /^(.+)Controller$/i.exec(owner.name)?.[1]
    if (!controller || owner.modifiers.includes('abstract') || program.basesOf(owner).includes('ApiController'))
      return []
    const line = program.lineOf(owner)
    const area = areaOf(owner, line)
    nodes.push(...declaredNodes(owner.attributes, { area, controller, action: 'Index' }, owner, program))
    const actions = actionsOf(line).flatMap((methods): Action[] => {
      const [[declarer, method] = []] = methods
      if (!declarer || !method) return []
      const action =
        stated(method.attributes, /^ActionName$/, declarer) ??
        (isCore || line.some(hasCompletion(method)) ? method.name.replace(/(?<=.)Async$/, '') : method.name)
      if (declarer === owner)
        nodes.push(...declaredNodes(method.attributes, { area, controller, action }, owner, program))
      const endpoint = { area, controller, action, line, owner: declarer, method }
      return [
        {
          name: action,
          parameters: method.parameters.map(({ name }) => name),
          routes: usesAttributes ? attributeRoutes(endpoint, program, doubts) : [],
          guards: withOwnCheck(protection.of('controller', line, methods), `${controller}.${action}`, method),
          answersGet: answersGet(method),
        },
      ]
    })
    return { name: controller, area, actions, guards: protection.of('controller', line) }
  })
  return { controllers, nodes }
}
