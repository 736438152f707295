import { quote, type SourceLocation } from '../../menu/error.ts'
import { MAX_DEPTH } from '../../menu/limits.ts'
import { isRecord } from '../../menu/record.ts'
import { appendToPointer } from '../../menu/schema/fields.ts'
import type { Context, Format } from '../context.ts'
import { LANGUAGE_FILE } from '../find/outside.ts'
import { partsOf } from '../find/side-files.ts'
import type { Parsed } from '../sources.ts'
import { type Entry, tableOf, titleFromLink } from '../table/entries.ts'
import { menuFromTable } from '../table/menu.ts'
import { asLocale } from '../translations.ts'

type Members = Record<string, unknown>

/** One menu in one language, which is empty for all of them. */
interface List {
  menu: string
  language: string
  entries: { members: Members; place: SourceLocation }[]
}

/** Hugo ignores the case of keys. */
const lowered = (value: unknown): Members =>
  Object.fromEntries(Object.entries(isRecord(value) ? value : {}).map(([key, member]) => [key.toLowerCase(), member]))

const text = (value: unknown): string => (typeof value === 'object' ? '' : String(value ?? ''))

function listsIn({ json, file, source }: Parsed): List[] {
  const read = (menus: unknown, language: string, pointer: string): List[] =>
    Object.entries(isRecord(menus) ? menus : {}).flatMap(([menu, list]) => {
      if (!Array.isArray(list) || !list.length) return []
      const entries = list.map((entry, at) => ({
        members: lowered(entry),
        place: { file, pointer: `${appendToPointer(pointer, menu)}/${at}` },
      }))
      return { menu, language, entries }
    })
  const inside = (config: unknown, language: string, pointer: string): List[] =>
    Object.entries(isRecord(config) ? config : {}).flatMap(([key, value]) => {
      if (/^menus?$/i.test(key)) return read(value, language, appendToPointer(pointer, key))
      if (!/^languages$/i.test(key) || !isRecord(value) || language) return []
      return Object.entries(value).flatMap(([code, own]) => inside(own, code, appendToPointer(`/${key}`, code)))
    })
  const lists = inside(json?.value, '', '')
  return lists.length || !json?.syntax ? lists : read(json.value, LANGUAGE_FILE.exec(source.name)?.[1] ?? '', '')
}

/** Flat entries in Hugo's names. Anything else is for the general reader. */
function areHugos(lists: List[], isToml: boolean): boolean {
  const all = lists.flatMap(({ entries }) => entries.map(({ members }) => members))
  const isFlat = (members: Members): boolean =>
    !('id' in members) && !Object.values(members).some((value) => Array.isArray(value) && value.some(isRecord))
  return (
    all.every((members) => isFlat(members) && (members.name || members.identifier || members.pageref)) &&
    all.some(({ weight, identifier, pageref, url }) => weight || identifier || pageref || (isToml && url)) &&
    all.some(({ url, pageref }) => url || pageref)
  )
}

const weightOf = ({ weight }: Members): number => Number(weight) || Number.MAX_SAFE_INTEGER

const inHugosOrder = ({ entries }: List): List['entries'] =>
  entries.toSorted(
    ({ members: one }, { members: other }) =>
      weightOf(one) - weightOf(other) || text(one.name).localeCompare(text(other.name), 'en'),
  )

function pageLink(reference: string, prefix: string): string {
  const path = reference
    .replace(/(\/|^)_?index\.\w+$|\.md$/, '')
    .toLowerCase()
    .replaceAll(' ', '-')
  return `/${prefix}/${path}/`.replace(/\/+/g, '/')
}

/** An entry is shared by the languages in which all but its texts agree. Any other is for its own alone. */
function merged(lists: List[], prefixOf: (language: string) => string, context: Context): Entry[] {
  const languages = new Set(lists.map(({ language }) => language))
  const entries = new Map<string, Entry & { locales: string[] }>()
  const roots: Entry[] = []
  for (const list of lists) {
    const locale = languages.size > 1 ? asLocale(list.language) : ''
    if (locale === undefined) {
      context.report.warn(
        'unknown-locale',
        `${quote(list.language)} is no language's code, so its menu is left out.`,
        list.entries[0]?.place ?? {},
      )
      continue
    }
    const sorted = inHugosOrder(list)
    const byName = new Map(
      ['name', 'identifier'].flatMap((key) => sorted.map((one) => [text(one.members[key]), one] as const)),
    )
    const done = new Map<Members, [key: string, entry: Entry]>()
    const place = ({ members, place: at }: List['entries'][number], depth: number): [string, Entry] => {
      const known = done.get(members)
      if (known) return known
      if (depth > MAX_DEPTH) context.report.fail('cycle', 'This entry is its own ancestor, or nests too deep.', at)
      const { name, identifier, parent, weight, url, pageref, title, params, ...others } = members
      const rest = { ...others, meta: params }
      const above = parent ? byName.get(text(parent)) : undefined
      const [parentKey, holder] = above ? place(above, depth + 1) : [list.menu]
      let key =
        JSON.stringify([identifier ?? pageref ?? url ?? name, weight, parent && !above, rest, parentKey.length]) +
        parentKey
      while (entries.get(key)?.locales.includes(locale)) key += `+${done.size}`
      let entry = entries.get(key)
      if (!entry) {
        const omission = parent && !above ? `its parent ${quote(text(parent))} is not in this file` : undefined
        entry = {
          fields: { ...rest, id: identifier, order: weightOf(members) },
          place: at,
          group: list.menu,
          omission,
          children: [],
          locales: [],
        }
        entries.set(key, entry)
        ;(holder?.children ?? roots).push(entry)
      }
      const link = pageref ? pageLink(text(pageref), prefixOf(list.language)) : text(url)
      const texts = {
        title: text(name) || titleFromLink(link || text(identifier), at, context),
        url: link,
        description: title,
      }
      for (const [field, value] of Object.entries(texts)) entry.fields[locale ? `${field}_${locale}` : field] = value
      entry.locales.push(locale)
      done.set(members, [key, entry])
      return [key, entry]
    }
    for (const one of sorted) place(one, 0)
  }
  for (const { fields, locales } of entries.values())
    if (locales.length < languages.size) fields['fp:locales'] = locales
  return roots
}

export const hugo: Format = {
  name: 'Hugo',
  read(parsed, context) {
    if (!areHugos(listsIn(parsed), parsed.json?.syntax === 'toml')) return undefined
    const others = partsOf(parsed.source).filter(({ name }) => LANGUAGE_FILE.test(name))
    const found = [parsed, ...others.map((file) => context.sources.parse(file))].flatMap(listsIn)
    const config = lowered(parsed.json?.value)
    const codes = [
      ...new Set([...found.map(({ language }) => language), ...Object.keys(lowered(config.languages))].filter(Boolean)),
    ]
    const main = text(config.defaultcontentlanguage) || (codes.includes('en') ? 'en' : (codes[0] ?? ''))
    // A language that lacks a menu has the site's.
    const lacking = (menu: string): string[] =>
      codes.filter((code) => !found.some((own) => own.menu === menu && own.language === code))
    const lists = found
      .flatMap((list) =>
        list.language || !codes.length ? list : lacking(list.menu).map((language) => ({ ...list, language })),
      )
      .sort((one, other) => Number(other.language === main) - Number(one.language === main))
    const prefixOf = (language: string): string =>
      language === main && !config.defaultcontentlanguageinsubdir ? '' : language
    const table = { ...tableOf(merged(lists, prefixOf, context), context), isNested: true }
    return { ...menuFromTable(table, context), locale: context.settings.locale ?? asLocale(main) }
  },
}
