// An item's fields as access rules, for every format alike.
import { quote } from '../../menu/error.ts'
import type { Access } from '../../menu/model.ts'
import { hide, NOBODY } from '../access.ts'
import { ARIA_ROLE, accessKindOf, openAnswerOf } from './access-names.ts'
import type { Field, Fields } from './fields.ts'
import { hasTitle, keysIn } from './nested.ts'
import { OFF_STATUS, ON_STATUS } from './switches.ts'
import { namesIn, parseFlag, structureIn } from './values.ts'

/** What `*` means in a format's lists of roles. */
type Star = 'everyone' | 'signed-in'

function allowing(names: string[], fields: Fields, star: Star): Access {
  const anonymous = names.includes('?')
  if (names.includes('*')) return star === 'everyone' || anonymous ? {} : { access: 'signed-in' }
  if (!names.length) return {}
  if (!anonymous) return { roles: names }
  if (names.every((name) => name === '?')) return { access: 'anonymous' }
  return hide(fields, `An item cannot be for both anonymous visitors and a role, as "${names}" asks.`)
}

function denying(names: string[]): Access {
  if (names.includes('*')) return NOBODY
  return { exceptRoles: names.filter((name) => name !== '?'), access: names.includes('?') ? 'signed-in' : undefined }
}

function notUnderstood({ written, meaning: { intendedName } }: Field, fields: Fields): Access {
  const remedy = `In import.json, name it under "columns", as in { "roles": ${quote(written)} }, or under "data" if it is harmless.`
  const message = intendedName
    ? `The field ${written} looks like a misspelling of "${intendedName}", so each item that has it is hidden. Correct its name if you can. ${remedy}`
    : `The field ${written} looks like an access rule, but its meaning is unknown, so each item that has it is hidden. ${remedy}`
  fields.report.warnOnce('unknown-access', message, fields.place)
  return NOBODY
}

/** A field that names something other than roles, which only roles can stand for here. */
export function asRoles(field: Field, fields: Fields): Access {
  const { written, value } = field
  const names = namesIn(value)
  if (!names) return notUnderstood(field, fields)
  if (names.length)
    fields.warn(
      'read-as-roles',
      `${written}=${quote(value)} is read as roles: only visitors with such a role see the item.`,
    )
  return allowing(names, fields, 'everyone')
}

function ruleOfUnknown(field: Field, fields: Fields): Access {
  const { key } = field.meaning
  const value = field.value.toLowerCase()
  if (key === 'fppublic') return fields.flagOf(field, false) ? {} : { access: 'signed-in' }
  if (key === 'access' && (value === 'signed-in' || value === 'anonymous')) return { access: value }
  const answer = openAnswerOf(key)
  const isOpen = /^(public|everyone|\[\]|\{\})$/.test(value) || (answer !== undefined && parseFlag(value) === answer)
  return isOpen || (key === 'visibility' && value === 'visible') ? {} : notUnderstood(field, fields)
}

function ruleOf(field: Field, fields: Fields, star: Star): Access {
  const { access } = field.meaning
  if (access === 'signed-in' || access === 'anonymous') return fields.flagOf(field, true) ? { access } : {}
  if (access === 'permissions') return asRoles(field, fields)
  if (access !== 'roles' && access !== 'except-roles') return ruleOfUnknown(field, fields)
  const names = namesIn(field.value)
  if (!names) return notUnderstood(field, fields)
  return access === 'roles' ? allowing(names, fields, star) : denying(names)
}

/** A list such as `conditions: [{ "role": … }]`, whose own name says nothing. */
function holdsRules({ value, meaning }: Field): boolean {
  const list = value[0] === '[' && !meaning.isData ? structureIn(value) : undefined
  return Array.isArray(list) && !list.some(hasTitle) && keysIn(list).some(accessKindOf)
}

const isAria = ({ meaning, value }: Field): boolean =>
  /^(aria|attributes|attrs)?role$/.test(meaning.key) && ARIA_ROLE.test(value)

/** Every field that is about access. A visitor must satisfy them all, so take a format's own fields first. */
export const takeAccess = (fields: Fields, star: Star = 'everyone'): Access[] =>
  fields
    .takeAll((field) => (field.meaning.access ? !isAria(field) : holdsRules(field)))
    .map((field) => ruleOf(field, fields, star))

function isOffByStatus(field: Field, fields: Fields): boolean {
  if (!/^-?\d+$/.test(field.value)) return OFF_STATUS.test(field.value) || parseFlag(field.value) === false
  // Some systems count 0 as on, and nothing in a table says which way round it is.
  if (field.value !== '1') {
    const remedy = 'To settle it, name it as "enabled" or "disabled" under "columns" in import.json, or under "data".'
    const message = `${field.written} is read as on where it is 1, and as off where it is another number. ${remedy}`
    fields.report.warnOnce('unclear-status', message, fields.place)
  }
  return field.value !== '1'
}

function isOff(field: Field, fields: Fields): boolean {
  const { switch: kind } = field.meaning
  if (kind === 'status') return isOffByStatus(field, fields)
  if (kind === 'off-since') return !/^(0|0000-00-00.*|0001-01-01.*)$/.test(field.value)
  if (kind !== 'off' && (ON_STATUS.test(field.value) || OFF_STATUS.test(field.value)))
    return OFF_STATUS.test(field.value)
  return kind === 'off' ? fields.flagOf(field, true) : !fields.flagOf(field, false)
}

function isOnOrOff({ meaning: { switch: kind }, value }: Field): boolean {
  if (kind === 'may-be-on') return parseFlag(value) !== undefined || /^(inactive|disabled)$/i.test(value)
  if (kind !== 'status') return kind === 'on' || kind === 'off' || kind === 'off-since'
  return /^-?\d+$/.test(value) || OFF_STATUS.test(value) || ON_STATUS.test(value) || parseFlag(value) !== undefined
}

/** Whether any on/off field turns the item off. */
export const takeIsOff = (fields: Fields): boolean =>
  fields
    .takeAll(isOnOrOff)
    .map((field) => isOff(field, fields))
    .includes(true)

/** Whether any field keeps the item out of menus. */
export const takeIsHidden = (fields: Fields): boolean =>
  fields
    .takeAll(({ meaning }) => meaning.switch === 'hidden' || meaning.switch === 'shown')
    .map((field) => (field.meaning.switch === 'hidden' ? fields.flagOf(field, true) : !fields.flagOf(field, false)))
    .includes(true)

/** All that decides whether an item, or what a wrapper holds, exists for a visitor. */
export const takeRules = (fields: Fields, star?: Star): Access[] => [
  ...takeAccess(fields, star),
  ...(takeIsOff(fields) ? [NOBODY] : []),
]
