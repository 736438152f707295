import { MAX_ITEMS } from '../menu/limits.ts'
import { looksLikeJson } from './syntax/json.ts'
import { lineCounter } from './syntax/lines.ts'
import { looksLikeXml, looksLikeYaml } from './syntax/signs.ts'

// The parsers build a run of text letter by letter, at some thirty bytes each.
const LONGEST_RUN = 1_000_000

/** What starts a node in this syntax, and the room that one takes. */
function nodeStartIn(text: string, isJson: boolean): [start: RegExp, weight: number] {
  if (looksLikeXml(text)) return [/<[^/]|=\s*["']/g, 1]
  if (looksLikeYaml(text)) return [/[,\n[{]|- /g, 5]
  return [isJson ? /[{[]|",/g : /[,;\t|\n]/g, 0.125]
}

/**
 * The room that parsing a text takes, in XML elements and attributes or their equal. Memory goes by
 * the node more than by the byte. Counting stops once it is past `most`.
 */
export function nodesIn(text: string, most: number): number {
  const isJson = looksLikeJson(text)
  const [start, weight] = nodeStartIn(text, isJson)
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

function lineOfExcess(text: string, pattern: RegExp, most: number): number | undefined {
  let count = 0
  for (const { 1: link, index } of text.matchAll(pattern)) if (link && ++count > most) return lineCounter(text)(index)
  return undefined
}

/** The line on which XML, HTML or YAML has more nodes or links than a menu can have items. */
export function lineOfExcessItem(text: string): number | undefined {
  // An item may have a link in two spellings, or lists of its own. What is near the limit is left to the exact count.
  if (looksLikeXml(text)) return lineOfExcess(text, COMMENT_OR_LINK, 2 * MAX_ITEMS)
  return looksLikeYaml(text) ? lineOfExcess(text, YAML_ENTRY, 4 * MAX_ITEMS) : undefined
}
