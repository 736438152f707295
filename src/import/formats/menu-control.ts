import { quote } from '../../menu/error.ts'
import type { Access, Item, Style } from '../../menu/model.ts'
import { STYLE_PATTERNS, type StyleProperty } from '../../menu/style.ts'
import { type Draft, settle } from '../access.ts'
import type { Context, Format } from '../context.ts'
import { guardsOf } from '../dotnet/guards.ts'
import { takeData } from '../fields/data.ts'
import type { Fields } from '../fields/fields.ts'
import { takeRules } from '../fields/rules.ts'
import { isSeparatorTitle, takePresentation } from '../fields/usual-item.ts'
import { attributesOf, isAccess } from '../fields/xml-fields.ts'
import { type Group, menuFromGroups } from '../groups.ts'
import { findAll, placeOf, type XmlElement } from '../syntax/xml.ts'
import { rulesOn } from '../xml-items.ts'

const LEVELS = ['topmenu', 'submenu', 'childrenmenu', 'menuitem']

const APPEARANCE: Record<string, StyleProperty> = {
  menubarheight: 'height',
  itemheight: 'height',
  menubarwidth: 'width',
  itemwidth: 'width',
  borderwidth: 'borderWidth',
  locationx: 'left',
  locationy: 'top',
  bgcolor: 'background',
  forecolor: 'color',
  hoveredbackcolor: 'hoverBackground',
  menufont: 'font',
  topmenufont: 'font',
}

/** .NET writes a font as `Arial, 10pt, style=Bold`, and a colour as a name, hex digits or `255, 0, 0`. */
function cssValues(property: StyleProperty, text: string): [StyleProperty, string][] {
  if (property === 'font') {
    const size = /\d+(\.\d+)?(pt|px|em)\b/.exec(text)?.[0]
    const names = text
      .replace(size ?? '', '')
      .replaceAll(/["']|style=.*/g, '')
      .split(',')
    const family = names
      .map((name) => name.trim())
      .filter(Boolean)
      .join(', ')
    return [...(family ? [['font', family]] : []), ...(size ? [['fontSize', size]] : [])] as [StyleProperty, string][]
  }
  if (/^\d+, *\d+, *\d+$/.test(text)) return [[property, `rgb(${text})`]]
  return [[property, /color|background/i.test(property) && /^[0-9a-f]{6}$/i.test(text) ? `#${text}` : text]]
}

function takeStyle(fields: Fields): Style | undefined {
  const style: Style = {}
  for (const [key, property] of Object.entries(APPEARANCE)) {
    const [name, text] = [fields.nameOf(key), fields.take(key)]
    for (const [target, value] of text ? cssValues(property, text) : []) {
      if (STYLE_PATTERNS[target].test(value)) style[target] = value
      else fields.warn('invalid-value', `${name}=${quote(text ?? '')} is not a CSS value of that kind, and is ignored.`)
    }
  }
  const opensOnHover = fields.takeFlag(['autodropdown'], false)
  const delay = fields.takeNumber('dropdowndelay')
  if (opensOnHover !== undefined) style.openOn = opensOnHover ? 'hover' : 'click'
  if (delay !== undefined) style.delay = Math.min(Math.max(delay, 0), 10_000)
  return Object.keys(style).length ? style : undefined
}

function takeId(element: XmlElement, fields: Fields, context: Context): string | undefined {
  const id = fields.take('id')
  if (!id) context.report.error('missing-field', `<${element.tag}> needs an "id".`, fields.place)
  else if (!context.claimId(id))
    context.report.error('duplicate-id', `The id ${quote(id)} is already used.`, fields.place)
  return id
}

function readItem(element: XmlElement, context: Context): Draft & { isParent: boolean | undefined } {
  const fields = attributesOf(element, context)
  const [id, title, url] = [
    takeId(element, fields, context),
    fields.take('text', 'title'),
    fields.take('linkurl', 'url'),
  ]
  if (!title) context.report.error('missing-field', `<${element.tag}> needs a "text".`, fields.place)
  const isLink = fields.takeFlag(['islink'], true) !== false
  const isParent = fields.takeFlag(['isparent'], true)
  const rules = [...takeRules(fields), ...guardsOf({ url: isLink ? url : undefined }, fields, context)]
  const item: Item = isSeparatorTitle(title)
    ? { id, separator: true }
    : {
        id,
        title,
        url: isLink ? url : undefined,
        style: takeStyle(fields),
        ...takePresentation(fields),
        data: takeData(fields),
      }
  return { item: context.item(item, fields.place), rules, isParent }
}

/** An element belongs to the last one of a higher level, whether it is inside that one or follows it. */
function readMenu(menu: XmlElement, isAlone: boolean, context: Context): Group {
  type Open = { level: number; children: Draft[]; draft?: ReturnType<typeof readItem> }
  const top: Open = { level: -1, children: [] }
  const open = [top]
  const closeDownTo = (level: number): void => {
    while ((open.at(-1) ?? top).level >= level) {
      const { draft, children } = open.pop() ?? top
      if (!draft || !children.length) continue
      draft.item.items = settle(children, context)
      const place = context.places.get(draft.item) ?? {}
      if (draft.isParent === false)
        context.report.warn('not-a-parent', 'isparent is false, but the items below it are kept.', place)
    }
  }
  const visit = (element: XmlElement, above: number, around: Access[]): void => {
    const named = LEVELS.indexOf(element.name)
    if (named < 0 && isAccess(element, context)) return
    if (named < 0)
      context.report.warn(
        'ignored-element',
        `<${element.tag}> is no level of this menu, and is left out.`,
        placeOf(element),
      )
    const level = named < 0 ? above : Math.max(named, above + 1)
    if (named >= 0) {
      closeDownTo(level)
      const parent = open.at(-1) ?? top
      if (level > 0 && parent === top)
        context.report.error('no-parent', `<${element.tag}> has no <topmenu> before it.`, placeOf(element))
      const draft = readItem(element, context)
      draft.rules.push(...around)
      parent.children.push(draft)
      open.push({ level, children: [], draft })
    }
    const rules = named < 0 ? [...around, ...rulesOn(element, context)] : []
    for (const child of element.children) visit(child, level, rules)
  }
  const fields = attributesOf(menu, context)
  const name = isAlone ? '' : (takeId(menu, fields, context) ?? '')
  for (const child of menu.children) visit(child, -1, [])
  closeDownTo(0)
  return {
    name,
    place: fields.place,
    style: takeStyle(fields),
    rules: takeRules(fields),
    items: settle(top.children, context),
  }
}

export const menuControl: Format = {
  name: 'menu control',
  read({ xml }, context) {
    const menus = xml ? findAll(xml, ({ name }) => name === 'menu') : []
    if (!xml || !menus.some((menu) => menu.children.some(({ name }) => name === 'topmenu'))) return undefined
    return menuFromGroups(
      menus.map((menu) => readMenu(menu, menus.length === 1, context)),
      rulesOn(xml, context),
      context,
    )
  },
}
