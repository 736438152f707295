// The entry point `fingerpost`. It runs on any JavaScript runtime.
import { PreparedMenu } from './engine/prepared-menu.ts'
import type { RenderOptions } from './engine/render-options.ts'
import { importMenu } from './import/index.ts'
import { composeMenu } from './menu/includes/compose.ts'
import type { Menu } from './menu/model.ts'
import type { MenuJson } from './render/json.ts'
import { encodeUtf8 } from './render/output.ts'

export type { Answer, AnswerItem, Question } from './engine/deprecated.ts'
export { type Imported, type ImportOptions, importMenu, type SourceFile } from './import/index.ts'
export { type Change, compareMenus } from './menu/changes/difference.ts'
export { formatDocument } from './menu/document.ts'
export { type ErrorCode, FingerpostError, type ReportedDiagnostic as Diagnostic } from './menu/error.ts'
export type { Item, Menu, Style, Text, Theme, View } from './menu/model.ts'
export type { MenuJsonItem } from './render/json.ts'
export type { MenuJson, RenderOptions }

/**
 * What `prepareMenu` returns: a menu that caches its trees and pre-rendered HTML from one call to the next.
 *
 * @example
 * const menu: Prepared = prepareMenu(document)
 * const { trail } = menu.json({ path: '/about' })
 */
export interface Prepared {
  html(options?: RenderOptions): string
  json(options?: RenderOptions): MenuJson
}

function importDocument(document: Menu, name: string): Menu {
  return importMenu([{ path: `${name}.json`, bytes: encodeUtf8(JSON.stringify(document)) }]).menu
}

/**
 * Checks a menu document as a publish does, and returns a menu that renders as the Worker would.
 * `included` holds the menus that it includes, by name.
 *
 * @example
 * const menu = prepareMenu({ items: [{ title: 'About', url: '/about' }] })
 * const html = menu.html({ path: '/about', view: 'tabs' })
 */
export function prepareMenu(document: Menu, name = 'menu', included: Record<string, Menu> = {}): Prepared {
  const byName = new Map(Object.entries(included).map(([other, menu]) => [other, importDocument(menu, other)]))
  const composed = composeMenu(importDocument(document, name), name, (other) => byName.get(other))
  const prepared = new PreparedMenu(composed, name)
  return { html: (options) => prepared.html(options), json: (options) => prepared.json(options) }
}

/**
 * Renders an imported menu as one HTML fragment. It caches nothing, so use `prepareMenu` for many pages.
 *
 * @example
 * const html = renderHtml(importMenu(files).menu, { path: '/about', view: 'breadcrumb' })
 */
export const renderHtml = (menu: Menu, options?: RenderOptions, name = 'menu'): string =>
  new PreparedMenu(menu, name).html(options)

/**
 * Renders an imported menu as JSON for one page. It caches nothing, so use `prepareMenu` for many pages.
 *
 * @example
 * const { active, items } = renderJson(importMenu(files).menu, { path: '/about' })
 */
export const renderJson = (menu: Menu, options?: RenderOptions, name = 'menu'): MenuJson =>
  new PreparedMenu(menu, name).json(options)
