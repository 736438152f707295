// The little of C# that says where pages are and who may open them, as plain data.
import type { SourceLocation } from '../../menu/error.ts'

export interface Argument {
  name: string | undefined
  value: Expression
}

export interface Call {
  kind: 'call'
  name: string
  /** What it is called on. */
  on: Expression | undefined
  typeArguments: string[]
  arguments: Argument[]
  place: SourceLocation
}

export interface Assignment {
  kind: 'assignment'
  name: string
  value: Expression
  place: SourceLocation
}

export type Expression =
  | Call
  | Assignment
  | { kind: 'text'; text: string }
  | { kind: 'name'; parts: string[] }
  | { kind: 'type'; name: string }
  | { kind: 'sum'; parts: Expression[] }
  /** `members` are an initializer's, or a dictionary's entries. A list's have no names. */
  | { kind: 'new'; type: string; arguments: Argument[]; members: Argument[] }
  | { kind: 'lambda'; steps: Step[] }
  | { kind: 'other' }

export type Step = Call | Assignment

export interface Attribute {
  /** Without its namespace and `Attribute`. */
  name: string
  arguments: Argument[]
  /** It is inside `#if`, so it may not be compiled. */
  isConditional: boolean
  place: SourceLocation
}

export interface Method {
  /** A constructor has its class's name. */
  name: string
  modifiers: string[]
  attributes: Attribute[]
  parameters: { name: string; type: string }[]
  /** Its calls and assignments in the order that they run, those in lambdas too. */
  steps: Step[]
  locals: Map<string, Expression>
  /** Without its comments. */
  body: string
  place: SourceLocation
}

export interface Class {
  /** Empty for a file's top-level statements. */
  name: string
  /** Its namespace, and the classes around it. */
  scope: string[]
  /** The namespaces that its file uses. */
  usings: string[]
  modifiers: string[]
  bases: string[]
  attributes: Attribute[]
  /** Fields and properties with a fixed value. */
  constants: Map<string, Expression>
  methods: Method[]
  /** Where its declarations cannot be parsed, so that an attribute may have been missed. */
  damage: SourceLocation | undefined
  place: SourceLocation
}

/** An argument by its name, or else by its position among those without one. */
export function argumentOf(given: Argument[], position: number, ...names: string[]): Expression | undefined {
  const named = given.find(({ name }) => name && names.includes(name.toLowerCase()))
  return named?.value ?? (given[position]?.name ? undefined : given[position]?.value)
}

/** The calls that lead to a call, as in `a.B().C()`, itself last. */
export const chainOf = (expression: Expression | undefined): Call[] =>
  expression?.kind === 'call' ? [...chainOf(expression.on), expression] : []
