// What `import … from 'fingerpost'` gives. It runs anywhere.
export { type Imported, type ImportOptions, importMenu, type SourceFile } from './import/index.ts'
export { type Change, compareMenus } from './menu/changes/difference.ts'
export { formatDocument } from './menu/document.ts'
export { type Diagnostic, type ErrorCode, FingerpostError } from './menu/error.ts'
export type { Item, Menu, Style, Text, Theme, View } from './menu/model.ts'
export { type Question, renderHtml, renderJson } from './render/index.ts'
export type { Answer, AnswerItem } from './render/json.ts'
