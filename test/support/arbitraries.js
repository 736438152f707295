import * as fc from 'fast-check'

export const SEED = 20_261_220
export const ROLES = ['crew', 'Pilot', 'cook']

const sometimes = (arbitrary, oneIn = 5) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary })
const withoutGaps = (value) => JSON.parse(JSON.stringify(value))

const path = (...segments) =>
  fc.array(fc.constantFrom(...segments), { minLength: 1, maxLength: 3 }).map((texts) => `/${texts.join('/')}`)
const query = fc.constantFrom('', '', '', '?k=1', '?k=2&y=<9>')
const url = fc
  .tuple(
    path('a', 'b', 'ü', 'a', 'b', ':id', ':n?', ':v=2', 'c.aspx'),
    fc.oneof(
      { weight: 6, arbitrary: query },
      { weight: 1, arbitrary: fc.constantFrom('?to={page}', '#x', '#/r', '?') },
    ),
  )
  .map((texts) => texts.join(''))
const roles = fc.subarray(ROLES, { minLength: 1 })

const fields = fc.record({
  title: fc.constantFrom('', '', '', ' <b>"&', ' 港🚢', ' {id}', ' {who|you}', null),
  isTranslated: fc.boolean(),
  url: fc.option(url, { nil: undefined, freq: 4 }),
  badge: sometimes(fc.constantFrom('{n}', '<{who}>', 'New'), 8),
  covers: sometimes(fc.constant(['/7']), 15),
  exact: sometimes(fc.constant(true), 10),
  open: sometimes(fc.constant(true), 10),
  localeRoot: sometimes(fc.constant(false), 15),
  locales: sometimes(fc.constantFrom(['en'], ['ar']), 15),
  showUntil: sometimes(fc.constantFrom('2001-01-01T00:00Z', '2999-01-01T00:00Z'), 20),
  attributes: sometimes(fc.constant({ 'data-a': '"' }), 12),
  carry: sometimes(fc.constant(['y'])),
  roles: sometimes(roles),
  exceptRoles: sometimes(roles, 12),
  access: sometimes(fc.constantFrom('signed-in', 'anonymous'), 12),
  enabled: sometimes(fc.constant(false), 20),
  hiddenIn: sometimes(fc.subarray(['menu', 'breadcrumb'], { minLength: 1 }), 10),
  onlyInTrail: sometimes(fc.constant(true), 8),
  icon: sometimes(fc.constant('anchor')),
  image: sometimes(fc.constant({ src: '/off.png', active: '/on.png' }), 12),
})

function items(depth) {
  const item = fc
    .tuple(fields, depth ? sometimes(items(depth - 1), 2) : fc.constant())
    .map(([own, children]) => ({ ...own, items: children }))
  return fc.array(
    fc.oneof({ weight: 5, arbitrary: item }, { weight: 1, arbitrary: fc.constant({ separator: true }) }),
    { minLength: 1, maxLength: 5 },
  )
}

const SITES = [
  {},
  {},
  { localePrefix: true },
  { localeRoots: { en: '/', ar: '/arabic' } },
  { localeRoots: { en: '/portal/en', ar: '/portal/ar' } },
  { origin: 'https://site.test', localeRoots: { en: '/', ar: 'https://ar.site.test' } },
]

/** Menu documents in which every title holds a mark, such as `T12T`, that no other has. */
export const documents = fc
  .record({ items: items(2), hasHome: fc.boolean(), site: fc.constantFrom(...SITES) })
  .map(({ items, hasHome, site }) => {
    let count = 0
    const name = ({ title, isTranslated, items, ...rest }) => {
      const text = `T${count++}T${title}`
      const own = rest.separator || title === null ? undefined : isTranslated ? { en: text, ar: `${text} ع` } : text
      return { ...rest, title: own, items: items?.map(name) }
    }
    return withoutGaps({
      ...site,
      home: hasHome ? { title: 'Home', url: '/' } : undefined,
      items: items.map(name),
    })
  })

export const visitors = fc.record({
  locale: fc.constantFrom('en', 'ar'),
  roles: fc.option(fc.subarray(ROLES), { nil: undefined, freq: 3 }),
})

export const pages = fc.record({
  path: fc.tuple(path('a', 'b', 'a', 'b', '%C3%BC', '7'), query).map((texts) => texts.join('')),
  values: sometimes(fc.constant({ who: 'A & B', n: 3 }), 3),
  label: sometimes(fc.constant('<Label>')),
  currentClass: sometimes(fc.constant('on')),
})

export const slices = fc.record({
  level: sometimes(fc.constantFrom(2, 3, 'children', 'siblings'), 4),
  depth: sometimes(fc.constantFrom(1, 2)),
  expand: sometimes(fc.constant('trail'), 3),
  home: sometimes(fc.constant('hide')),
})
