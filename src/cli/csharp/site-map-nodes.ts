// The nodes that controllers add to a site map with [MvcSiteMapNode].
import type { DeclaredNode } from '../../import/dotnet/code.ts'
import { cellText } from '../../import/fields/values.ts'
import { isRecord } from '../../menu/record.ts'
import type { Program } from './program.ts'
import type { Argument, Attribute, Class } from './syntax.ts'

// An enum's member is its own value, and a key from a library is the same wherever it is named.
const MAY_BE_NAME = /^(ChangeFrequency|UpdatePriority|Key|ParentKey|CanonicalKey)$/

function textOf({ name = '', value }: Argument, owner: Class, program: Program): string | undefined {
  const text = program.texts([{ name, value }], { owner })?.join()
  if (text !== undefined || value.kind !== 'name' || !MAY_BE_NAME.test(name)) return text
  return name.endsWith('Key') ? value.parts.join('.') : value.parts.at(-1)
}

/** `Attributes` holds a node's custom attributes as JSON. */
function customAttributes(json: string | undefined): DeclaredNode['attributes'] {
  try {
    const custom: unknown = JSON.parse(json ?? '')
    if (isRecord(custom)) return Object.entries(custom).map(([name, value]) => [name, cellText(value)])
  } catch {
    // Told like any other value that is not known.
  }
  return [['Attributes', undefined]]
}

export function declaredNodes(
  attributes: Attribute[],
  target: { area: string; controller: string; action: string },
  owner: Class,
  program: Program,
): DeclaredNode[] {
  return attributes
    .filter(({ name }) => name === 'MvcSiteMapNode')
    .map(({ arguments: given, place }) => {
      const stated = given.flatMap((argument): DeclaredNode['attributes'] => {
        const text = textOf(argument, owner, program)
        if (argument.name === 'Attributes') return customAttributes(text)
        return [[argument.name?.replace(/^Area(Name)?$/, 'area') ?? 'An argument', text]]
      })
      const all = new Map([...Object.entries(target), ...stated.filter(([, text]) => text !== '')])
      const parentKey = all.get('ParentKey') ?? ''
      if (parentKey) all.delete('ParentKey')
      return { parentKey, attributes: [...all], place }
    })
}
