import { quote } from '../../menu/error.ts'
import type { Text } from '../../menu/model.ts'
import type { Context } from '../context.ts'
import { takeData } from '../fields/data.ts'
import type { Fields } from '../fields/fields.ts'
import type { File } from '../find/folder.ts'
import { resourcesUnder } from '../find/side-files.ts'
import { attributeOf, childrenNamed, type XmlElement } from '../syntax/xml.ts'
import { asLocale, NEUTRAL, withTranslations } from '../translations.ts'

/** One resource's texts by locale, with the neutral file's under `NEUTRAL`. */
type Texts = Record<string, string>

const EXPLICIT = /^\s*\$resources\s*:/i

function describe(file: File): { className: string; locale: string } {
  const parts = file.name.split('.').slice(0, -1)
  const locale = parts.length > 1 ? asLocale(parts.at(-1) ?? '') : undefined
  return { className: (locale ? parts.slice(0, -1) : parts).join('.').toLowerCase(), locale: locale ?? NEUTRAL }
}

/** A definition's `.resx` files. Class names and keys ignore case, and a file is read on first use. */
export class Resources {
  private readonly context: Context
  private names: string[] | undefined
  private readonly loaded = new Map<string, Map<string, Texts>>()

  constructor(context: Context) {
    this.context = context
  }

  get classNames(): string[] {
    this.names ??= [
      ...new Set([...resourcesUnder(this.context.root).values()].flat().map((file) => describe(file).className)),
    ]
    return this.names
  }

  /** A resource as a text, with `literal` where the neutral file lacks it. */
  find(className: string, key: string, literal?: string): Text | undefined {
    const texts = this.load(className).get(key.toLowerCase())
    if (!texts) return undefined
    const { [NEUTRAL]: neutral = literal, ...translations } = texts
    return withTranslations(neutral, translations)
  }

  /** A node's attribute, through `$resources:` or the node's `resourceKey` where it has one. */
  localise(
    name: string,
    literal: string | undefined,
    fields: Fields,
    implicit?: [className: string, key: string],
  ): Text | undefined {
    if (literal && EXPLICIT.test(literal)) return this.explicit(literal, fields)
    if (!implicit) return literal
    const [className, key] = implicit
    // A site map may have been renamed to name its menu, and its resources not.
    const found = this.find(this.load(className).size ? className : 'Web.sitemap', `${key}.${name}`, literal)
    if (found || name !== 'title') return found ?? literal
    fields.warn(
      'missing-resource',
      `No ${className}.resx has ${quote(`${key}.title`)}, so the title is ${quote(literal ?? key)}.`,
    )
    return literal ?? key
  }

  /** Custom attributes can be resources too, but `data` holds one string for all locales. */
  localiseData(fields: Fields, implicit?: [className: string, key: string]): Record<string, string> | undefined {
    const data = takeData(fields)
    for (const [name, literal] of Object.entries(data ?? {})) {
      const text = this.localise(name, literal, fields, implicit)
      if (typeof text === 'object')
        fields.warn('untranslated-data', `The custom attribute "${name}" keeps only its neutral text.`)
      if (data) data[name] = (typeof text === 'object' ? text[NEUTRAL] : text) ?? literal
    }
    return data
  }

  private explicit(expression: string, fields: Fields): Text {
    const [first = '', second, ...rest] = expression.replace(EXPLICIT, '').split(',')
    const [className, key] = second === undefined ? ['', first.trim()] : [first.trim(), second.trim()]
    const fallback = rest.join(',').trim() || key
    const texts = this.load(className).get(key.toLowerCase())
    if (!texts || !(NEUTRAL in texts || (this.context.settings.locale ?? 'en') in texts)) {
      const cause = this.load(className).size
        ? `${className}.resx has no ${quote(key)}`
        : `${className}.resx was not given`
      fields.warn('missing-resource', `${cause}, so the text is ${quote(fallback)}.`)
      return this.find(className, key, fallback) ?? fallback
    }
    return this.find(className, key) ?? fallback
  }

  private filesOf(className: string): File[] {
    // Global resources come last, so that they win over a page's own of the same name.
    const isGlobal = ({ folder }: File): number =>
      Number(folder.ancestry.some(({ name }) => /GlobalResources$/i.test(name)))
    return (resourcesUnder(this.context.root).get(className.split('.')[0] ?? '') ?? [])
      .filter((file) => describe(file).className === className)
      .sort((one, other) => isGlobal(one) - isGlobal(other))
  }

  private load(className: string): Map<string, Texts> {
    const name = className.toLowerCase()
    let resources = this.loaded.get(name)
    if (resources) return resources
    resources = new Map()
    // A class may be named with its namespace.
    const files = this.filesOf(name)
    for (const file of files.length ? files : this.filesOf(name.slice(name.lastIndexOf('.') + 1))) {
      const { locale } = describe(file)
      for (const [key, value] of entriesOf(this.context.sources.xml(file))) {
        resources.set(key, { ...resources.get(key), [locale]: value })
      }
    }
    this.loaded.set(name, resources)
    return resources
  }
}

const entriesOf = (root: XmlElement): [key: string, value: string][] =>
  childrenNamed(root, 'data').flatMap((data) => {
    const [key, value] = [attributeOf(data, 'name'), childrenNamed(data, 'value')[0]?.text ?? data.text]
    return key && value ? [[key.toLowerCase(), value]] : []
  })
