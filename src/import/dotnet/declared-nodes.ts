import { quote } from '../../menu/error.ts'
import { appendToList } from '../../menu/lists.ts'
import type { Context } from '../context.ts'
import { attributeOf, type XmlElement } from '../syntax/xml.ts'
import type { DeclaredNode } from './code.ts'

/** A site map with the nodes that code declares, each after the other children of the node that it names. */
export function withDeclaredNodes(root: XmlElement, { code, definition, report }: Context): XmlElement {
  if (!code?.nodes.length) return root
  const waiting = new Map<string, DeclaredNode[]>()
  for (const node of code.nodes) appendToList(waiting, node.parentKey, node)

  const elementOf = ({ attributes, place }: DeclaredNode): XmlElement[] => {
    const [unknown] = attributes.find(([, value]) => value === undefined) ?? []
    if (unknown) {
      report.warn('unread-node', `${unknown} is not a constant in the source, so this node is left out.`, place)
      return []
    }
    const { file = '', line = 1 } = place
    const known = attributes.map(([name, value = '']): [string, string] => [name, value])
    return [{ tag: 'mvcSiteMapNode', name: 'mvcsitemapnode', attributes: known, children: [], text: '', file, line }]
  }
  const grown = (element: XmlElement): XmlElement => {
    // A node without a parent is the root, where the file has none.
    const key =
      element.name === 'mvcsitemap' && !element.children.length ? '' : attributeOf(element, 'key') || undefined
    const declared = key === undefined ? [] : (waiting.get(key) ?? [])
    if (key !== undefined) waiting.delete(key)
    return { ...element, children: [...element.children, ...declared.flatMap(elementOf)].map(grown) }
  }

  const whole = grown(root)
  // In an application with several site maps, the rest belong to the usual one.
  for (const { parentKey, place } of /^mvc\.sitemap$/i.test(definition.name) ? [...waiting.values()].flat() : []) {
    const cause = parentKey ? `no node in the menu has the key ${quote(parentKey)}` : 'it has no ParentKey'
    report.warn('orphan', `This node is left out, because ${cause}.`, place)
  }
  return whole
}
