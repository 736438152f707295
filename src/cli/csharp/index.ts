import type { Code } from '../../import/dotnet/code.ts'
import { configOf, PROJECT_FILE, walk } from '../../import/find/application.ts'
import { type File, type Folder, once } from '../../import/find/folder.ts'
import { glanceAt, matchesIn } from '../../import/find/glance.ts'
import { foldersUnder } from '../../import/find/side-files.ts'
import { Report } from '../../import/report.ts'
import { decodeText } from '../../import/syntax/decode.ts'
import { type Diagnostic, FingerpostError } from '../../menu/error.ts'
import { MAX_SOURCE_BYTES } from '../../menu/limits.ts'
import { readControllers } from './controllers.ts'
import { attributesAsClass, isPageFile, readPages } from './pages.ts'
import { loadParser, parseClasses } from './parse.ts'
import { Program } from './program.ts'
import { Protection } from './protection.ts'
import { readRoutes } from './routes.ts'

const HAS_PAGES = /class\s+\w+Controller\b|Map\w*Route|PageModel|RazorPages|class Page\d/
const IGNORES_NODES = /_ScanAssembliesForSiteMapNodes["']\s+value\s*=\s*["']false/i
const MAY_MATTER =
  /Controller|Route|Filter|Authoriz|Attribute|Polic|PageModel|Page\d|Application_Start|\b(const|static)\s+(readonly\s+)?[sS]tring/

/** The application's folders and those of the projects that it refers to, where controllers and their bases may be. */
function sourceFolders(root: Folder): Folder[] {
  const projects = new Set([root])
  for (const project of projects) {
    for (const file of project.files.filter(({ name }) => PROJECT_FILE.test(name))) {
      const paths = matchesIn(glanceAt(file), /<ProjectReference\s+Include\s*=\s*["']([^"']+)/g)
      for (const { folder } of paths.flatMap((path) => project.filesAt(path))) projects.add(folder)
    }
  }
  return [...new Set([...projects].flatMap((project) => (project === root ? foldersUnder(root) : walk(project))))]
}

function textOf(file: File, doubts: Diagnostic[]): string {
  try {
    if (file.size() <= MAX_SOURCE_BYTES) return decodeText(file.bytes(), file.path, new Report())
  } catch (error) {
    if (!(error instanceof FingerpostError)) throw error
    // One stray byte in a comment must not cost a controller its attributes.
    return glanceAt(file)
  }
  doubts.push({ code: 'unread-code', message: 'The file is larger than 10 MiB, and is not read.', file: file.path })
  return ''
}

/** What an application's C# says of its routes and who may open them. Nothing when it has no C# about pages. */
export const readCode = once(async (root: Folder): Promise<Code | undefined> => {
  const files = sourceFolders(root).flatMap((folder) =>
    folder.files.filter((file) => /\.cs$/i.test(file.name) || isPageFile(file)),
  )
  const doubts: Diagnostic[] = []
  const sources = files.flatMap((file, at) => {
    const whole = textOf(file, doubts)
    const text = /\.cs$/i.test(file.name) ? whole : whole.includes('@attribute') ? attributesAsClass(whole, at) : ''
    return MAY_MATTER.test(text) ? { path: file.path, text } : []
  })
  if (!sources.some(({ text }) => HAS_PAGES.test(text))) return undefined
  const parser = await loadParser()
  const program = new Program(sources.flatMap(({ path, text }) => parseClasses(parser, text, path)))
  const protection = new Protection(program)
  const routing = readRoutes(program)
  const { controllers, nodes } = readControllers(program, protection, doubts)
  const pages = readPages(files.filter(isPageFile), program, protection)
  return {
    ...routing,
    controllers,
    nodes: IGNORES_NODES.test(configOf(root)) ? [] : nodes,
    pages,
    guards: protection.of('controller', []),
    doubts: [...routing.doubts, ...doubts],
  }
})
