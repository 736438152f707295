import { PreparedMenu } from '../../src/engine/prepared-menu.ts'
import { importMenu, renderJson } from '../../src/index.ts'

export const link = (title, url, more) => ({ title, url, ...more })
export const RULE = { separator: true }

const bytesOf = (content) =>
  content instanceof Uint8Array
    ? content
    : new TextEncoder().encode(typeof content === 'string' ? content : JSON.stringify(content))

/** Files given as `{ path: content }`, in which an object stands for its JSON. */
export const sourceFiles = (files) =>
  Object.entries(files).map(([path, content]) => ({ path, bytes: bytesOf(content) }))

export const imported = (files, options) => importMenu(sourceFiles(files), options)

export const menuOf = (document) => imported({ 'menu.json': document }).menu

export const planRender = (menu, options) => new PreparedMenu(menu, 'menu').plan(options)

export function refusalOf(files) {
  try {
    imported(files)
  } catch (error) {
    if (error.errors) return error.errors
    throw error
  }
  throw new Error('The source file was accepted.')
}

const SIGNS = { current: '!', ancestor: '+' }

/** Writes items as `A+(B! | C)`: `!` is current, `+` an ancestor and `|` a separator. */
export const sketch = (items) =>
  items
    .map((item) =>
      item.separator ? '|' : `${item.title}${SIGNS[item.state] ?? ''}${item.items ? `(${sketch(item.items)})` : ''}`,
    )
    .join(' ')

export const renderSketch = (menu, options) => sketch(renderJson(menu, options).items)

export const everyItem = (items = []) => items.flatMap((item) => [item, ...everyItem(item.items)])

/** A stored item by its title, in any locale. */
export const itemNamed = (menu, title) =>
  everyItem([menu.home ?? {}, ...menu.items]).find((item) =>
    [item.title, ...Object.values(item.title ?? {})].includes(title),
  )

/** Ten children to an item, numbered from 1, each with a link that spells its trail. */
export function generatedMenu(count, word = 'Section') {
  const all = [{ url: '', items: [] }]
  for (let number = 1; number <= count; number++) {
    const parent = all[Math.floor((number - 1) / 10)]
    all.push({ title: `${word} ${number}`, url: `${parent.url}/s${number}` })
    parent.items = [...(parent.items ?? []), all[number]]
  }
  return { items: all[0].items }
}

export function asSitemap({ items }) {
  const node = ({ title, url, description, items: children = [] }) =>
    `<siteMapNode url="~${url}" title="${title}"${description ? ` description="${description}"` : ''}${children.length ? `>\n${children.map(node).join('')}</siteMapNode>` : ' />'}\n`
  return `<?xml version="1.0" encoding="utf-8"?>\n<siteMap><siteMapNode>\n${items.map(node).join('')}</siteMapNode></siteMap>`
}
