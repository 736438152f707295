import type { Node } from 'web-tree-sitter'
import type { SourceLocation } from '../../menu/error.ts'
import type { Argument, Expression, Step } from './syntax.ts'

const OTHER: Expression = { kind: 'other' }
const DEEPEST = 60

export const placeOf = (node: Node, file: string): SourceLocation => ({ file, line: node.startPosition.row + 1 })

export const childrenOf = (node: Node | null | undefined, ...types: string[]): Node[] =>
  (node?.namedChildren ?? []).filter(({ type }) => (types.length ? types.includes(type) : type !== 'comment'))

/** `System.Web.Mvc.Controller<T>` as `System.Web.Mvc.Controller`. */
export const typeName = (node: Node | null | undefined): string => node?.text.replace(/<.*|\s|@|global::/gs, '') ?? ''

export const lastName = (name: string): string => name.slice(name.lastIndexOf('.') + 1)

function unescaped(text: string): string {
  try {
    return JSON.parse(`"${text.replaceAll("\\'", "'")}"`)
  } catch {
    return text
  }
}

/** Turns one file's expressions into plain data. */
export class Expressions {
  private readonly file: string
  private depth = 0

  constructor(file: string) {
    this.file = file
  }

  read(node: Node | null | undefined): Expression {
    if (!node || this.depth > DEEPEST) return OTHER
    this.depth++
    const expression = this.convert(node)
    this.depth--
    return expression
  }

  arguments(list: Node | null | undefined): Argument[] {
    return childrenOf(list, 'argument', 'attribute_argument').map((argument) => {
      const value = this.read(childrenOf(argument).at(-1))
      const name = argument.childForFieldName('name')?.text
      return value.kind === 'assignment' && !name ? value : { name, value }
    })
  }

  /** A receiver's calls come before the call on it, and so in the order in which they end. */
  steps(body: Node | null | undefined): Step[] {
    return (body?.descendantsOfType(['invocation_expression', 'assignment_expression']) ?? [])
      .filter(({ parent }) => parent?.type !== 'initializer_expression')
      .sort((one, other) => one.endIndex - other.endIndex)
      .map((node) => this.read(node))
      .filter((step) => step.kind === 'call' || step.kind === 'assignment')
  }

  private convert(node: Node): Expression {
    const field = (name: string): Node | null => node.childForFieldName(name)
    const inner = childrenOf(node)
    switch (node.type) {
      case 'string_literal':
      case 'character_literal':
        return { kind: 'text', text: unescaped(node.text.slice(1, -1)) }
      case 'verbatim_string_literal':
        return { kind: 'text', text: node.text.slice(2, -1).replaceAll('""', '"') }
      case 'raw_string_literal':
        return { kind: 'text', text: childrenOf(node, 'raw_string_content')[0]?.text.trim() ?? '' }
      case 'integer_literal':
      case 'boolean_literal':
        return { kind: 'text', text: node.text }
      case 'prefix_unary_expression':
        return /^-\d+$/.test(node.text) ? { kind: 'text', text: node.text } : OTHER
      case 'null_literal':
        return { kind: 'text', text: '' }
      case 'interpolated_string_expression':
        return { kind: 'sum', parts: inner.flatMap((part) => this.interpolated(part)) }
      case 'binary_expression':
        return field('operator')?.text === '+' ? { kind: 'sum', parts: inner.map((part) => this.read(part)) } : OTHER
      case 'identifier':
      case 'member_access_expression':
        return /^[\p{L}\d_.@\s]+$/u.test(node.text) ? { kind: 'name', parts: typeName(node).split('.') } : OTHER
      case 'typeof_expression':
        return { kind: 'type', name: typeName(inner[0]) }
      case 'parenthesized_expression':
      case 'cast_expression':
      case 'arrow_expression_clause':
      case 'collection_element':
      case 'expression_element':
        return this.read(inner.at(-1))
      case 'lambda_expression':
        return { kind: 'lambda', steps: this.steps(field('body')) }
      case 'assignment_expression': {
        const key =
          field('left')?.type === 'element_binding_expression' && /"(.*)"/.exec(field('left')?.text ?? '')?.[1]
        const name = key || lastName(typeName(field('left')))
        return { kind: 'assignment', name, value: this.read(field('right')), place: placeOf(node, this.file) }
      }
      case 'invocation_expression':
        return this.call(node)
      default:
        return /creation_expression$|^(collection|initializer)_expression$/.test(node.type)
          ? this.creation(node)
          : OTHER
    }
  }

  private interpolated(part: Node): Expression[] {
    if (part.type === 'interpolation')
      return [this.read(childrenOf(part).find(({ type }) => type !== 'interpolation_brace'))]
    return part.type === 'string_content' ? [{ kind: 'text', text: part.text.replace(/([{}])\1/g, '$1') }] : []
  }

  private call(node: Node): Expression {
    const called = node.childForFieldName('function')
    const isMember = called?.type === 'member_access_expression'
    const name = isMember ? called.childForFieldName('name') : called
    const on = isMember ? called.childForFieldName('expression') : undefined
    return {
      kind: 'call',
      name: lastName(typeName(name)),
      on: on ? this.read(on) : undefined,
      typeArguments: childrenOf(childrenOf(name, 'type_argument_list')[0]).map(typeName),
      arguments: this.arguments(node.childForFieldName('arguments')),
      place: placeOf(name ?? node, this.file),
    }
  }

  private creation(node: Node): Expression {
    const type = typeName(node.childForFieldName('type'))
    const given = this.arguments(childrenOf(node, 'argument_list')[0])
    if (node.type === 'anonymous_object_creation_expression') {
      const members = childrenOf(node).flatMap((member): Argument[] => {
        if (member.nextSibling?.text === '=') return []
        const value = this.read(member)
        const name = member.previousSibling?.text === '=' ? member.previousSibling.previousSibling : member
        return [{ name: lastName(typeName(name)), value }]
      })
      return { kind: 'new', type, arguments: given, members }
    }
    const holder = /^(collection|initializer)_/.test(node.type) ? node : childrenOf(node, 'initializer_expression')[0]
    const members = childrenOf(holder).map((member): Argument => {
      const value = this.read(member)
      const [key, entry] = member.type === 'initializer_expression' && value.kind === 'new' ? value.members : []
      if (entry && key?.value.kind === 'text') return { name: key.value.text, value: entry.value }
      return value.kind === 'assignment' ? value : { name: undefined, value }
    })
    return { kind: 'new', type, arguments: given, members }
  }
}
