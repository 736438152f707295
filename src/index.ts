// What `import … from 'fingerpost'` gives. It runs anywhere.
import { PreparedMenu } from './engine/prepared-menu.ts'
import type { Question } from './engine/question.ts'
import { importMenu } from './import/index.ts'
import { withIncludes } from './menu/includes.ts'
import type { Menu } from './menu/model.ts'
import type { Answer } from './render/json.ts'
import { utf8 } from './render/output.ts'

export type { Question } from './engine/question.ts'
export { type Imported, type ImportOptions, importMenu, type SourceFile } from './import/index.ts'
export { type Change, compareMenus } from './menu/changes/difference.ts'
export { formatDocument } from './menu/document.ts'
export { type Diagnostic, type ErrorCode, FingerpostError } from './menu/error.ts'
export type { Item, Menu, Style, Text, Theme, View } from './menu/model.ts'
export type { Answer, AnswerItem } from './render/json.ts'

/** A menu that keeps its trees and templates from one question to the next. */
export interface Prepared {
  html(question?: Question): string
  json(question?: Question): Answer
}

const checked = (document: Menu, name: string): Menu =>
  importMenu([{ path: `${name}.json`, bytes: utf8(JSON.stringify(document)) }]).menu

/** Checks a menu document as a publish does, and answers as the Worker would. `parts` are the menus that it includes. */
export function prepareMenu(document: Menu, name = 'menu', parts: Record<string, Menu> = {}): Prepared {
  const byName = new Map(Object.entries(parts).map(([part, menu]) => [part, checked(menu, part)]))
  const prepared = new PreparedMenu(
    withIncludes(checked(document, name), name, (part) => byName.get(part)),
    name,
  )
  return { html: (question) => prepared.html(question), json: (question) => prepared.json(question) }
}

/** One fragment of an imported menu. Nothing is kept, so for many pages use `prepareMenu`. */
export const renderHtml = (menu: Menu, question?: Question, name = 'menu'): string =>
  new PreparedMenu(menu, name).html(question)

/** The same as JSON. */
export const renderJson = (menu: Menu, question?: Question, name = 'menu'): Answer =>
  new PreparedMenu(menu, name).json(question)
