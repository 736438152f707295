import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { getErrorMessage, quote, type SourceLocation } from '../../menu/error.ts'
import { TOO_DEEP_MESSAGE } from '../../menu/schema/validate.ts'
import type { Report } from '../report.ts'
import { lineCounter } from './lines.ts'

export interface XmlElement {
  /** As written, without a namespace prefix. */
  tag: string
  /** The tag in lower case. */
  name: string
  attributes: [name: string, value: string][]
  children: XmlElement[]
  text: string
  file: string
  line: number
}

type ParsedNode = Record<string | symbol, unknown>
type Fail = (message: string, line: number) => never

const ATTRIBUTE = '@_'
const POSITION = XMLParser.getMetaDataSymbol() as symbol
// Formats wrap each level of items in at most two more elements.
const MOST_NESTED = 128

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: ATTRIBUTE,
  parseTagValue: false,
  trimValues: false,
  // The parser leaves numeric references alone and passes unknown names, so they are decoded here.
  processEntities: false,
  cdataPropName: '#cdata',
  ignoreDeclaration: true,
  ignorePiTags: true,
  captureMetaData: true,
  jPath: false,
  maxNestedTags: MOST_NESTED,
  // Keeps a tag such as `constructor` from being taken for a property of Object.
  transformTagName: (tag) => (tag.startsWith('<') ? tag : `<${tag}`),
})

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }))

function decodeReferences(text: string, line: number, fail: Fail): string {
  if (!text.includes('&')) return text
  return text.replace(/&(?:(#x[0-9a-f]{1,6}|#\d{1,7}|\w{1,32});)?/gi, (written, name?: string) => {
    if (!name) fail(`A bare & in ${quote(text)} must be written &amp;.`, line)
    if (name[0] !== '#') {
      return ENTITIES.get(name) ?? fail(`XML has no entity ${written} Write the character itself, or its number.`, line)
    }
    const point = Number(`0${name.slice(1)}`)
    const isCharacter = point > 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff)
    return isCharacter ? String.fromCodePoint(point) : fail(`${written} is not a character.`, line)
  })
}

const MARKUP_WITHOUT_ELEMENTS = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<!ENTITY|<!DOCTYPE[^[>]*(?:\[|>|$)/gis

/** Refuses declarations, which could expand without end, and blanks a plain DOCTYPE, which says nothing. */
function withoutDoctype(text: string, file: string, report: Report): string {
  if (!/<!(DOCTYPE|ENTITY)/i.test(text)) return text
  return text.replace(MARKUP_WITHOUT_ELEMENTS, (found, offset: number) => {
    if (!/^<![DE]/i.test(found)) return found
    if (found.endsWith('>')) return found.replace(/[^\n]/g, ' ')
    const message = 'Entity declarations and a DOCTYPE with declarations of its own are not read. Remove the DOCTYPE.'
    return report.fail('xml-entities', message, { file, line: lineCounter(text)(offset) })
  })
}

function validate(text: string, fail: Fail): void {
  const lineAt = lineCounter(text)
  const control = text.search(/[^\t\n\x20-\uffff]/)
  if (control >= 0) fail(`The control character ${quote(text.charAt(control))} is not allowed.`, lineAt(control))
  const result = XMLValidator.validate(text)
  if (result === true) return
  const stillOpen = /^Invalid '\[(.*)\]' found/.exec(result.err.msg)?.[1]?.trim().split(/\s+/).at(-1)
  if (stillOpen) fail(`The file ends before ${stillOpen} is closed.`, lineAt(text.trimEnd().length))
  fail(result.err.msg.slice(0, 300), result.err.line)
}

/** The one XML reader: a well-formed file as elements that know their line. */
export function readXml(source: string, file: string, report: Report): XmlElement {
  // A cause may quote the file, and a .config holds secrets.
  const tell = (cause: string): string => (/\.config$/i.test(file) ? 'Malformed XML.' : `Malformed XML: ${cause}`)
  const fail: Fail = (cause, line) => report.fail('malformed-xml', tell(cause), { file, line })
  // Editors leave blank lines before the declaration, where XML allows nothing.
  const undeclared = source.replace(/^\s+<\?xml\s[^>]*>/, (found) => found.replace(/[^\n]/g, ' '))
  const text = withoutDoctype(undeclared, file, report)
  validate(text, fail)
  const lineAt = lineCounter(text)

  const adopt = (parent: XmlElement, nodes: ParsedNode[]): void => {
    for (const node of nodes) {
      const key = Object.keys(node).find((name) => name !== ':@') ?? ''
      if (key === '#text') parent.text += decodeReferences(String(node[key]), parent.line, fail)
      else if (key === '#cdata') parent.text += (node[key] as ParsedNode[])[0]?.['#text'] ?? ''
      else parent.children.push(toElement(key, node))
    }
    parent.text = parent.text.trim()
    // The parser's tree is the larger of the two, so it is let go as the copy grows.
    nodes.length = 0
  }

  const toElement = (key: string, node: ParsedNode): XmlElement => {
    const line = lineAt((node[POSITION] as { startIndex: number }).startIndex)
    const tag = key.slice(Math.max(1, key.indexOf(':') + 1))
    const element: XmlElement = { tag, name: tag.toLowerCase(), attributes: [], children: [], text: '', file, line }
    for (const [prefixed, value] of Object.entries((node[':@'] ?? {}) as Record<string, string>)) {
      const name = prefixed.slice(ATTRIBUTE.length)
      if (value.includes('<')) fail(`A < in the attribute "${name}" must be written &lt;. Is a quote missing?`, line)
      if (/^(xmlns|xsi)(:|$)|^xml:space$/.test(name)) continue
      element.attributes.push([name, decodeReferences(value.replace(/[\t\n]/g, ' '), line, fail)])
    }
    adopt(element, node[key] as ParsedNode[])
    return element
  }

  let nodes: ParsedNode[]
  try {
    nodes = parser.parse(text)
  } catch (error) {
    if (/nested tags/.test(getErrorMessage(error))) report.fail('too-deep', TOO_DEEP_MESSAGE, { file, line: 1 })
    fail(getErrorMessage(error).slice(0, 300), lineAt(text.length))
  }
  const document: XmlElement = { tag: '', name: '', attributes: [], children: [], text: '', file, line: 1 }
  adopt(document, nodes)
  const [root, second] = document.children
  if (second) fail(`<${second.tag}> follows the end of the document element.`, second.line)
  if (!root || document.text || !text.trimEnd().endsWith('>')) {
    fail('There is text outside the document element.', lineAt(text.trimEnd().length))
  }
  return root
}

export const placeOf = ({ file, line }: XmlElement): SourceLocation => ({ file, line })

export const attributeOf = (element: XmlElement, name: string): string | undefined =>
  element.attributes.find(([written]) => written.toLowerCase() === name)?.[1].trim()

export const childrenNamed = (element: XmlElement, name: string): XmlElement[] =>
  element.children.filter((child) => child.name === name)

export function findAll(
  element: XmlElement,
  test: (element: XmlElement) => boolean,
  found: XmlElement[] = [],
): XmlElement[] {
  if (test(element)) found.push(element)
  for (const child of element.children) findAll(child, test, found)
  return found
}
