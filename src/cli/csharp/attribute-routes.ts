import type { CodeRoute } from '../../import/dotnet/code.ts'
import type { Diagnostic } from '../../menu/error.ts'
import type { Program } from './program.ts'
import { routeDoubt } from './routes.ts'
import { type Attribute, argumentOf, type Class, type Method } from './syntax.ts'

interface Part {
  template: string
  name: string | undefined
  order: number
}

export interface Endpoint {
  area: string
  controller: string
  action: string
  /** The controller's class and its bases. */
  line: Class[]
  /** The action's method, with the class that declares it. */
  owner: Class
  method: Method
}

const joined = (...parts: string[]): string => parts.filter(Boolean).join('/')

/** An action's `[Route]` and `[HttpGet("…")]`, under its controller's `[Route]`, `[RoutePrefix]` and `[RouteArea]`. */
export function attributeRoutes(endpoint: Endpoint, program: Program, doubts: Diagnostic[]): CodeRoute[] {
  const { area, controller, action, line, owner, method } = endpoint
  const partsOf = (attributes: Attribute[], wanted: RegExp, at: Class): Part[] =>
    attributes.flatMap(({ name, arguments: given, place }) => {
      const written = argumentOf(given, 0, 'template', 'prefix')
      if (!wanted.test(name) || (name === 'HttpGet' && !written)) return []
      const text = (...keys: string[]): string | undefined =>
        program.text(argumentOf(given, -1, ...keys), { owner: at })
      const template = written ? program.text(written, { owner: at }) : ''
      if (template === undefined)
        doubts.push(routeDoubt('This route is not a constant in the source, and is left out.', place))
      return template === undefined ? [] : { template, name: text('name'), order: Number(text('order')) || 0 }
    })
  const ofClass = (wanted: RegExp): Part[] =>
    line.map((one) => partsOf(one.attributes, wanted, one)).find((parts) => parts.length) ?? []
  const areaAttribute = line.flatMap(({ attributes }) => attributes).find(({ name }) => name === 'RouteArea')
  const areaPrefix =
    areaAttribute && (program.text(argumentOf(areaAttribute.arguments, -1, 'areaprefix'), { owner }) ?? area)
  const prefix = joined(areaPrefix ?? '', ofClass(/^RoutePrefix$/)[0]?.template ?? '')
  const [outer, own] = [ofClass(/^Route$/), partsOf(method.attributes, /^(Route|HttpGet)$/, owner)]
  // In MVC 5 a class's `{action}` route is only for actions without their own. In ASP.NET Core the two are joined.
  const starts = outer.filter(({ template }) => !template.includes('{action')).map(({ template }) => template)
  const under = (start: string, template: string): string =>
    /^~?\//.test(template) ? template.replace(/^~?\//, '') : joined(prefix, start.replace(/^~?\//, ''), template)
  const parts = own.length
    ? own.flatMap((part) =>
        (starts.length ? starts : ['']).map((start) => ({ ...part, template: under(start, part.template) })),
      )
    : outer.map((part) => ({ ...part, template: under('', part.template) }))
  const tokens = new Map(Object.entries({ area, controller, action }))
  return parts
    .sort((one, other) => one.order - other.order)
    .map(({ template, name }) => ({
      template: template.replace(
        /\[(area|controller|action)\]/gi,
        (_, token: string) => tokens.get(token.toLowerCase()) ?? '',
      ),
      name,
      area,
      defaults: Object.fromEntries(
        Object.entries({ controller, action }).filter(([key]) => !template.includes(`{${key}`)),
      ),
      constraints: {},
    }))
}
