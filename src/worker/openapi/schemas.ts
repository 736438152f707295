import { UNAUTHORIZED_REASONS } from '../../menu/error.ts'
import { buildMenuJsonSchema } from '../../menu/schema/json-schema.ts'
import { ERROR_CODES } from '../problems.ts'

export type Schema = Record<string, unknown>

export const ref = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` })
export const arrayOf = (items: Schema): Schema => ({ type: 'array', items })
export const object = (required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
})

const string = { type: 'string' }
const integer = { type: 'integer' }
const boolean = { type: 'boolean' }
const time = { type: 'string', format: 'date-time' }
const strings = (...names: string[]): Record<string, Schema> => Object.fromEntries(names.map((name) => [name, string]))
const orNull = (schema: Schema): Schema => ({ anyOf: [schema, { type: 'null' }] })

function buildDocumentSchemas(): Record<string, Schema> {
  const moved = JSON.stringify(buildMenuJsonSchema()).replaceAll('#/$defs/item', '#/components/schemas/Item')
  const { $schema: _dialect, $defs, ...menu } = JSON.parse(moved)
  return { Menu: menu, Item: $defs.item }
}

/** Builds the schemas of the API's response bodies. */
export function buildResponseSchemas(): Record<string, Schema> {
  const entries = arrayOf({ anyOf: [ref('MenuJsonItem'), object({ separator: { const: true } })] })
  const neighbour = orNull(ref('MenuJsonItem'))
  const diagnostics = arrayOf(ref('Diagnostic'))
  const publishStatus = {
    pending: arrayOf(object({ revision: integer, at: time })),
    kv: { enum: ['written', 'waiting', 'failing'] },
  }
  const exposed = arrayOf(ref('ExposedItem'))
  const statuses = ['live', 'draft', 'scheduled', 'unchanged']
  return {
    ...buildDocumentSchemas(),
    MenuJsonItem: object(strings('title'), {
      ...strings('id', 'url', 'form', 'badge', 'description', 'icon', 'target', 'rel', 'class'),
      image: object(strings('src'), strings('active', 'hover', 'alt')),
      attributes: { type: 'object', additionalProperties: string },
      open: boolean,
      style: { type: 'object' },
      data: { type: 'object', additionalProperties: string },
      state: { enum: ['current', 'ancestor'] },
      items: entries,
    }),
    MenuJson: object({
      ...strings('menu', 'locale'),
      revision: integer,
      dir: { enum: ['ltr', 'rtl'] },
      active: orNull({ allOf: [ref('MenuJsonItem'), object({ match: { enum: ['exact', 'pattern', 'section'] } })] }),
      trail: arrayOf(ref('MenuJsonItem')),
      parent: neighbour,
      previous: neighbour,
      next: neighbour,
      previousSibling: neighbour,
      nextSibling: neighbour,
      items: entries,
    }),
    Answer: { ...ref('MenuJson'), deprecated: true },
    AnswerItem: { ...ref('MenuJsonItem'), deprecated: true },
    Diagnostic: object(strings('code', 'message'), { ...strings('file', 'pointer'), line: integer }),
    Problem: object(
      { ...strings('title', 'detail'), status: integer, code: { enum: ERROR_CODES } },
      { errors: diagnostics, warnings: diagnostics, reason: { enum: UNAUTHORIZED_REASONS } },
    ),
    Change: object(
      { kind: { enum: ['added', 'removed', 'moved', 'changed'] }, title: string },
      {
        ...strings('id', 'parent', 'from', 'to'),
        fields: arrayOf(object(strings('field'), { before: {}, after: {} })),
      },
    ),
    ExposedItem: object(strings('title', 'to'), strings('id')),
    Receipt: object({
      menu: string,
      revision: integer,
      status: { enum: statuses },
      ...publishStatus,
      exposed,
      warnings: diagnostics,
    }),
    PublishResult: object(
      {
        ...strings('menu', 'format'),
        revision: orNull(integer),
        status: { enum: [...statuses, 'dry-run'] },
        ...publishStatus,
        items: integer,
        warnings: diagnostics,
        notes: diagnostics,
        exposed,
      },
      { difference: arrayOf(ref('Change')), document: ref('Menu') },
    ),
    Revision: object(
      { revision: integer, live: boolean, draft: boolean, createdAt: time, items: integer, source: string },
      {
        scheduledAt: time,
        message: string,
        author: string,
        base: integer,
        waiting: boolean,
        requestedAt: time,
        declined: object(strings('by'), strings('reason')),
        withdrawn: boolean,
        wasLive: boolean,
      },
    ),
    Grant: object({ menus: arrayOf(string), may: { enum: ['draft', 'publish'] } }),
    Token: { allOf: [ref('Grant'), object({ name: string, createdAt: time })] },
    Editor: object({ name: string, grants: arrayOf(ref('Grant')), isAdmin: boolean }),
    MenuSummary: object(strings('name'), {
      live: ref('Revision'),
      latest: ref('Revision'),
      drafts: arrayOf(ref('Revision')),
      raw: boolean,
      usedBy: arrayOf(string),
      warnings: diagnostics,
      ...publishStatus,
    }),
  }
}
