// What an application's source says about its pages. The command reads it; no source comes with it.
import type { Diagnostic, SourceLocation } from '../../menu/error.ts'
import type { Access } from '../../menu/model.ts'

/** One demand that code makes of a visitor. */
export interface Guard {
  /** The attribute, policy or class by which import.json can overrule it. */
  name: string
  access: Access
  /** Said when the guard is used: what could not be told about it. */
  doubt?: Diagnostic
}

export interface CodeRoute {
  template: string
  name?: string
  area?: string
  /** An empty default marks a parameter as optional. */
  defaults: Record<string, string>
  /** Regular expressions, by parameter. */
  constraints: Record<string, string>
  /** The Web Forms page that the route leads to. */
  page?: string
  doubt?: Diagnostic
}

export interface Action {
  name: string
  parameters: string[]
  /** Its attribute routes, by which alone it can be reached if it has any. */
  routes: CodeRoute[]
  /** All that apply, its controller's and the global ones among them. */
  guards: Guard[]
  answersGet: boolean
}

export interface Controller {
  /** Without `Controller`. */
  name: string
  area: string
  actions: Action[]
  /** For an action that is not in the source. */
  guards: Guard[]
}

/** A node of a site map that an attribute declares. */
export interface DeclaredNode {
  parentKey: string
  /** As the node would have them in XML. One that is not a constant has no value. */
  attributes: [name: string, value: string | undefined][]
  place: SourceLocation
}

export interface Code {
  /** The conventional routes, in the order of their registration. */
  routes: CodeRoute[]
  controllers: Controller[]
  nodes: DeclaredNode[]
  /** Razor Pages, by their path from the root. */
  pages: { path: string; guards: Guard[] }[]
  /** The global filters, for a controller that is not in the source. */
  guards: Guard[]
  hasLowercaseUrls: boolean
  hasTrailingSlash: boolean
  /** What could not be told about the application as a whole. */
  doubts: Diagnostic[]
}
