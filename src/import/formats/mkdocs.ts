import { getScheme, splitUrl } from '../../menu/links/url.ts'
import { isRecord } from '../../menu/record.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import type { Format } from '../context.ts'
import { hasLink, hasTitle } from '../fields/nested.ts'
import { type Entry, tableOf, titleFromLink } from '../table/entries.ts'
import { menuFromTable } from '../table/menu.ts'

const PAGE = /^(.*?)([^/]*)\.(?:md|markdown|mdown|mkdn|mkd)(#.*)?$/i

/** A page, `Title: page` or `Title: [entries]`. */
function isEntry(entry: unknown): boolean {
  const [only, other] = isRecord(entry) ? Object.values(entry) : [entry]
  if (other !== undefined || hasTitle(entry) || hasLink(entry)) return false
  return typeof only === 'string' || (Array.isArray(only) && only.every(isEntry))
}

export const mkdocs: Format = {
  name: 'MkDocs',
  read({ json, file }, context) {
    const config = json?.value
    if (!isRecord(config)) return undefined
    // Before 1.0 it was `pages`, and plugins keep a `nav` in a file of its own.
    const key = 'site_name' in config && !config.nav ? 'pages' : 'nav'
    const nav = config[key]
    const isNav = json?.syntax === 'yaml' && Array.isArray(nav) && nav.every(isEntry)
    if (!(isNav || 'site_name' in config || 'INHERIT' in config)) return undefined
    if (!Array.isArray(nav)) {
      if (json?.syntax !== 'yaml') return undefined
      const cause = config.INHERIT ? 'Give the file that it inherits from' : 'MkDocs then lists the folder of pages'
      return context.report.fail('not-a-menu', `This MkDocs file has no "nav". ${cause}.`, { file, line: 1 })
    }
    const site = typeof config.site_url === 'string' && getScheme(config.site_url) ? splitUrl(config.site_url).path : ''
    const root = context.settings.base ? '~/' : site.replace(/\/?$/, '/')
    const linkTo = (path: string): string => {
      if (getScheme(path) || path.startsWith('/')) return path
      const [, folder, name, hash = ''] = PAGE.exec(path) ?? []
      if (name === undefined) return root + path
      const isIndex = /^(index|README)$/.test(name)
      const page = config.use_directory_urls === false ? `${isIndex ? 'index' : name}.html` : isIndex ? '' : `${name}/`
      return root + folder + page + hash
    }
    const entryOf = (title: string, value: unknown, pointer: string, depth: number): Entry => {
      const place = { file, pointer }
      context.checkDepth(depth, place)
      if (typeof value === 'object' && value)
        return { fields: { title }, place, children: entriesIn(value, pointer, depth + 1) }
      const path = String(value ?? '').replaceAll('\\', '/')
      if (/^(!|\.\.\.( |$))|\*/.test(path)) return { fields: {}, place, omission: 'only a plugin can fill it' }
      return { fields: { title: title || titleFromLink(path, place, context), url: path && linkTo(path) }, place }
    }
    const entriesIn = (list: object, pointer: string, depth: number): Entry[] =>
      Object.entries(list).flatMap(([key, value]) => {
        const own = appendToPointer(pointer, key)
        if (!Array.isArray(list)) return entryOf(key, value, own, depth)
        return isRecord(value) ? entriesIn(value, own, depth) : entryOf('', value, own, depth)
      })
    return menuFromTable(tableOf(entriesIn(nav, `/${key}`, 1), context), context)
  },
}
