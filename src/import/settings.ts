import { toJsonSchema } from '@valibot/to-json-schema'
import * as v from 'valibot'
import type { Menu } from '../menu/model.ts'
import { checkFields } from '../menu/schema/fields.ts'
import { localeTag, menuFields } from '../menu/schema/schema.ts'
import type { File } from './find/folder.ts'
import type { Report } from './report.ts'
import type { Sources } from './sources.ts'

export type Route = string | { template: string; name?: string; defaults?: Record<string, string> }

const COLUMN_ROLES = [
  'id',
  'parent',
  'parentId',
  'title',
  'url',
  'description',
  'icon',
  'image',
  'target',
  'class',
  'order',
  'enabled',
  'hide',
  'roles',
  'exceptRoles',
  'signedIn',
  'public',
  'disabled',
  'showFrom',
  'showUntil',
  'children',
  'area',
  'controller',
  'action',
  'routeValues',
] as const

const AUDIENCES = ['everyone', 'signed-in', 'anonymous'] as const

/** `import.json`: what a definition cannot say itself. */
export interface ImportSettings extends Omit<Menu, 'items' | 'home'> {
  definition?: string
  table?: string
  encoding?: string
  base?: string
  routes?: string | Route[] | Record<string, string>
  routeValues?: string[]
  columns?: Partial<Record<(typeof COLUMN_ROLES)[number], string | Record<string, string>>>
  where?: Record<string, string | number | boolean | null>
  providers?: Record<string, string>
  data?: string[]
  code?: boolean
  authorize?: Record<string, string[] | (typeof AUDIENCES)[number]>
}

const strings = v.record(v.string(), v.string())
const route = v.strictObject({ template: v.string(), name: v.optional(v.string()), defaults: v.optional(strings) })
const column = v.union([v.string(), v.record(localeTag, v.string())], 'a column name, or one per locale')

const settingFields = {
  ...menuFields,
  definition: v.optional(v.string()),
  table: v.optional(v.string()),
  encoding: v.optional(v.string()),
  base: v.optional(
    v.pipe(v.string(), v.regex(/^(?![a-zA-Z]+:)|^https?:\/\/[^/]/, 'a path such as /app, or an http(s) URL')),
  ),
  routes: v.optional(
    v.union([v.string(), v.array(v.union([v.string(), route])), strings], 'route templates, as a list or by name'),
  ),
  routeValues: v.optional(v.array(v.string())),
  columns: v.optional(v.strictObject(Object.fromEntries(COLUMN_ROLES.map((role) => [role, v.optional(column)])))),
  where: v.optional(v.record(v.string(), v.union([v.string(), v.number(), v.boolean(), v.null()]))),
  providers: v.optional(strings),
  data: v.optional(v.array(v.string())),
  code: v.optional(v.boolean()),
  authorize: v.optional(
    v.record(
      v.string(),
      v.union([v.array(v.string()), v.picklist(AUDIENCES)], 'a list of roles, "everyone", "signed-in" or "anonymous"'),
    ),
  ),
}

export const importJsonSchema = (): Record<string, unknown> => ({
  title: 'Fingerpost import.json',
  ...toJsonSchema(v.strictObject(settingFields), { target: 'draft-2020-12' }),
})

export function readSettings(file: File | undefined, sources: Sources, report: Report): ImportSettings {
  if (!file) return {}
  const value = sources.parse(file).json?.value
  const faults = checkFields(value, settingFields, '')
  for (const { code, message, pointer } of faults) report.error(code, message, { file: file.path, pointer })
  if (faults.length) throw report.refusal()
  return value as ImportSettings
}
