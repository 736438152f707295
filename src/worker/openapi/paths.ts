import { version } from '#build'
import { MENU_NAME } from '../../menu/model.ts'
import { PARAMETERS } from '../../menu/parameters.ts'
import { arrayOf, buildResponseSchemas, object, ref, type Schema } from './schemas.ts'

const string = { type: 'string' }
const number = { type: 'integer', minimum: 1 }
const flag = { type: 'boolean' }

const parameter = (place: string, name: string, schema: Schema, description: string): Schema => ({
  in: place,
  name,
  schema,
  description,
  required: place === 'path',
})
const query = (name: string, schema: Schema, description: string): Schema =>
  parameter('query', name, schema, description)

const name = parameter('path', 'name', { type: 'string', pattern: MENU_NAME.source }, "The menu's name.")
const revision = parameter('path', 'revision', number, "The revision's number.")
const ifMatch = parameter('header', 'If-Match', string, 'The ETag of the live revision that the change builds on.')
const time = { type: 'string', format: 'date-time' }
const requestedAt = query('requestedAt', time, 'For a draft, the time at which its author asks for it to go live.')
const at = query('at', time, 'Go live at this time.')

const readParameters = [
  name,
  ...Object.entries(PARAMETERS).map(([name, { schema = string, description }]) => query(name, schema, description)),
  parameter('header', 'X-Page-Url', string, 'The page, without `path`.'),
  parameter('header', 'HX-Current-URL', string, 'The page, without `path` or X-Page-Url.'),
  query('roles', string, 'Roles, separated by commas. Needs the backend or admin token.'),
  query(
    'values',
    { type: 'object', additionalProperties: string },
    'Each is `value.<name>=<text>`, which fills `{name}` in titles and badges.',
  ),
]

const publishParameters = [
  name,
  ifMatch,
  parameter('header', 'If-None-Match', string, '`*` refuses to replace a live menu.'),
  query('dryRun', flag, 'Store nothing, and respond with the difference from the live revision.'),
  query('draft', flag, 'Store without going live.'),
  query('waiting', flag, 'The draft asks for release. By default it does when its author may not publish.'),
  at,
  requestedAt,
  query('releases', number, 'The draft that this publish releases in merged form.'),
  query('message', string, 'A note for the history.'),
  query('source', string, 'What is publishing, for the history.'),
  query('document', flag, 'Respond with the imported menu document too.'),
]

const json = (schema: Schema): Schema => ({ 'application/json': { schema } })
const html = { 'text/html': { schema: string } }

function operation(
  operationId: string,
  summary: string,
  parameters: Schema[],
  content?: Schema,
  more: Schema = {},
): Schema {
  const failure = {
    description: 'A problem. For a fragment it is one HTML comment that names the cause.',
    content: { 'application/problem+json': { schema: ref('Problem') } },
  }
  const success = content ? { 200: { description: summary, content } } : { 204: { description: 'Done.' } }
  return { operationId, summary, parameters, responses: { ...success, default: failure }, ...more }
}

const asVisitor = { security: [{}, { bearer: [] }] }
const asAdmin = { security: [{ bearer: [] }] }
const binary = { type: 'string', contentMediaType: 'application/octet-stream' }
const upload = {
  required: true,
  content: {
    'application/octet-stream': { schema: binary },
    'multipart/form-data': { schema: object({ file: arrayOf(binary) }) },
  },
}
const file = (id: string, summary: string, type: string): Schema => ({
  get: operation(id, summary, [], { [type]: {} }),
})

/** Describes the API as OpenAPI 3.1. */
export const describeApi = (): Schema => ({
  openapi: '3.1.0',
  info: {
    title: 'Fingerpost',
    version,
    description: 'Site navigation as a service.',
    license: { name: 'MIT', identifier: 'MIT' },
  },
  paths: {
    '/menus/{name}.html': {
      get: operation('getFragment', 'A menu as an HTML fragment', readParameters, html, asVisitor),
    },
    '/menus/{name}.json': {
      get: operation('getJson', 'A menu as JSON', readParameters, json(ref('MenuJson')), asVisitor),
    },
    '/menus/{name}': {
      get: operation('getMenu', 'A menu, by Accept', readParameters, { ...html, ...json(ref('MenuJson')) }, asVisitor),
    },
    '/menus/': {
      get: operation(
        'getParts',
        "All of a page's fragments, by key. Every other parameter serves all parts.",
        [
          query(
            'parts',
            { type: 'object', additionalProperties: string, maxProperties: 16 },
            'Each is `part.<key>=<menu>?<parameters>`.',
          ),
          ...readParameters.slice(1),
        ],
        json({ type: 'object', additionalProperties: string }),
        asVisitor,
      ),
    },
    '/menus/{name}/definition': {
      get: operation('getDefinition', 'What fingerpost/client renders from', [name], json({ type: 'object' }), asAdmin),
    },
    '/menus/{name}/sitemap.xml': {
      get: operation('getSitemap', 'A sitemaps.org file', [name, query('part', number, 'One file of an index.')], {
        'application/xml': {},
      }),
    },
    '/admin/menus': {
      get: operation('listMenus', 'Every menu', [], json(object({ menus: arrayOf(ref('MenuSummary')) })), asAdmin),
    },
    '/admin/menus/{name}': {
      get: operation('getDocument', 'The live menu document', [name], json(ref('Menu')), asAdmin),
      put: operation(
        'publish',
        'Import a source file and publish it',
        [...publishParameters, query('filename', string, 'What errors call a body that is not multipart.')],
        json(ref('PublishResult')),
        { ...asAdmin, requestBody: upload },
      ),
      delete: operation('withdraw', 'Take a menu off line and keep its history', [name, ifMatch], undefined, asAdmin),
    },
    '/admin/menus/{name}/sync': {
      post: operation(
        'sync',
        "Import the menu's tables from D1",
        publishParameters,
        json(ref('PublishResult')),
        asAdmin,
      ),
    },
    '/admin/menus/{name}/revisions': {
      get: operation(
        'listRevisions',
        'The history, newest first',
        [
          name,
          query('before', number, 'The `next` of the page before.'),
          query('limit', number, 'Revisions in a page: 50, at most 500.'),
        ],
        json(object({ revisions: arrayOf(ref('Revision')), next: { type: ['integer', 'null'] } })),
        asAdmin,
      ),
      post: operation(
        'restoreRevision',
        'Add a revision from a backup, unless the menu has it',
        [
          name,
          { ...query('createdAt', time, 'When it was made.'), required: true },
          query('after', number, 'The number that the revision before it got.'),
          query('wasLive', flag, 'It has been live, and so is no draft.'),
          query('message', string, 'Its note.'),
          query('source', string, 'What made it.'),
          query('author', string, 'Who made it. Only the admin token may say.'),
          query('waiting', flag, 'It is a draft that asks for release.'),
          requestedAt,
          query('withdrawn', flag, 'Its author took back the request for release.'),
          query('declinedBy', string, 'Who declined the request for release.'),
          query('declineReason', string, 'Why they declined it.'),
          query('base', number, 'For a draft, the number that its base got.'),
          query('live', string, 'With the last revision: the one to make live, `this` or `none`.'),
          query('pending', string, 'With `live`: the schedules, as `revision@time`, separated by commas.'),
        ],
        json(object({ revision: number })),
        { ...asAdmin, requestBody: upload },
      ),
    },
    '/admin/menus/{name}/revisions/{revision}': {
      get: operation('getRevision', "A revision's menu document", [name, revision], json(ref('Menu')), asAdmin),
    },
    '/admin/menus/{name}/revisions/{revision}/difference': {
      get: operation(
        'getDifference',
        'What a revision changed',
        [name, revision, query('from', number, 'The revision to compare with; by default the one before.')],
        json(
          object({
            from: { type: 'integer' },
            to: number,
            difference: arrayOf(ref('Change')),
            exposed: arrayOf(ref('ExposedItem')),
          }),
        ),
        asAdmin,
      ),
    },
    '/admin/menus/{name}/revisions/{revision}/activate': {
      post: operation('activate', 'Make a revision live', [name, revision, at, ifMatch], json(ref('Receipt')), asAdmin),
    },
    '/admin/menus/{name}/revisions/{revision}/schedule': {
      delete: operation(
        'cancelSchedule',
        'Turn a scheduled revision into a draft',
        [name, revision],
        undefined,
        asAdmin,
      ),
    },
    '/admin/menus/{name}/revisions/{revision}/request': {
      delete: operation(
        'decline',
        'Take a draft off the list of those that wait for release',
        [name, revision, query('reason', string, 'Why the request is declined.')],
        undefined,
        asAdmin,
      ),
    },
    '/admin/me': {
      get: operation('getEditorRights', 'Who is asking, and what they may do', [], json(ref('Editor')), asAdmin),
    },
    '/admin/tokens': {
      get: operation(
        'listTokens',
        'The tokens, without their secrets',
        [],
        json(object({ tokens: arrayOf(ref('Token')) })),
        asAdmin,
      ),
      post: operation('addToken', 'Make a token for named menus', [], undefined, {
        ...asAdmin,
        requestBody: { required: true, content: json({ allOf: [ref('Grant'), object({ name: string })] }) },
        responses: {
          201: {
            description: 'The token, with its secret this once.',
            content: json({ allOf: [ref('Token'), object({ token: string })] }),
          },
        },
      }),
    },
    '/admin/tokens/{name}': {
      delete: operation(
        'revokeToken',
        'Revoke a token at once',
        [
          parameter('path', 'name', string, "The token's name."),
          query('pending', flag, 'Respond with the schedules that the token made.'),
        ],
        undefined,
        {
          ...asAdmin,
          responses: {
            200: {
              description: 'The schedules that the token made, which still stand.',
              content: json(object({ pending: arrayOf(object({ menu: string, revision: number, at: time })) })),
            },
            204: { description: 'Done.' },
          },
        },
      ),
    },
    '/health': file('getHealth', 'Liveness', 'application/json'),
    '/fingerpost.css': file('getStyles', 'The default theme', 'text/css'),
    '/fingerpost.js': file('getScript', 'The optional script and <fingerpost-menu>', 'text/javascript'),
    '/schema.json': file('getMenuSchema', "The menu document's JSON Schema", 'application/json'),
    '/import.schema.json': file('getImportSchema', 'The JSON Schema of import.json', 'application/json'),
    '/openapi.json': file('getOpenApi', 'This description', 'application/json'),
    '/admin/': file('getEditor', 'The editor', 'text/html'),
  },
  components: {
    securitySchemes: {
      bearer: {
        type: 'http',
        scheme: 'bearer',
        description: "A visitor's JWT, the backend or admin token, or a token for named menus.",
      },
    },
    schemas: buildResponseSchemas(),
  },
})
