import { isRecord } from '../../menu/record.ts'
import type { Context, Format } from '../context.ts'
import { textOfMarkup } from '../syntax/html.ts'
import { attributeOf, childrenNamed, placeOf, type XmlElement } from '../syntax/xml.ts'
import { type Entry, pairsOf, tableOf } from '../table/entries.ts'
import { menuFromTable } from '../table/menu.ts'

const textOf = (element: XmlElement | undefined, ...names: string[]): string =>
  element?.children.find(({ name }) => names.includes(name))?.text ?? ''

/** The strings of a PHP-serialised list, or a plain value. */
const listIn = (value = ''): string[] =>
  value.startsWith('a:') ? Array.from(value.matchAll(/s:\d+:"(.*?)";/g), ([, text = '']) => text) : [value]

interface Site {
  address: string
  posts: Map<string, XmlElement>
  terms: Map<string, XmlElement>
}

type Meta = Record<string, string | undefined>
type Target = { title?: string; url?: string; isGuessed?: boolean; omission?: string }

/** An export has no address for a term or an archive, so those are WordPress's defaults. */
function targetOf(meta: Meta, hasTitle: boolean, { address, posts, terms }: Site): Target {
  const { _menu_item_type: type, _menu_item_object: kind = '', _menu_item_object_id: id = '' } = meta
  if (type === 'post_type_archive') return { title: kind, url: `${address}/${kind}/`, isGuessed: true }
  if (type !== 'post_type' && type !== 'taxonomy') return { url: meta._menu_item_url }
  const target = (type === 'taxonomy' ? terms : posts).get(id)
  if (!target && hasTitle && type === 'post_type') return { url: `${address}/?p=${id}`, isGuessed: true }
  if (!target) return { omission: 'what it links to is not in the export' }
  if (type === 'taxonomy') {
    const slug = textOf(target, 'category_nicename', 'tag_slug', 'term_slug')
    const url = `${address}/${kind.replace(/^post_(?=tag)/, '')}/${slug}/`
    return { title: textOf(target, 'cat_name', 'tag_name', 'term_name'), url, isGuessed: true }
  }
  if (!/^(publish|inherit|)$/.test(textOf(target, 'status'))) return { omission: 'what it links to is not published' }
  return { title: textOf(target, 'title'), url: textOf(target, 'link') }
}

/** WordPress has no rules of its own. These are those of the plugins Nav Menu Roles and If Menu. */
function rulesIn({ _nav_menu_role: role = '', if_menu_enable: isConditional, ...others }: Meta): object {
  const access = role === 'in' ? 'signed-in' : role === 'out' ? 'anonymous' : undefined
  return {
    ...others,
    access,
    roles: access ? undefined : listIn(role),
    visibleIf: listIn(isConditional).includes('1') || /i:1;}/.test(isConditional ?? '') || undefined,
  }
}

function fromExport(channel: XmlElement, context: Context): Entry[] {
  const byId = (key: string): Map<string, XmlElement> =>
    new Map(channel.children.map((child) => [textOf(child, key), child]))
  const site = { address: textOf(channel, 'link').replace(/\/$/, ''), posts: byId('post_id'), terms: byId('term_id') }
  return channel.children
    .filter((item) => textOf(item, 'post_type') === 'nav_menu_item')
    .map((item): Entry => {
      const meta: Meta = Object.fromEntries(
        childrenNamed(item, 'postmeta').map((one) => [textOf(one, 'meta_key'), textOf(one, 'meta_value')]),
      )
      const [place, title] = [placeOf(item), textOf(item, 'title')]
      const target = targetOf(meta, title !== '', site)
      if (target.isGuessed)
        context.report.warn(
          'guessed-link',
          "The export has no address for this item, so WordPress's default is used.",
          place,
        )
      if (!meta._menu_item_type) context.report.warn('no-link', 'The export does not say where this item leads.', place)
      const menu = childrenNamed(item, 'category').find((one) => attributeOf(one, 'domain') === 'nav_menu')
      const fields = {
        id: textOf(item, 'post_id'),
        parent: meta._menu_item_menu_item_parent,
        order: textOf(item, 'menu_order'),
        title: textOfMarkup(title || target.title || ''),
        url: target.url,
        description: textOfMarkup(childrenNamed(item, 'encoded').find(({ text }) => text)?.text ?? ''),
        enabled: /^(publish|)$/.test(textOf(item, 'status')),
        target: meta._menu_item_target,
        rel: meta._menu_item_xfn,
        class: listIn(meta._menu_item_classes).join(' '),
      }
      return {
        fields,
        place,
        group: menu && (attributeOf(menu, 'nicename') ?? menu.text),
        omission: target.omission,
        around: pairsOf(rulesIn(meta)),
      }
    })
}

function fromRest(record: Record<string, unknown>, at: number, file: string): Entry {
  const {
    id,
    parent,
    menu_order: order,
    title,
    url,
    description,
    attr_title,
    status,
    invalid,
    target,
    xfn,
    classes,
    menus,
    _links,
    ...others
  } = record
  const fields = {
    ...{ id, parent, order, url, target },
    title: textOfMarkup(String((isRecord(title) ? (title.rendered ?? title.raw) : title) ?? '')),
    description: description || attr_title,
    enabled: (status ?? 'publish') === 'publish',
    rel: [xfn].flat().join(' '),
    class: [classes].flat().join(' '),
  }
  const omission = invalid ? 'what it links to is gone' : undefined
  return {
    fields,
    place: { file, pointer: `/${at}` },
    group: `menu-${[menus].flat()[0] ?? 0}`,
    omission,
    around: pairsOf(others),
  }
}

const isRestItem = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) &&
  'menu_order' in value &&
  isRecord(value.title) &&
  ('rendered' in value.title || 'raw' in value.title) &&
  'url' in value

export const wordpress: Format = {
  name: 'WordPress',
  read({ xml, json, file }, context) {
    const channel = xml?.name === 'rss' ? xml.children.find((child) => textOf(child, 'wxr_version')) : undefined
    const records =
      Array.isArray(json?.value) && json.value.length && json.value.every(isRestItem) ? json.value : undefined
    const entries = channel ? fromExport(channel, context) : records?.map((record, at) => fromRest(record, at, file))
    if (entries?.length === 0)
      context.report.fail('not-a-menu', 'This WordPress export has no menu items. Export "All content".', {
        file,
        line: 1,
      })
    if (records?.length === 100)
      context.report.warn('partial-list', 'These are 100 items, a full page. Add those of the next.', { file, line: 1 })
    return entries && menuFromTable(tableOf(entries, context), context)
  },
}
