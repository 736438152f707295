import { encode } from '../../menu/links/url.ts'
import { settle, under } from '../access.ts'
import type { Format } from '../context.ts'
import { readItems, rulesOn } from '../xml-items.ts'

export const nodesAndLinks: Format = {
  name: 'nodes and links',
  read({ xml }, context) {
    if (xml?.name !== 'nodes' || !xml.children.some(({ name }) => name === 'node')) return undefined
    const drafts = readItems(xml, context, (element, { item }) => {
      // A node without a link is named after its controller.
      if (element.name !== 'node' || item.url || typeof item.title !== 'string') return
      item.url = /^home$/i.test(item.title) ? '~/' : `~/${encode(item.title)}`
    })
    return { items: settle(under(rulesOn(xml, context), drafts), context) }
  },
}
