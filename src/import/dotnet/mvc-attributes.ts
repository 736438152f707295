import { quote } from '../../menu/error.ts'
import { isRootRelative, splitUrl } from '../../menu/links/url.ts'
import { type Access, CHANGE_FREQUENCIES, type Item, SURFACES } from '../../menu/model.ts'
import { W3C_DATE } from '../../menu/schema/schema.ts'
import { hide } from '../access.ts'
import type { Context } from '../context.ts'
import type { Fields } from '../fields/fields.ts'
import { splitList } from '../fields/values.ts'
import { resolveLink } from '../links.ts'

const HELPERS = { menu: 'menuhelper', breadcrumb: 'sitemappathhelper', sitemap: 'xmlsitemapresult' }

/** `visibility`: for each helper, the first token that applies decides. */
export function takeVisibility(fields: Fields): Pick<Item, 'hiddenIn' | 'onlyInTrail'> {
  const tokens = splitList(fields.take('visibility')?.toLowerCase())
  const verdict = (helper: string): 'shown' | 'in-trail' | 'hidden' => {
    const at = tokens.findIndex((token) => [helper, '*'].includes(token.replace(/^!/, '')))
    if (!tokens[at]?.startsWith('!')) return 'shown'
    return tokens.slice(0, at).some((token) => ['ifselected', `${helper}ifselected`].includes(token))
      ? 'in-trail'
      : 'hidden'
  }
  const named = tokens.find((token) => !/^!?(\*|\w+helper|xmlsitemapresult|)(ifselected)?$/.test(token))
  if (named)
    fields.warn('named-menu', `The visibility ${quote(named)} is for a menu that a view named, and is ignored.`)
  // A breadcrumb is always on the trail, and sitemap.xml never.
  const hiddenIn = SURFACES.filter((surface) =>
    surface === 'sitemap' ? verdict(HELPERS.sitemap) !== 'shown' : verdict(HELPERS[surface]) === 'hidden',
  )
  return {
    hiddenIn: hiddenIn.length ? hiddenIn : undefined,
    onlyInTrail: verdict(HELPERS.menu) === 'in-trail' || undefined,
  }
}

export function takeVisibilityProvider(fields: Fields): Access {
  const provider = fields.take('visibilityprovider')
  const isStock = !provider || /(^|\.)(FilteredSiteMapNode|TrimEmptyGroupingNodes)VisibilityProvider\b/.test(provider)
  return isStock
    ? {}
    : hide(fields, `The visibilityProvider ${quote(provider)} is code. Use roles="*" or roles="?" in its place.`)
}

/** A link with the `protocol` and `hostName` attributes that start with `prefix`. */
export function takeOrigin(
  url: string | undefined,
  prefix: string,
  fields: Fields,
  context: Context,
): string | undefined {
  const protocol = fields.take(`${prefix}protocol`)?.replace('*', '').toLowerCase()
  const siteOrigin = splitUrl(context.settings.origin ?? '').origin.split('//')[1]
  const host = fields.take(`${prefix}hostname`) ?? (protocol ? siteOrigin : undefined)
  const link = url ? resolveLink(url, context.settings.base) : undefined
  if (typeof link !== 'string' || !isRootRelative(link)) return url
  if (host) return `${protocol ? `${protocol}:` : ''}//${host}${link}`
  if (protocol)
    fields.warn('no-host', `The link stays relative: "${protocol}" needs a hostName, or an "origin" in import.json.`)
  return url
}

const PRIORITIES = new Map(Object.entries({ low: 0, normal: 0.5, automatic: 0.5, high: 0.75, critical: 1 }))

function parsePriority(text: string): number | undefined {
  const absolute = /^absolute_(\d{3})$/.exec(text)?.[1]
  const priority = PRIORITIES.get(text) ?? (absolute ? Number(absolute) / 100 : Number(text))
  return priority >= 0 && priority <= 1 ? priority : undefined
}

/** What search engines are told about the page. */
export function takeSearchFields(fields: Fields, context: Context): Item {
  const take = <T>(key: string, parse: (text: string) => T | undefined): T | undefined => {
    const [name, text] = [fields.nameOf(key), fields.take(key)]
    if (!text || /^undefined$/i.test(text)) return undefined
    const value = parse(text)
    if (value === undefined) fields.warn('invalid-value', `${name}=${quote(text)} cannot be read, and is ignored.`)
    return value
  }
  return {
    canonical: takeOrigin(fields.take('canonicalurl'), 'canonicalurl', fields, context),
    robots: fields
      .take('metarobotsvalues')
      ?.toLowerCase()
      .split(/[\s,]+/)
      .join(','),
    lastModified: take('lastmodifieddate', (text) => W3C_DATE.exec(text.replace(' ', 'T'))?.[0]),
    changeFrequency: take('changefrequency', (text) =>
      CHANGE_FREQUENCIES.find((known) => known === text.toLowerCase()),
    ),
    priority: take('updatepriority', (text) => parsePriority(text.toLowerCase())),
  }
}
