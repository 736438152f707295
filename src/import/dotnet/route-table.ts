import type { QueryPair } from '../../menu/links/url.ts'
import { appendToList } from '../../menu/lists.ts'
import { isRecord } from '../../menu/record.ts'
import { once } from '../find/folder.ts'
import type { ImportSettings } from '../settings.ts'
import type { Action, Code, CodeRoute, Controller } from './code.ts'
import { hasKey, match, parseTemplate, type RouteValues, same, type Template } from './route-template.ts'

const IMPLIED: QueryPair[] = [
  ['area', ''],
  ['id', ''],
  ['action', 'Index'],
]

const templateOf = once((route: CodeRoute): Template => parseTemplate(route))

const controllersByName = once(({ controllers }: Code): Map<string, Controller[]> => {
  const byName = new Map<string, Controller[]>()
  for (const controller of controllers) appendToList(byName, controller.name.toLowerCase(), controller)
  return byName
})

const attributeRoutes = once(({ controllers }: Code): Template[] =>
  controllers.flatMap(({ actions }) => actions.flatMap(({ routes }) => routes.map(templateOf))),
)

/** Outside an area, a route that import.json gives or that is assumed may leave out `Home`. */
const withHome = (template: Template, values: RouteValues): Template =>
  values.has('area') || template.defaults.has('controller')
    ? template
    : { ...template, defaults: new Map([...template.defaults, ['controller', 'Home']]) }

const USUAL = parseTemplate({ template: '{area}/{controller}/{action}/{id}' }, IMPLIED)
const USUAL_INBOUND = ['{area}/{controller}/{action}/{id}', '{controller=Home}/{action}/{id}'].map((template) =>
  parseTemplate({ template }, IMPLIED),
)

/** import.json may leave an area to the route's first segment, and a controller to a value that only it takes. */
function suitsAsStated(template: Template, values: RouteValues): boolean {
  const value = (name: string): string | undefined => values.get(name)?.[1]
  if (!template.fixed.every(([key, wanted]) => same(value(key), wanted))) return false
  if (value('area') && !hasKey(template, 'area') && !same(template.segments[0], value('area'))) return false
  const isOwn = (name: string): boolean => !['id', 'action', 'area'].includes(name) && values.has(name)
  return hasKey(template, 'controller') || template.parameters.some(isOwn)
}

const servesArea = (template: Template, area: string | undefined): boolean =>
  template.parameters.includes('area')
    ? Boolean(area) || template.defaults.has('area')
    : same(template.area ?? template.defaults.get('area'), area)

const suitsAsCoded = (template: Template, values: RouteValues): boolean =>
  hasKey(template, 'controller') &&
  template.fixed.every(([key, wanted]) => !values.has(key) || same(values.get(key)?.[1], wanted))

/** An application's routes: those of import.json first, and then those of its code. */
export class RouteTable {
  private readonly stated: Template[]
  private readonly coded: Template[]
  private readonly code: Code | undefined

  constructor({ routes = [] }: ImportSettings, code: Code | undefined) {
    const list = isRecord(routes)
      ? Object.entries(routes).map(([name, template]) => ({ name, template }))
      : [routes].flat()
    this.stated = list.map((route) => parseTemplate(typeof route === 'string' ? { template: route } : route, IMPLIED))
    this.coded = code?.routes.map(templateOf) ?? []
    this.code = code
  }

  /** The names of the values that some conventional route takes. */
  get parameters(): string[] {
    return [...this.stated, ...this.coded].flatMap(({ parameters }) => parameters)
  }

  get defaultController(): string {
    const general = [...this.stated, ...this.coded].find(
      ({ parameters, area }) => !area && parameters.includes('controller'),
    )
    return general?.defaults.get('controller') || 'Home'
  }

  named(name: string, values: RouteValues = new Map()): Template[] {
    const coded = [...this.coded, ...(this.code ? attributeRoutes(this.code) : [])]
    return [...this.stated.map((template) => withHome(template, values)), ...coded].filter((template) =>
      same(template.name, name),
    )
  }

  /** The controllers of this name in an area, or else in any. */
  controllers(name = '', area = ''): Controller[] {
    const all = (this.code && controllersByName(this.code).get(name.toLowerCase())) ?? []
    const own = all.filter((controller) => same(controller.area, area))
    return own.length ? own : all
  }

  /** The methods that a link to an action can reach. */
  actions(controller?: string, action = 'Index', area?: string): Action[] {
    const all = this.controllers(controller, area).flatMap(({ actions }) =>
      actions.filter(({ name }) => same(name, action)),
    )
    return all.some(({ answersGet }) => answersGet) ? all.filter(({ answersGet }) => answersGet) : all
  }

  /** The routes that may make a link for these values, in the order that they are tried. */
  suiting(values: RouteValues): { templates: Template[]; isAssumed: boolean } {
    const [controller, action, area] = ['controller', 'action', 'area'].map((name) => values.get(name)?.[1])
    const stated = this.stated.filter((template) => suitsAsStated(template, values)).map((one) => withHome(one, values))
    const own = this.actions(controller, action, area).flatMap(({ routes }) => routes.map(templateOf))
    if (own.length) return { templates: [...stated, ...own], isAssumed: false }
    const coded = this.coded.filter((template) => !template.page && servesArea(template, area))
    const suited = coded.length ? coded.filter((template) => suitsAsCoded(template, values)) : [withHome(USUAL, values)]
    return { templates: [...stated, ...suited], isAssumed: !coded.length }
  }

  /** Where a path from the application's root arrives: every route that takes it to something known. */
  arrivals(path: string): { page?: string; actions: Action[] }[] {
    if (!this.code) return []
    const conventional = this.coded.length ? this.coded : USUAL_INBOUND
    const arrivalBy = (template: Template): { page?: string; actions: Action[] }[] => {
      const values = match(template, path)
      if (!values) return []
      const actions = this.actions(values.get('controller'), values.get('action'), template.area ?? values.get('area'))
      return actions.length || template.page ? [{ page: template.page, actions }] : []
    }
    const firstOf = (templates: Template[]): ReturnType<typeof arrivalBy> => templates.flatMap(arrivalBy).slice(0, 1)
    const byAttribute = attributeRoutes(this.code).toSorted(
      (one, other) => one.parameters.length - other.parameters.length,
    )
    return [...firstOf(byAttribute), ...firstOf([...this.stated, ...conventional])]
  }
}
