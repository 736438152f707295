// What a file is, by patterns and without parsing it: a broken file must still be known for what it is.
import { MAX_DOCUMENT_BYTES } from '../../menu/limits.ts'
import { accessKindOf } from '../fields/access-names.ts'
import { isLikely, isParentKey } from '../fields/likely-names.ts'
import { fieldKey } from '../fields/names.ts'
import { looksLikeSql } from '../syntax/signs.ts'
import { evidentEncoding } from '../syntax/unicode.ts'
import { type File, once } from './folder.ts'
import { kindOfOutsideFile, OUTSIDE_FILE } from './outside.ts'

const HEAD_BYTES = 32_768

/** A file's text without XML comments, or nothing for one that is too large or cannot be read. */
export function glanceAt(file: File, most = Number.POSITIVE_INFINITY): string {
  try {
    if (file.size() > MAX_DOCUMENT_BYTES) return ''
    const bytes = file.bytes().subarray(0, most)
    const encoding = evidentEncoding(bytes) ?? ''
    const text = new TextDecoder(encoding.startsWith('utf-16') ? encoding : 'utf-8').decode(bytes)
    return text.replace(/<!--.*?(-->|$)|[\0\ufeff\ufffd]/gs, '').trimStart()
  } catch {
    return ''
  }
}

export const matchesIn = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), ([, found = '']) => found)

export const MAY_BE_MENU = /\.(sitemap|xml|json|jsonl|ndjson|csv|tsv|txt|config)$/i
export const USUAL_NAME = /^((web|mvc)\.sitemap|sitemap\.config|(navigation|menu)\.\w+)$/i

/** `join` gives items to roles, `roles` lists roles, and `names` lists anything at all by id and name. */
type Kind = 'site map' | 'document' | 'menu' | 'join' | 'roles' | 'names' | 'other'

const ITEM_KEY = /(menu|item|node|page|nav\w*|module|link|function)(id|key)s?$|^id(sub)?(menu|item|page)s?$/

export const isItemKey = (key: string): boolean => !key.includes('role') && ITEM_KEY.test(key)

function kindOfTable(keys: string[], file: File): Kind | undefined {
  const has = (pattern: RegExp): boolean => keys.some((key) => pattern.test(key))
  const hasTitle = has(/^(?!.*role).*(title|name|text|label|caption)/) || keys.some((key) => isLikely('title', key))
  const hasPlace =
    keys.some((key) => isParentKey(key) || isLikely('url', key)) ||
    has(/(url|uri|href|link|path|controller|route|routevalues|action)$/)
  const isAboutRoles = has(/^(\w*role(id|name|key|code)|role)$/) || /role/i.test(file.name)
  if (hasTitle && hasPlace && !(has(/^role(name|key|code)$/) && !has(/(title|text|label|caption|menuname)$|^name$/))) {
    return 'menu'
  }
  const grants = keys.some((key) => !isItemKey(key) && accessKindOf(key))
  const hasOwnTitle = has(/^(title|text|label|caption|name)$/) && !isAboutRoles
  if (keys.some(isItemKey) && !hasOwnTitle && (grants || isAboutRoles)) return 'join'
  if (has(/^user|userid$|email|password/) || !has(/id$/) || !has(/(name|title|role)$/)) return undefined
  return isAboutRoles ? 'roles' : 'names'
}

export const HEADER_WITHIN = 30

/** The names that may be a table's columns: its keys or tags, or else each of its first lines. */
function headersIn(text: string): string[][] {
  if (text[0] === '<') return [matchesIn(text, /(?:<|\s(?=[\w:.-]+\s*=))([\w:.-]+)/g).slice(1)]
  if (/^(\{|\[\s*[{\]])/.test(text)) return [matchesIn(text, /"([^"\n]{1,80})"\s*:/g)]
  return text.split(/[\r\n]+/, HEADER_WITHIN).map((line) => line.split(/[,;\t|]/))
}

export const isDump = once((file: File): boolean => looksLikeSql(glanceAt(file)))

export const kindOf = once((file: File): Kind => {
  if (/\.sitemap$/i.test(file.name)) return 'site map'
  if (OUTSIDE_FILE.test(file.name) || (file.isGiven && isDump(file))) return kindOfOutsideFile(file, glanceAt(file))
  if (/\.\w+$/.test(file.name) && !MAY_BE_MENU.test(file.name) && !file.isGiven) return 'other'
  const text = glanceAt(file, HEAD_BYTES)
  const root = text[0] === '<' ? (/<(?:\w+:)?(\w[\w.-]*)/.exec(text)?.[1] ?? '') : ''
  if (/^(mvc)?sitemap(node)?$/i.test(root) && /<(\w+:)?(mvc)?sitemapnode/i.test(text)) return 'site map'
  if (/^navnode$/i.test(root) || /^\{\s*"value"\s*:\s*\{.*"children"/is.test(text)) return 'site map'
  if (/\.(config|resx|cs)$/i.test(file.name) || /^(urlset|sitemapindex)$/.test(root)) return 'other'
  if (text[0] === '{' && /"items"\s*:\s*\[/.test(text) && !/"(parent_?id|pid|\w*role_?id)"/i.test(text))
    return 'document'
  for (const names of headersIn(text)) {
    const kind = names.length > 1 ? kindOfTable([...new Set(names.map(fieldKey))], file) : undefined
    // Much XML has names and paths, so it must also call itself a menu.
    if (kind && (kind !== 'menu' || !root)) return kind
  }
  return /menu|nav|^nodes$/i.test(root) ? 'menu' : 'other'
})

export const isSiteMap = (file: File): boolean =>
  /\.(sitemap|xml|config)$|^nav.*\.json$/i.test(file.name) && kindOf(file) === 'site map'

export const resemblesMenu = (file: File): boolean =>
  USUAL_NAME.test(file.name) || ['site map', 'document', 'menu'].includes(kindOf(file))
