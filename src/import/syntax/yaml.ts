import { isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from 'yaml'
import type { DiagnosticCode } from '../../menu/diagnostics/codes.ts'
import { MAX_DEPTH, MAX_SOURCE_BYTES } from '../../menu/limits.ts'
import { isRecord } from '../../menu/record.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import { TOO_DEEP_MESSAGE } from '../../menu/schema/validate.ts'
import type { Report } from '../report.ts'
import type { JsonFile } from './json.ts'

const DEEPEST = 4 * MAX_DEPTH
const MOST_REPEATED = MAX_SOURCE_BYTES / 2
const SIZE_OF_A_VALUE = 16

/** YAML as plain values. A tag is passed over, never acted on. */
export function readYaml(text: string, file: string, report: Report): JsonFile {
  const lineCounter = new LineCounter()
  const fail = (code: DiagnosticCode, message: string, offset = 0): never =>
    report.fail(code, message, { file, line: lineCounter.linePos(offset).line || 1 })
  // The library's own checks on keys and aliases take time by the square of their number.
  const document = parseDocument(text, { lineCounter, uniqueKeys: false, prettyErrors: false, resolveKnownTags: false })
  const [error] = document.errors
  if (error?.code === 'RESOURCE_EXHAUSTION') fail('too-deep', TOO_DEEP_MESSAGE, error.pos[0])
  if (error?.code === 'MULTIPLE_DOCS') fail('malformed-yaml', 'A second YAML document starts here.', error.pos[0])
  if (error) fail('malformed-yaml', `Malformed YAML: ${error.message.slice(0, 200)}.`, error.pos[0])

  const anchors = new Map<string, { value: unknown; size: number }>()
  const lines = new Map<string, number>()
  let [size, repeated] = [0, 0]

  const contentOf = (node: Node, pointer: string, depth: number): unknown => {
    if (isSeq(node)) return node.items.map((item, at) => plain(item, `${pointer}/${at}`, depth + 1))
    if (!isMap(node)) return isScalar(node) ? node.value : null
    const [own, merged] = [new Map<string, unknown>(), [] as unknown[]]
    for (const pair of node.items) {
      const key = String(plain(pair.key, pointer, depth + 1))
      const value = plain(pair.value, appendToPointer(pointer, key), depth + 1)
      if (own.has(key)) fail('malformed-yaml', 'Malformed YAML: this key is repeated.', (pair.key as Node).range?.[0])
      if (key === '<<') merged.push(value)
      else own.set(key, value)
    }
    return Object.fromEntries([...merged.flat().filter(isRecord).reverse().flatMap(Object.entries), ...own])
  }

  const plain = (given: unknown, pointer: string, depth: number): unknown => {
    const node = given as Node | null
    if (!node) return null
    const [start = 0, end = 0] = node.range ?? []
    if (depth > DEEPEST) fail('too-deep', TOO_DEEP_MESSAGE, start)
    if (!lines.has(pointer) && !isScalar(node)) lines.set(pointer, lineCounter.linePos(start).line)
    if (isAlias(node)) {
      const anchor = anchors.get(node.source) ?? fail('malformed-yaml', 'This alias has no anchor before it.', start)
      size += anchor.size
      repeated += anchor.size
      if (repeated > MOST_REPEATED) fail('yaml-aliases', 'The aliases repeat more than 5 MiB of values.', start)
      return anchor.value
    }
    const before = size
    size += SIZE_OF_A_VALUE + (isScalar(node) ? end - start : 0)
    const value = contentOf(node, pointer, depth)
    if (node.anchor) anchors.set(node.anchor, { value, size: size - before })
    return value
  }

  return { value: plain(document.contents, '', 0), syntax: 'yaml', starts: lines }
}
