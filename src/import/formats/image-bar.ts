import { type Draft, settle } from '../access.ts'
import type { Format } from '../context.ts'
import { takeUsualItem } from '../fields/usual-item.ts'
import { fieldsOf } from '../fields/xml-fields.ts'
import { menuFromGroups } from '../groups.ts'
import { placeOf, type XmlElement } from '../syntax/xml.ts'
import { rulesOn } from '../xml-items.ts'

const isButton = ({ children }: XmlElement): boolean =>
  children.some(({ name }) => ['buttonlink', 'imagesrc'].includes(name))

export const imageBar: Format = {
  name: 'image bar',
  read({ xml }, context) {
    if (xml?.name !== 'navbar' || !xml.children.some(isButton)) return undefined
    const groups = new Map<string, { first: XmlElement; drafts: Draft[] }>()
    // A DataSet saves its schema beside its rows.
    for (const button of xml.children.filter(({ name }) => name !== 'schema')) {
      const fields = fieldsOf(button, context)
      fields.set('title', fields.take('alttext', 'title') ?? '')
      fields.set('url', fields.take('buttonlink', 'url') ?? '')
      const group = groups.get(button.name) ?? { first: button, drafts: [] }
      groups.set(button.name, group)
      group.drafts.push(takeUsualItem(fields, context))
    }
    const menu = menuFromGroups(
      Array.from(groups.values(), ({ first, drafts }) => ({
        name: first.tag,
        place: placeOf(first),
        items: settle(drafts, context),
      })),
      rulesOn(xml, context),
      context,
    )
    return { ...menu, defaults: { view: 'images', ...menu.defaults } }
  },
}
