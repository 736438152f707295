// What a field's text says.

const YES = /^(-?1(\.0+)?|true|t|yes|y|on|x|ja|oui|s[ií]|wahr|vrai|verdadero|vero|waar|是)$/i
const NO = /^(0(\.0+)?|false|f|no|n|off|nein|nee|non|falsch|faux|falso|onwaar|否)$/i

export const parseFlag = (value: string): boolean | undefined =>
  YES.test(value) ? true : NO.test(value) ? false : undefined

export const splitList = (list: string | undefined): string[] =>
  list
    ? list
        .split(/[,;]/)
        .map((entry) => entry.trim())
        .filter(Boolean)
    : []

/** The object or array that a cell holds as JSON. */
export function structureIn(text: string): object | undefined {
  if (text[0] !== '{' && text[0] !== '[') return undefined
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** A JSON value as a cell would hold it. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return ''
  if (Array.isArray(value) && value.every((entry) => typeof entry !== 'object')) return value.join(',')
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}

function nameIn(entry: unknown): string | undefined {
  if (typeof entry !== 'object') return String(entry)
  const name = Object.entries(entry ?? {}).find(([key]) => /^(role_?)?name$|^role$|^authority$/i.test(key))?.[1]
  return typeof name === 'string' ? name : undefined
}

/** The names in `a, b`, `a|b`, `{a,"b c"}`, `['a']` or a JSON array. Nothing for a text that is none of these. */
export function namesIn(text: string): string[] | undefined {
  const structure = structureIn(text)
  if (Array.isArray(structure)) {
    const names = structure.map(nameIn)
    return names.every((name) => name !== undefined) ? names.map((name) => name.trim()).filter(Boolean) : undefined
  }
  const inner = /^(?:array)?[{[](.*)[}\]]$/is.exec(text)?.[1] ?? text
  const names = Array.from(inner.matchAll(/\s*(?:"([^"]*)"|'([^']*)'|([^,;|\n，、]+))/g), ([, one, other, bare]) =>
    (one ?? other ?? bare ?? '').trim(),
  )
  return names.some((name) => /^:|[{}[\]"]/.test(name)) ? undefined : names.filter(Boolean)
}
