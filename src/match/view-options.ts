import { FingerpostError, quote } from '../menu/error.ts'
import { type Defaults, ELEMENT_ID, THEMES, type Theme, VIEWS, type View } from '../menu/model.ts'

/** How to draw a menu: the request's parameters over the menu's defaults. */
export interface ViewOptions extends Defaults {
  view: View
  theme: Theme
  current?: string
  label?: string
  /** The landmark's accessible name, in place of the menu's. */
  title?: string
}

export const OPTION_NAMES = [
  'view',
  'theme',
  'from',
  'level',
  'depth',
  'expand',
  'home',
  'current',
  'label',
  'title',
  'id',
  'class',
  'currentClass',
] as const satisfies (keyof ViewOptions)[]

/** Parameters as a query string or a caller gives them. */
export type ViewParameters = Partial<Record<(typeof OPTION_NAMES)[number], string | number>>

const MAX_TEXT = 1024

function refuse(name: string, value: string, expected: string): never {
  throw new FingerpostError('bad-parameter', `The parameter "${name}" must be ${expected}, not ${quote(value)}.`)
}

function text(name: string, value: string | number | undefined): string | undefined {
  if (value === undefined || value === '') return undefined
  const given = String(value)
  return given.length <= MAX_TEXT ? given : refuse(name, given, `at most ${MAX_TEXT} characters`)
}

function choice<T extends string>(
  name: string,
  value: string | number | undefined,
  choices: readonly T[],
): T | undefined {
  const given = text(name, value)
  if (given === undefined) return undefined
  return choices.find((known) => known === given.toLowerCase()) ?? refuse(name, given, `one of ${choices.join(', ')}`)
}

function count(name: string, value: string | number | undefined, expected: string): number | undefined {
  const given = text(name, value)
  if (given === undefined) return undefined
  return /^[1-9]\d{0,8}$/.test(given) ? Number(given) : refuse(name, given, expected)
}

export function resolveViewOptions(given: ViewParameters, defaults: Defaults = {}): ViewOptions {
  const id = text('id', given.id)
  if (id && !ELEMENT_ID.test(id)) refuse('id', id, 'a letter followed by letters, digits, - or _')
  const isRelative = given.level === 'children' || given.level === 'siblings'
  const level = isRelative
    ? (given.level as Defaults['level'])
    : count('level', given.level, 'a number from 1 up, children or siblings')
  return {
    view: choice('view', given.view, VIEWS) ?? defaults.view ?? 'dropdown',
    theme: choice('theme', given.theme, THEMES) ?? defaults.theme ?? 'default',
    // An empty `from` asks for the top level of a menu that has a default one.
    from: text('from', given.from ?? defaults.from),
    level: level ?? defaults.level,
    depth: count('depth', given.depth, 'a number from 1 up') ?? defaults.depth,
    expand: choice('expand', given.expand, ['all', 'trail']) ?? defaults.expand,
    home: choice('home', given.home, ['show', 'hide']) ?? defaults.home,
    current: text('current', given.current),
    label: text('label', given.label),
    title: text('title', given.title),
    id: id ?? defaults.id,
    class: text('class', given.class) ?? defaults.class,
    currentClass: text('currentClass', given.currentClass) ?? defaults.currentClass,
  }
}
