// What `import … from 'fingerpost'` gives. It runs anywhere.
import { PreparedMenu } from './engine/prepared-menu.ts'
import type { RenderOptions } from './engine/render-options.ts'
import { importMenu } from './import/index.ts'
import { composeMenu } from './menu/includes/compose.ts'
import type { Menu } from './menu/model.ts'
import type { MenuJson } from './render/json.ts'
import { encodeUtf8 } from './render/output.ts'

export type { RenderOptions as Question } from './engine/render-options.ts'
export { type Imported, type ImportOptions, importMenu, type SourceFile } from './import/index.ts'
export { type Change, compareMenus } from './menu/changes/difference.ts'
export { formatDocument } from './menu/document.ts'
export { type ErrorCode, FingerpostError, type ReportedDiagnostic as Diagnostic } from './menu/error.ts'
export type { Item, Menu, Style, Text, Theme, View } from './menu/model.ts'
export type { MenuJson as Answer, MenuJsonItem as AnswerItem } from './render/json.ts'

/** A menu that keeps its trees and templates from one question to the next. */
export interface Prepared {
  html(question?: RenderOptions): string
  json(question?: RenderOptions): MenuJson
}

const checked = (document: Menu, name: string): Menu =>
  importMenu([{ path: `${name}.json`, bytes: encodeUtf8(JSON.stringify(document)) }]).menu

/** Checks a menu document as a publish does, and answers as the Worker would. `parts` are the menus that it includes. */
export function prepareMenu(document: Menu, name = 'menu', parts: Record<string, Menu> = {}): Prepared {
  const byName = new Map(Object.entries(parts).map(([part, menu]) => [part, checked(menu, part)]))
  const prepared = new PreparedMenu(
    composeMenu(checked(document, name), name, (part) => byName.get(part)),
    name,
  )
  return { html: (question) => prepared.html(question), json: (question) => prepared.json(question) }
}

/** One fragment of an imported menu. Nothing is kept, so for many pages use `prepareMenu`. */
export const renderHtml = (menu: Menu, question?: RenderOptions, name = 'menu'): string =>
  new PreparedMenu(menu, name).html(question)

/** The same as JSON. */
export const renderJson = (menu: Menu, question?: RenderOptions, name = 'menu'): MenuJson =>
  new PreparedMenu(menu, name).json(question)
