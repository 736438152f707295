import { MAX_DEPTH } from '../../menu/limits.ts'
import { suggestLink } from '../../menu/links/suggest-link.ts'
import { decode, splitPath, splitUrl } from '../../menu/links/url.ts'
import type { Item } from '../../menu/model.ts'

/** A pasted list gets half of the depth limit, because it may be inserted inside other items. */
const MAX_PASTED_DEPTH = MAX_DEPTH / 2
const TAB_AS_SPACES = '    '

const LINK = /^(~?\/\S*|(https?:\/\/|mailto:|tel:|sms:)\S+)$/i
const MARKDOWN_LINK = /^\[(.*)\]\((\S+)\)$/
const LIST_MARKER = /^([-*•]|\d+\.)\s+/
/** Punctuation separates words only directly before a link, as in `Fish, chips,/food`. */
const WORD_SEPARATOR = /\s+|[,;|](?=\/|https?:|www\.)/
const TRAILING_SEPARATOR = /[,;|]$/
const SURROUNDING_PUNCTUATION = /^[\s,;|:–—-]+|[\s,;|:–—-]+$/g

const isLink = (word: string): boolean => LINK.test(word) || suggestLink(word) !== undefined

/** Turns a URL such as `/visit/opening-hours.html` into "Opening hours". */
function deriveTitle(url: string): string {
  const { origin, path } = splitUrl(url.replace(/^(mailto|tel|sms):/, ''))
  const lastSegment = splitPath(path).at(-1)
  if (lastSegment === undefined) {
    const host = origin.replace(/^.*\/\/(www\.)?/, '')
    return host || 'Home'
  }
  const isEmailOrPhone = /[@+]/.test(lastSegment)
  if (isEmailOrPhone) return lastSegment
  const withoutExtension = decode(lastSegment).replace(/\.\w+$/, '')
  const words = withoutExtension.replace(/[-_]+/g, ' ')
  return words.charAt(0).toUpperCase() + words.slice(1)
}

/** Only the last or the first word of a line can be its link. */
function findLink(line: string): string | undefined {
  const words = line.split(WORD_SEPARATOR).map((word) => word.replace(TRAILING_SEPARATOR, ''))
  return [words.at(-1), words[0]].find((word) => word && isLink(word))
}

function parseLine(line: string): Item {
  const [, markdownTitle, markdownLink] = MARKDOWN_LINK.exec(line) ?? []
  const link = markdownLink ?? findLink(line)
  if (!link) return { title: line }
  const url = suggestLink(link) ?? link
  if (markdownTitle !== undefined) return { title: markdownTitle, url }
  const withoutLink = line.endsWith(link) ? line.slice(0, -link.length) : line.replace(link, '')
  const title = withoutLink.replace(SURROUNDING_PUNCTUATION, '')
  return { title: title || deriveTitle(url), url }
}

/**
 * Parses text with one item on each line: a title, a link or both, as copied from a spreadsheet or Markdown.
 * An indented line becomes a child of the line above it.
 */
export function parseLinkList(text: string): Item[] {
  const root: Item = {}
  const ancestors: { item: Item; indent: number }[] = []
  for (const line of text.split(/\r?\n/)) {
    if (!line.trim()) continue
    const indent = line.replaceAll('\t', TAB_AS_SPACES).search(/\S/)
    while ((ancestors.at(-1)?.indent ?? -1) >= indent) ancestors.pop()
    if (ancestors.length >= MAX_PASTED_DEPTH) ancestors.pop()

    const item = parseLine(line.trim().replace(LIST_MARKER, ''))
    const parent = ancestors.at(-1)?.item ?? root
    parent.items ??= []
    parent.items.push(item)
    ancestors.push({ item, indent })
  }
  return root.items ?? []
}
