import { Marks } from '../match/marks.ts'
import { type Options, type Parameters, readOptions } from '../match/options.ts'
import { parsePage } from '../match/page.ts'
import { buildTree } from '../match/tree.ts'
import { factsOf } from '../menu/facts.ts'
import { matchLocale } from '../menu/locale.ts'
import { defaultLocale, type Menu } from '../menu/model.ts'
import { ANONYMOUS, signedInWith } from '../menu/visitor.ts'
import { drawHtml } from './html.ts'
import { type Answer, drawJson } from './json.ts'
import { uncached } from './template.ts'

/** The read routes' parameters. With `roles`, even an empty list, the visitor is signed in. */
export interface Question extends Parameters {
  path?: string
  locale?: string
  roles?: readonly string[]
}

export function markMenu(menu: Menu, question: Question): { marks: Marks; options: Options } {
  const facts = factsOf(menu)
  const options = readOptions(question, menu.defaults)
  const page = question.path ? parsePage(question.path, facts.prefixes) : undefined
  const locale = matchLocale(question.locale, facts.locales) ?? page?.locale ?? defaultLocale(menu)
  const tree = buildTree(facts, locale, question.roles ? signedInWith(question.roles) : ANONYMOUS)
  return { marks: new Marks(tree, page, options), options }
}

/** The fragment that the Worker would send for an imported menu, with no server and no cache. */
export function renderHtml(menu: Menu, question: Question = {}, name = 'menu'): string {
  const { marks, options } = markMenu(menu, question)
  return new TextDecoder().decode(drawHtml(marks, options, name, uncached))
}

/** The JSON that the Worker would send for an imported menu, with no server and no cache. */
export function renderJson(menu: Menu, question: Question = {}, name = 'menu'): Answer {
  const { marks, options } = markMenu(menu, question)
  return JSON.parse(new TextDecoder().decode(drawJson(marks, options, { menu: name, revision: 0 }, uncached)))
}
