import * as v from 'valibot'
import { LOCALE_TAG } from '../locale.ts'
import {
  ATTRIBUTE_NAME,
  CHANGE_FREQUENCIES,
  type Defaults,
  ELEMENT_ID,
  EXPAND_MODES,
  HOME_MODES,
  type Image,
  type Item,
  MENU_NAME,
  type Menu,
  type Style,
  SURFACES,
  THEMES,
  VIEWS,
  WORDS,
} from '../model.ts'
import { COLOR, FONT, LENGTH } from '../style.ts'

/** One schema for each field of a type. With it, the compiler rejects a field that only one of the two has. */
type FieldSchemas<Type> = { [Field in keyof Required<Type>]: v.GenericSchema<Type[Field]> }

export const W3C_DATE = /^\d{4}(-\d\d(-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?)?)?$/

/** Defines a string that must match a pattern. `expected` completes the error message "… expects". */
const defineString = (pattern: RegExp, expected: string): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(pattern, expected))

/** Defines an optional field, with the description that code editors show for it. */
const defineField = <T>(
  schema: v.GenericSchema<T>,
  description: string,
): v.OptionalSchema<v.GenericSchema<T>, undefined> => v.optional(v.pipe(schema, v.description(description)))

const nonEmptyString = defineString(/\S/, 'a name that is not empty')
const nonEmptyStrings = v.array(nonEmptyString)
const positiveInteger = v.pipe(v.number(), v.integer('a whole number'), v.minValue(1, 'a number from 1 up'))
const color = v.optional(defineString(COLOR, 'a CSS colour, such as #0b57d0'))
const length = v.optional(v.union([v.number(), defineString(LENGTH, 'a CSS length, such as 2rem')]))

export const localeTag = defineString(LOCALE_TAG, 'a locale, such as fr or zh-TW')
export const text = v.union([v.string(), v.record(localeTag, v.string())], 'a string, or one string per locale')

const style = v.strictObject({
  background: color,
  color,
  hoverBackground: color,
  accent: color,
  borderColor: color,
  font: v.optional(defineString(FONT, 'font names without quotes, such as Segoe UI, sans-serif')),
  fontSize: length,
  height: length,
  width: length,
  borderWidth: length,
  radius: length,
  left: length,
  top: length,
  openOn: v.optional(v.picklist(['click', 'hover'])),
  delay: v.optional(v.pipe(v.number(), v.minValue(0, 'milliseconds from 0 up'), v.maxValue(10_000, 'at most 10000'))),
} satisfies FieldSchemas<Style>)

const image = v.strictObject({
  src: v.string(),
  active: v.optional(v.string()),
  hover: v.optional(v.string()),
  alt: v.optional(text),
} satisfies FieldSchemas<Image>)

const time = defineString(
  /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/,
  'a time with its zone, such as 2027-03-01T09:00:00Z',
)
const attributeName = defineString(
  ATTRIBUTE_NAME,
  'download, hreflang or a data-* name in small letters, other than data-hx-*',
)

const MAX_INCLUDING_MENUS = 250

const localeRoot = defineString(
  /^(\/(?![/\\])|https?:\/\/[^\s/?#@\\]+(\/|$))[^\s?#\\]*$/,
  'a path such as /fr, or a URL such as https://fr.example.com',
)

const PRIORITY_RANGE = 'a number from 0 to 1'

/** The schemas of an item's fields, apart from its children. Documents are written in this order. */
export const itemFields = {
  id: defineField(nonEmptyString, 'Unique in the menu. Derived from the title when absent.'),
  title: defineField(
    text,
    'The label. {name|fallback} takes a value from the caller or the page, and {visitor.name} a claim.',
  ),
  description: defineField(text, 'Shown as a tooltip.'),
  url: defineField(
    text,
    'The link, or a pattern with :name, :name?, :name=default or a last *. {page} in its query is the page.',
  ),
  badge: defineField(text, 'A text beside the title. It takes values as the title does.'),
  form: defineField(defineString(/^\S+$/, "a form's id"), 'The item is a button that submits the form with this id.'),
  include: defineField(
    defineString(MENU_NAME, "a menu's name"),
    "That menu's live items follow this item's own children.",
  ),
  trusted: defineField(v.boolean(), "Beside include: that menu's own editors may add or change form and attributes."),
  aliases: defineField(nonEmptyStrings, 'More URLs or patterns that mean this item.'),
  covers: defineField(nonEmptyStrings, 'More paths or patterns for which this item is the section.'),
  exact: defineField(v.boolean(), 'The item is not the section of the pages under its link.'),
  localeRoot: defineField(v.boolean(), "False keeps the locale's root or prefix off the link."),
  carry: defineField(nonEmptyStrings, 'Query parameters that the link takes over from the page.'),
  roles: defineField(nonEmptyStrings, 'Only visitors with one of these roles see the item.'),
  exceptRoles: defineField(nonEmptyStrings, 'Visitors with one of these roles do not see the item.'),
  access: defineField(v.picklist(['signed-in', 'anonymous']), 'Only such visitors see the item.'),
  locales: defineField(v.array(localeTag), 'The item exists only in these locales.'),
  showFrom: defineField(time, 'The item exists from this time.'),
  showUntil: defineField(time, 'The item exists until this time.'),
  hiddenIn: defineField(v.array(v.picklist(SURFACES)), 'Where the item is left out. It still matches.'),
  onlyInTrail: defineField(v.boolean(), 'Render the item only while it is on the trail.'),
  open: defineField(v.boolean(), 'In a tree, the item starts open.'),
  enabled: defineField(v.boolean(), 'False removes the item and all below it.'),
  separator: defineField(v.boolean(), 'A rule between items.'),
  icon: defineField(v.string(), 'A Font Awesome name, a class list or an image URL.'),
  image: defineField(image, 'A picture, with others for the active and hovered states.'),
  target: defineField(v.string(), "The link's target."),
  rel: defineField(v.string(), "The link's rel."),
  attributes: defineField(v.record(attributeName, v.string()), 'More attributes for the link.'),
  class: defineField(v.string(), "Classes for the item's li."),
  style: defineField(style, 'How this item looks.'),
  canonical: defineField(v.string(), "The page's canonical URL, where it is not the link."),
  robots: defineField(v.string(), 'The robots meta tag, such as noindex.'),
  lastModified: defineField(defineString(W3C_DATE, 'a date, such as 2026-03-14'), 'For sitemap.xml.'),
  changeFrequency: defineField(v.picklist(CHANGE_FREQUENCIES), 'For sitemap.xml.'),
  priority: defineField(
    v.pipe(v.number(), v.minValue(0, PRIORITY_RANGE), v.maxValue(1, PRIORITY_RANGE)),
    'For sitemap.xml.',
  ),
  data: defineField(v.record(v.string(), v.string()), 'Your own strings, passed through in JSON.'),
} satisfies FieldSchemas<Omit<Item, 'items'>>

const defaults = v.strictObject({
  view: v.optional(v.picklist(VIEWS)),
  theme: v.optional(v.picklist(THEMES)),
  from: v.optional(v.string()),
  level: v.optional(
    v.union([positiveInteger, v.picklist(['children', 'siblings'])], 'a number, "children" or "siblings"'),
  ),
  depth: v.optional(positiveInteger),
  expand: v.optional(v.picklist(EXPAND_MODES)),
  home: v.optional(v.picklist(HOME_MODES)),
  id: v.optional(defineString(ELEMENT_ID, 'a letter, then letters, digits, - or _')),
  class: v.optional(v.string()),
  currentClass: v.optional(v.string()),
} satisfies FieldSchemas<Defaults>)

/** The schemas of a menu's fields, apart from its home and items. */
export const menuFields = {
  $schema: v.optional(v.string()),
  title: defineField(text, "The landmark's accessible name."),
  locale: defineField(localeTag, 'The default locale.'),
  localePrefix: defineField(v.boolean(), 'Put /<locale> in front of internal links.'),
  localeRoots: defineField(
    v.record(localeTag, localeRoot),
    'Where each locale lives. Links are written without a root.',
  ),
  origin: defineField(
    defineString(/^https?:\/\/[^\s/?#@\\]+\/?$/, 'an origin, such as https://example.com'),
    "The site's origin, for canonical links, JSON-LD and sitemap.xml.",
  ),
  includedBy: defineField(
    v.pipe(
      v.array(defineString(MENU_NAME, "a menu's name")),
      v.maxLength(MAX_INCLUDING_MENUS, `at most ${MAX_INCLUDING_MENUS} names`),
    ),
    'Only these menus may include this one, and visitors cannot request it by itself.',
  ),
  defaults: defineField(defaults, 'Defaults for the view parameters.'),
  style: defineField(style, 'How the menu looks.'),
  words: defineField(
    v.strictObject(Object.fromEntries([...WORDS, 'overflow'].map((word) => [word, v.optional(text)]))),
    'Your own wording for the built-in labels.',
  ),
} satisfies FieldSchemas<Omit<Menu, 'home' | 'items'>>
