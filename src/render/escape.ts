const SPECIAL = /[&<>"']/
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

/** The one way from a user's text into HTML or XML. */
export const escapeHtml = (text: string): string =>
  SPECIAL.test(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character] as string) : text

/** ` name="value"`, or nothing without a value. */
export const renderAttribute = (name: string, value: string | undefined): string =>
  value ? ` ${name}="${escapeHtml(value)}"` : ''

export function renderClassAttribute(...classes: (string | false | undefined)[]): string {
  let list = ''
  for (const name of classes) if (name) list = list ? `${list} ${name}` : name
  return renderAttribute('class', list)
}

/** JSON that cannot end the script element around it. */
export const toScriptSafeJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[<>&]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`)
