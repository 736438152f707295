import { LIMITS } from '../menu/model.ts'
import { looksLikeJson } from './syntax/json.ts'
import { lineCounter } from './syntax/lines.ts'
import { looksLikeYaml } from './syntax/signs.ts'
import { looksLikeXml } from './syntax/xml.ts'

// The parsers build a run of text letter by letter, at some thirty bytes each.
const LONGEST_RUN = 1_000_000

/**
 * The room that parsing a text takes, in XML elements and attributes or their equal. Memory goes by
 * the node more than by the byte. Counting stops once it is past `most`.
 */
export function nodesIn(text: string, most: number): number {
  const isJson = looksLikeJson(text)
  const [start, weight] = looksLikeXml(text)
    ? [/<[^/]|=\s*["']/g, 1]
    : looksLikeYaml(text)
      ? [/[,\n[{]|- /g, 5]
      : [isJson ? /[{[]|",/g : /[,;\t|\n]/g, 0.125]
  let nodes = 0
  for (let previous = 0; nodes <= most; previous = start.lastIndex) {
    const isFound = start.test(text)
    if (!isJson && (isFound ? start.lastIndex : text.length) - previous > LONGEST_RUN) return Number.POSITIVE_INFINITY
    if (!isFound) break
    // An object takes twice the room of a string.
    nodes += isJson && text[start.lastIndex - 1] !== ',' ? 2 * weight : weight
  }
  return nodes
}

const COMMENT_OR_LINK =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|(<(?:(?:mvc)?sitemapnode|navnode)\b[^<]*|<(?:url|href|link|hyperlink)>|\s(?:url|href|link|linkurl)\s*=)/gis

const YAML_ENTRY = /(^ *-\s|[{[])/gm

/** The line on which XML, HTML or YAML has more nodes or links than a menu can have items. */
export function lineOfExcessItem(text: string): number | undefined {
  // An item may have a link in two spellings, or lists of its own. What is near the limit is left to the exact count.
  const [pattern, each] = looksLikeXml(text) ? [COMMENT_OR_LINK, 2] : looksLikeYaml(text) ? [YAML_ENTRY, 4] : []
  let count = 0
  for (const { 1: link, index } of pattern ? text.matchAll(pattern) : []) {
    if (link && ++count > (each ?? 1) * LIMITS.items) return lineCounter(text)(index)
  }
  return undefined
}
