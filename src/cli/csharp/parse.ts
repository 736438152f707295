import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import type { Node, Parser } from 'web-tree-sitter'
import { childrenOf, Expressions, lastName, placeOf, typeName } from './expressions.ts'
import type { Attribute, Class, Expression, Method } from './syntax.ts'

let loading: Promise<Parser> | undefined

/** The parser takes a moment to load, so that waits until there is C# to read. */
export function loadParser(): Promise<Parser> {
  loading ??= import('web-tree-sitter').then(async ({ Language, Parser }) => {
    await Parser.init()
    const grammar = gunzipSync(readFileSync(new URL('c-sharp.wasm.gz', import.meta.url)))
    return new Parser().setLanguage(await Language.load(grammar))
  })
  return loading
}

const CLASS_TYPES = ['class_declaration', 'record_declaration', 'struct_declaration']
// Most methods say nothing of routes or access, and reading their steps is the slow part.
const SETS_UP = /Route|Filter|Polic|Authoriz|Roles|Register|Anonymous|Lowercase|TrailingSlash|Configure|UseMvc/
const STRING_OR_COMMENT = /(@"(?:""|[^"])*"|"(?:\\.|[^"\\\n])*"|'\\?.')|\/\/.*|\/\*[\s\S]*?\*\//g

/** A node's children, with those inside `#if` among them. */
const membersOf = (node: Node | null | undefined): Node[] =>
  childrenOf(node).flatMap((child) => (child.type.startsWith('preproc_') ? membersOf(child) : child))

const modifiersOf = (node: Node): string[] => childrenOf(node, 'modifier').map(({ text }) => text)

/** The first fault outside the bodies of methods. One inside a body cannot cost an attribute. */
function damageIn(node: Node): Node | undefined {
  if (node.isError || node.isMissing) return node
  if (!node.hasError || node.type === 'block' || node.type === 'arrow_expression_clause') return undefined
  return node.children.map(damageIn).find(Boolean)
}

class FileReader {
  readonly classes: Class[] = []
  private readonly file: string
  private readonly expressions: Expressions
  private readonly usings: string[] = []
  private readonly aliases = new Map<string, string>()

  constructor(root: Node, file: string) {
    this.file = file
    this.expressions = new Expressions(file)
    this.readScope(root, [])
    const statements = membersOf(root).filter(({ type }) => type === 'global_statement')
    if (statements.length)
      this.classes.push({ ...this.empty('', root), methods: [this.method(root, statements, 'Main')] })
    const damage = damageIn(root)
    // A fault may have swallowed a whole controller, which must not pass for one that is open to all.
    const names = damage ? Array.from(root.text.matchAll(/\bclass\s+(\w+)/g), ([, name = '']) => name) : []
    for (const name of names) {
      if (damage)
        this.classes.push({
          ...this.empty(name, root),
          modifiers: ['partial'],
          scope: this.classes.find((known) => known.name === name)?.scope ?? [],
          damage: placeOf(damage, file),
        })
    }
  }

  private empty(name: string, node: Node): Class {
    const lists = { scope: [], modifiers: [], bases: [], attributes: [], methods: [] }
    return {
      name,
      ...lists,
      usings: this.usings,
      constants: new Map(),
      damage: undefined,
      place: placeOf(node, this.file),
    }
  }

  private readScope(node: Node | null, outer: string[]): void {
    let scope = outer
    for (const member of membersOf(node)) {
      const name = typeName(member.childForFieldName('name'))
      if (member.type === 'using_directive' && name) this.aliases.set(name, typeName(childrenOf(member).at(-1)))
      else if (member.type === 'using_directive') this.usings.push(typeName(childrenOf(member).at(-1)))
      else if (member.type === 'file_scoped_namespace_declaration') scope = name.split('.')
      else if (member.type === 'namespace_declaration')
        this.readScope(member.childForFieldName('body'), [...scope, ...name.split('.')])
      else if (CLASS_TYPES.includes(member.type)) this.readClass(member, name, scope)
    }
  }

  private readClass(node: Node, name: string, scope: string[]): void {
    const body = node.childForFieldName('body')
    const members = membersOf(body)
    const bases = childrenOf(childrenOf(node, 'base_list')[0]).filter(({ type }) => type !== 'argument_list')
    this.classes.push({
      ...this.empty(name, node),
      scope,
      modifiers: modifiersOf(node),
      bases: bases.map((base) => this.unaliased(typeName(base.childForFieldName('type') ?? base))),
      attributes: this.attributes(node),
      constants: new Map(members.flatMap((member) => this.constants(member))),
      methods: members
        .filter(({ type }) => type === 'method_declaration' || type === 'constructor_declaration')
        .map((member) => this.method(member, childrenOf(member, 'block', 'arrow_expression_clause'))),
    })
    this.readScope(body, [...scope, name])
  }

  private unaliased(name: string): string {
    return this.aliases.get(name) ?? this.aliases.get(`${name}Attribute`) ?? name
  }

  private attributes(node: Node): Attribute[] {
    return childrenOf(node)
      .filter(({ type }) => type.includes('attribute_list'))
      .flatMap((list) =>
        list.descendantsOfType('attribute').map((attribute) => ({
          name: lastName(this.unaliased(typeName(attribute.childForFieldName('name')))).replace(/(?<=.)Attribute$/, ''),
          arguments: [
            ...attribute
              .descendantsOfType('type_argument_list')
              .flatMap((types) => childrenOf(types))
              .map((type) => ({ name: undefined, value: { kind: 'type', name: typeName(type) } as const })),
            ...this.expressions.arguments(childrenOf(attribute, 'attribute_argument_list')[0]),
          ],
          isConditional: list.type !== 'attribute_list' || Boolean(node.parent?.type.startsWith('preproc_')),
          place: placeOf(attribute, this.file),
        })),
      )
  }

  private declared(node: Node): [string, Expression][] {
    return node.descendantsOfType('variable_declarator').flatMap((declarator): [string, Expression][] => {
      const [name, value] = childrenOf(declarator)
      return name && value ? [[name.text, this.expressions.read(value)]] : []
    })
  }

  private constants(member: Node): [string, Expression][] {
    if (member.type === 'field_declaration')
      return modifiersOf(member).some((word) => /const|static|readonly/.test(word)) ? this.declared(member) : []
    if (member.type !== 'property_declaration') return []
    const [only, other] = member.descendantsOfType(['return_statement', 'arrow_expression_clause'])
    const value = other ? undefined : (childrenOf(only)[0] ?? member.childForFieldName('value'))
    return value ? [[typeName(member.childForFieldName('name')), this.expressions.read(value)]] : []
  }

  private method(node: Node, body: Node[], name = typeName(node.childForFieldName('name'))): Method {
    const text = body.map((part) => part.text).join('\n')
    const list = node.childForFieldName('parameters')
    const relevant = SETS_UP.test(text) ? body : []
    return {
      name,
      modifiers: modifiersOf(node),
      attributes: this.attributes(node),
      // The grammar puts a `params` parameter's parts in the list itself.
      parameters: [...childrenOf(list, 'parameter'), ...(list?.childForFieldName('name') ? [list] : [])].map(
        (parameter) => ({
          name: typeName(parameter.childForFieldName('name')),
          type: typeName(parameter.childForFieldName('type')),
        }),
      ),
      steps: relevant.flatMap((part) => this.expressions.steps(part)),
      locals: new Map(relevant.flatMap((part) => this.declared(part))),
      body: text.replace(STRING_OR_COMMENT, '$1'),
      place: placeOf(node, this.file),
    }
  }
}

export function parseClasses(parser: Parser, text: string, file: string): Class[] {
  const tree = parser.parse(text)
  try {
    return tree ? new FileReader(tree.rootNode, file).classes : []
  } finally {
    tree?.delete()
  }
}
