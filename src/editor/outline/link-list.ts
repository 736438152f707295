import { MAX_DEPTH } from '../../menu/limits.ts'
import { suggestLink } from '../../menu/links/suggest-link.ts'
import { decode, splitPath, splitUrl } from '../../menu/links/url.ts'
import type { Item } from '../../menu/model.ts'

const isLink = (word: string): boolean =>
  /^(~?\/\S*|(https?:\/\/|mailto:|tel:|sms:)\S+)$/i.test(word) || suggestLink(word) !== undefined

/** `/visit/opening-hours.html` as "Opening hours". */
function titleFrom(url: string): string {
  const { origin, path } = splitUrl(url.replace(/^(mailto|tel|sms):/, ''))
  const last = splitPath(path).at(-1)
  if (!last || /[@+]/.test(last)) return last ?? (origin.replace(/^.*\/\/(www\.)?/, '') || 'Home')
  const words = decode(last)
    .replace(/\.\w+$/, '')
    .replace(/[-_]+/g, ' ')
  return words.charAt(0).toUpperCase() + words.slice(1)
}

function itemIn(line: string): Item {
  const [, marked, target] = /^\[(.*)\]\((\S+)\)$/.exec(line) ?? []
  const words = line.split(/\s+|[,;|](?=\/|https?:|www\.)/)
  const written =
    target ?? [words.at(-1), words[0]].map((word) => word?.replace(/[,;|]$/, '')).find((word) => word && isLink(word))
  if (!written) return { title: line }
  const url = suggestLink(written) ?? written
  const rest = line.endsWith(written) ? line.slice(0, -written.length) : line.replace(written, '')
  return { title: marked ?? (rest.replace(/^[\s,;|:–—-]+|[\s,;|:–—-]+$/g, '') || titleFrom(url)), url }
}

/** A line for each item: a title, a link or both, as from a spreadsheet or Markdown. Indented lines go inside. */
export function parseLinkList(text: string): Item[] {
  const top: Item = {}
  const open = [{ item: top, indent: -1 }]
  for (const line of text.split(/\r?\n/).filter((one) => one.trim())) {
    const indent = line.replaceAll('\t', '    ').search(/\S/)
    while ((open.at(-1)?.indent ?? -1) >= indent || open.length > MAX_DEPTH / 2) open.pop()
    const item = itemIn(line.trim().replace(/^([-*•]|\d+\.)\s+/, ''))
    const parent = open.at(-1)?.item ?? top
    parent.items ??= []
    parent.items.push(item)
    open.push({ item, indent })
  }
  return top.items ?? []
}
