// The parameters of a request for a menu. The query string, the command's flags, the custom element's attributes,
// the attributes that `fillMenus` reads and the OpenAPI description are all derived from these tables.
import { EXPAND_MODES, HOME_MODES, THEMES, VIEWS } from './model.ts'

export interface ParameterSpec {
  description: string
  /** What the command's help calls the value, as in `--from <id>`. */
  valueName: string
  /** The JSON Schema of a value that is not free text. */
  schema?: { type: 'string' | 'integer'; enum?: readonly string[]; pattern?: string; minimum?: number }
  /** The attribute on `<fingerpost-menu>`, where the parameter's name means something else in HTML. */
  attribute?: string
}

/** The parameters that choose what is rendered, and how. `resolveViewOptions` must read every one. */
export const VIEW_PARAMETERS = {
  view: { description: 'The view to render.', valueName: 'view', schema: { type: 'string', enum: VIEWS } },
  theme: {
    description: 'The theme whose class names to use.',
    valueName: 'theme',
    schema: { type: 'string', enum: THEMES },
  },
  from: { description: 'Render the children of the item with this id.', valueName: 'id' },
  level: {
    description: 'Render this level of the trail: a number, children or siblings.',
    valueName: 'level',
    schema: { type: 'string', pattern: '^([1-9][0-9]*|children|siblings)$' },
  },
  depth: { description: 'How many levels to render.', valueName: 'levels', schema: { type: 'integer', minimum: 1 } },
  expand: {
    description: 'Which items show their children.',
    valueName: 'which',
    schema: { type: 'string', enum: EXPAND_MODES },
  },
  home: {
    description: 'Whether the top level starts with home.',
    valueName: 'how',
    schema: { type: 'string', enum: HOME_MODES },
  },
  current: { description: 'Make the item with this id active.', valueName: 'id' },
  label: { description: "The page's own title.", valueName: 'text' },
  title: { description: "The nav element's accessible name.", valueName: 'text', attribute: 'menu-title' },
  id: { description: "The nav element's id, and the prefix of any other id.", valueName: 'id', attribute: 'menu-id' },
  class: { description: 'A class for the nav element.', valueName: 'class', attribute: 'menu-class' },
  currentClass: { description: "A class for the current item's li.", valueName: 'class' },
} satisfies Record<string, ParameterSpec>

/** The parameters that say which page the visitor is on, and in which language. */
const PAGE_PARAMETERS = {
  path: { description: 'The page: a path with its query, or a whole URL.', valueName: 'page' },
  locale: {
    description: "The language. It is tried before the page's prefix, the cookie and Accept-Language.",
    valueName: 'locale',
  },
} satisfies Record<string, ParameterSpec>

export type ViewParameterName = keyof typeof VIEW_PARAMETERS
export type PageParameterName = keyof typeof PAGE_PARAMETERS

export const PARAMETERS: Record<ViewParameterName | PageParameterName, ParameterSpec> = {
  ...PAGE_PARAMETERS,
  ...VIEW_PARAMETERS,
}

/** Turns `currentClass` into `current-class`, as flags and attributes spell it. */
export const toKebabCase = (name: string): string => name.replace(/[A-Z]/g, '-$&').toLowerCase()
