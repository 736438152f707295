// Dumps, workbooks, pages, YAML and TOML. A project has many such files, so each must show that it is a menu.
import { Report } from '../report.ts'
import { isZip, looksLikeHtml, looksLikeSql } from '../syntax/signs.ts'
import { readDump } from '../syntax/sql/dump.ts'
import { type File, type Folder, once } from './folder.ts'
import { ANY_MENU, type Header, isJoin, isNamedJoin, isRoleTable, menuTables } from './tables.ts'

export const OUTSIDE_FILE = /\.(sql|xlsx|html?|ya?ml|toml)$/i
/** One of Hugo's files for a language. */
export const LANGUAGE_FILE = /^menus?\.([a-z]{2,3}(?:-\w+)?)\.(?<=^menus.*|(?=toml))(toml|ya?ml)$/i

const NAMED = /menu|nav|sidebar|site_?map/i
const PROJECT_MARK =
  /^((package|composer)\.json|gemfile|pyproject\.toml|cargo\.toml|go\.mod|pom\.xml|dockerfile|(docker-)?compose\.ya?ml|(_config|mkdocs|hugo)\.\w+|web\.config|.*\.(slnx?|csproj|vbproj))$/i
const GENERATOR =
  /^site_name\s*:[\s\S]*^nav\s*:|^nav\s*:[\s\S]*^site_name\s*:|^[ \t]*\[\[(languages\.[\w-]+\.)?menus?\.|^ *menus?:\s+main:/m

function headersIn(text: string): Header[] {
  try {
    return readDump(text, '', new Report()).tables
  } catch {
    // A broken dump must still be known for what it is, so that its fault is told.
    return Array.from(
      text.matchAll(/(?:INTO|TABLE|COPY|INSERT)\s+(\S{1,200})\s*\(([^;]{0,2000})/gi),
      ([, name = '', list = '']) => ({
        name,
        columns: list.split(',').map((column) => /\w+/.exec(column)?.[0] ?? ''),
      }),
    )
  }
}

function kindOfDump(text: string): 'menu' | 'join' | 'roles' | 'other' {
  const tables = headersIn(text)
  if (menuTables(tables).length) return 'menu'
  if (tables.some((table) => isNamedJoin(table) || isJoin(table, ANY_MENU))) return 'join'
  return tables.some(isRoleTable) ? 'roles' : 'other'
}

const isInProject = once(
  (folder: Folder): boolean =>
    folder.files.filter(({ name }) => /\.html?$/i.test(name)).length > 2 ||
    folder.ancestry
      .slice(0, 4)
      .some((outer) => outer.folder('.git') || outer.files.some(({ name }) => PROJECT_MARK.test(name))),
)

function hasMenuInside(file: File, text: string): boolean {
  if (/\.xlsx$/i.test(file.name)) return !/role|permission|rights/i.test(file.name) && isZip(file.bytes())
  // What `render` wrote may lie beside its source.
  if (looksLikeHtml(text)) return /<(nav|ul)[\s>]/i.test(text) && !/<nav[^>]* class="fp /.test(text)
  return (
    /^[ \t-]*\{? *(title|titles|name|text|label) *[:=]/im.test(text) &&
    /\b(url|href|link|path|pageRef|routerLink) *[:=]/i.test(text) &&
    /^ *(- |\[\[)/m.test(text)
  )
}

export function kindOfOutsideFile(file: File, text: string): ReturnType<typeof kindOfDump> {
  if (looksLikeSql(text)) return kindOfDump(text)
  if (/\.(ya?ml|toml)$/i.test(file.name) && GENERATOR.test(text)) return 'menu'
  const { folder } = file
  const isMeant = file.isGiven || NAMED.test(file.name) || [folder, folder.parent].some((one) => one?.name === 'menus')
  return (isMeant || !isInProject(folder)) && hasMenuInside(file, text) ? 'menu' : 'other'
}
