const SPECIAL_CHARACTER = /[&<>"']/
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

/** Escapes text for HTML or XML. All text from users must pass through this on its way into markup. */
export const escapeHtml = (text: string): string =>
  SPECIAL_CHARACTER.test(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character] as string) : text

/** Renders ` name="value"` with its leading space, or nothing if the value is empty. */
export const renderAttribute = (name: string, value: string | undefined): string =>
  value ? ` ${name}="${escapeHtml(value)}"` : ''

/** Renders a `class` attribute from the names that are not false or empty. */
export function renderClassAttribute(...classes: (string | false | undefined)[]): string {
  let list = ''
  for (const name of classes) {
    if (name) list = list ? `${list} ${name}` : name
  }
  return renderAttribute('class', list)
}

/** Serializes a value as JSON that cannot end the `script` element around it. */
export const toScriptSafeJson = (value: unknown): string =>
  JSON.stringify(value).replace(/[<>&]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`)
