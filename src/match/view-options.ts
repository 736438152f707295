import { FingerpostError, quote } from '../menu/error.ts'
import {
  type Defaults,
  ELEMENT_ID,
  EXPAND_MODES,
  HOME_MODES,
  THEMES,
  type Theme,
  VIEWS,
  type View,
} from '../menu/model.ts'
import type { ViewParameterName } from '../menu/parameters.ts'

/** How to render a menu: the request's parameters, checked, with the menu's defaults where it gives none. */
export interface ViewOptions extends Defaults {
  view: View
  theme: Theme
  current?: string
  label?: string
  /** The accessible name of the `nav` element, in place of the menu's title. */
  title?: string
}

type ParameterValue = string | number | undefined

/** The view parameters as a query string or a caller gives them, before they are checked. */
export type ViewParameters = { [Name in ViewParameterName]?: ParameterValue }

/** This type compiles only if the table of parameters and `ViewOptions` have the same names, and it requires each. */
type EveryViewOption = { [Name in ViewParameterName | keyof ViewOptions]: ViewOptions[Name] } & Record<
  Exclude<keyof ViewOptions, ViewParameterName>,
  never
>

const MAX_TEXT_LENGTH = 1024

function rejectParameter(name: string, value: string, expected: string): never {
  throw new FingerpostError('bad-parameter', `The parameter "${name}" must be ${expected}, not ${quote(value)}.`)
}

function readText(name: string, value: ParameterValue): string | undefined {
  if (value === undefined || value === '') return undefined
  const text = String(value)
  if (text.length > MAX_TEXT_LENGTH) rejectParameter(name, text, `at most ${MAX_TEXT_LENGTH} characters`)
  return text
}

function readChoice<T extends string>(name: string, value: ParameterValue, choices: readonly T[]): T | undefined {
  const text = readText(name, value)
  if (text === undefined) return undefined
  const choice = choices.find((known) => known === text.toLowerCase())
  return choice ?? rejectParameter(name, text, `one of ${choices.join(', ')}`)
}

function readCount(name: string, value: ParameterValue, expected: string): number | undefined {
  const text = readText(name, value)
  if (text === undefined) return undefined
  return /^[1-9]\d{0,8}$/.test(text) ? Number(text) : rejectParameter(name, text, expected)
}

function readLevel(value: ParameterValue): Defaults['level'] {
  if (value === 'children' || value === 'siblings') return value
  return readCount('level', value, 'a number from 1 up, children or siblings')
}

function readElementId(value: ParameterValue): string | undefined {
  const id = readText('id', value)
  if (id && !ELEMENT_ID.test(id)) rejectParameter('id', id, 'a letter followed by letters, digits, - or _')
  return id
}

export function resolveViewOptions(given: ViewParameters, defaults: Defaults = {}): ViewOptions {
  return {
    id: readElementId(given.id) ?? defaults.id,
    level: readLevel(given.level) ?? defaults.level,
    view: readChoice('view', given.view, VIEWS) ?? defaults.view ?? 'dropdown',
    theme: readChoice('theme', given.theme, THEMES) ?? defaults.theme ?? 'default',
    // An empty `from` asks for the top level of a menu that has a default one.
    from: readText('from', given.from ?? defaults.from),
    depth: readCount('depth', given.depth, 'a number from 1 up') ?? defaults.depth,
    expand: readChoice('expand', given.expand, EXPAND_MODES) ?? defaults.expand,
    home: readChoice('home', given.home, HOME_MODES) ?? defaults.home,
    current: readText('current', given.current),
    label: readText('label', given.label),
    title: readText('title', given.title),
    class: readText('class', given.class) ?? defaults.class,
    currentClass: readText('currentClass', given.currentClass) ?? defaults.currentClass,
  } satisfies EveryViewOption
}
