// Who may open a link, by the application's web.config files and its code.
import { quote } from '../../menu/error.ts'
import { isPageUrl, splitUrl, stripIndexPage, toPathKey } from '../../menu/links/url.ts'
import type { Access, Text } from '../../menu/model.ts'
import type { Context } from '../context.ts'
import type { Fields } from '../fields/fields.ts'
import { resolveLink } from '../links.ts'
import type { Guard } from './code.ts'
import { type RouteValues, same } from './route-template.ts'
import { accessByRules, type Line } from './web-config.ts'

/** A link's path from the application's root. Nothing for a link outside the application. */
export function pathWithin(url: string | undefined, { settings }: Context): string | undefined {
  const link = url ? resolveLink(url, settings.base) : undefined
  if (typeof link !== 'string' || !isPageUrl(link)) return undefined
  const [target, root] = [splitUrl(link), splitUrl(resolveLink('~', settings.base) as string)]
  const origins = [root.origin, settings.origin?.replace(/\/$/, '') ?? root.origin]
  const [key, rootKey] = [toPathKey(target.path), toPathKey(root.path)]
  const isInside = origins.some((origin) => same(origin, target.origin)) && `${key}/`.startsWith(`${rootKey}/`)
  return isInside ? key.slice(rootKey.length) : undefined
}

function accessBy({ name, access, doubt }: Guard, { settings, report }: Context): Access {
  const bare = (word: string): string => word.replace(/Attribute$/i, '')
  const stated = Object.entries(settings.authorize ?? {}).find(([key]) => same(bare(key), bare(name)))?.[1]
  if (stated) return stated === 'everyone' ? {} : typeof stated === 'string' ? { access: stated } : { roles: stated }
  if (doubt) report.repeat(doubt)
  return access
}

export function warnIfCodeUnseen({ place }: Fields, { code, settings, report }: Context): void {
  if (code?.controllers.length || settings.code === false) return
  const cause = 'The controllers’ code was not read, so [Authorize] was not seen and their routes may differ.'
  const remedy =
    'Run the command on the application’s folder, or give the nodes roles and set "code": false in import.json.'
  report.warnOnce('code-not-seen', `${cause} ${remedy}`, place)
}

function guardsOfAction(values: RouteValues, fields: Fields, context: Context): Guard[] {
  const { routes, code } = context
  const [controller, action = 'Index', area] = ['controller', 'action', 'area'].map((name) => values.get(name)?.[1])
  if (!controller) return []
  warnIfCodeUnseen(fields, context)
  if (!code?.controllers.length) return code?.guards ?? []
  const actions = routes.actions(controller, action, area)
  const name = quote(`${controller}.${action}`)
  if (actions.length && !actions.some(({ answersGet }) => answersGet))
    fields.warn('dead-link', `The action ${name} does not answer GET, so a link cannot open it.`)
  if (actions.length) return actions.flatMap(({ guards }) => guards)
  const controllers = routes.controllers(controller, area)
  const cause = controllers.length
    ? `The code has no action ${name}`
    : `The code has no controller ${quote(controller)}`
  fields.warn('unknown-action', `${cause}. Its link may be dead, and who may open it is not known.`)
  return controllers.length ? controllers.flatMap(({ guards }) => guards) : code.guards
}

function guardsOfPath(path: string, { routes, code }: Context): Guard[] {
  const pages = code?.pages.filter((page) => stripIndexPage(toPathKey(page.path)) === stripIndexPage(path)) ?? []
  return [...pages, ...routes.arrivals(path).flatMap(({ actions }) => actions)].flatMap(({ guards }) => guards)
}

/** An item's link, and the action that it was made for, if any. */
export interface Destination {
  url: Text | undefined
  values?: RouteValues
}

const pathsOf = ({ url }: Destination, context: Context): string[] =>
  (typeof url === 'object' ? Object.values(url) : [url]).flatMap((link) => pathWithin(link, context) ?? [])

/** What the code behind a link demands. */
export function guardsInCode(destination: Destination, fields: Fields, context: Context): Access[] {
  const { url, values } = destination
  const guards =
    url && values?.has('controller')
      ? guardsOfAction(values, fields, context)
      : pathsOf(destination, context).flatMap((path) => guardsOfPath(path, context))
  return guards.map((guard) => accessBy(guard, context))
}

/** The lists of `web.config` rules that a path must pass: its own, and those of the page that a route leads to. */
export function rulesForPath(path: string, context: Context): Line[][] {
  const pages = context.routes.arrivals(path).flatMap(({ page }) => (page ? toPathKey(page.replace(/^~/, '')) : []))
  return [...context.config.servedBy(path), ...pages].map((one) => context.config.rulesFor(one))
}

/** All that the application demands of whoever opens a link. */
export const guardsOf = (destination: Destination, fields: Fields, context: Context): Access[] => [
  ...pathsOf(destination, context)
    .flatMap((path) => rulesForPath(path, context))
    .flatMap((lines) => (lines.length ? accessByRules(lines, fields) : [])),
  ...guardsInCode(destination, fields, context),
]
