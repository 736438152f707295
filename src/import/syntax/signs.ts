// What tells the syntaxes apart. No parser is imported here, so that looking for menus stays light.

const HEAD = 32_768

const linesOf = (text: string): string[] =>
  text
    .slice(0, HEAD)
    .split(/[\r\n]+/)
    .filter((line) => /^\s*[^\s#]/.test(line))

export const looksLikeXml = (text: string): boolean => /^\s*</.test(text)

const YAML_LINE = /^\s*(-|---|%YAML|"[^"]*":|[^,;\t|:{[</]{1,80}:)(\s|$)/

/** A table may have `Exported: today` above it, so most of the outer lines must agree. */
export function looksLikeYaml(text: string): boolean {
  const lines = linesOf(text)
  const outer = lines.filter((line) => !/^\s/.test(line))
  return YAML_LINE.test(lines[0] ?? '') && outer.filter((line) => YAML_LINE.test(line)).length * 3 >= outer.length * 2
}

export const looksLikeToml = (text: string): boolean =>
  /^\s*(\[\[? *[a-z_][\w."' -]*\]\]?\s*(#|$)|[\w.-]+\s*=\s*(["'[{\d]|true|false))/i.test(linesOf(text)[0] ?? '')

const SQL_STATEMENT =
  /(?:^|;)[ \t]*(?:(?:(?:INSERT|REPLACE)\s+(?:\w+\s+){0,2}INTO\s*|INSERT\s+(?=\[|dbo\.))[^\s(,]{1,200}\s*(?:\(|VALUES|SELECT|SET\s)|MERGE\s[^;]{1,300}USING\s*\(|COPY\s[^;]{1,5000}FROM\s+stdin|CREATE\s+TABLE\s+(?:IF\s+NOT\s+EXISTS\s*)?[^\s(,]{1,200}\s*\()/im

export const looksLikeSql = (text: string): boolean =>
  !/^\s*(<|\{|\[\s*\{)/.test(text) && SQL_STATEMENT.test(text) && !looksLikeYaml(text)

/** `<nav>` and `<menu>` are also the roots of home-made XML, which has no anchors. */
export function looksLikeHtml(text: string): boolean {
  const head = text.slice(0, HEAD).replace(/<!--.*?(-->|$)|<\?xml[^>]*>/gs, '')
  if (/^\s*<(!doctype\s+html|html[\s>])/i.test(head)) return true
  const first = /^\s*<(head|body|header|footer|aside|main|section|nav|menu|div|ul|ol|li|a|meta|link|style|script)[\s>]/i
  return first.test(head) && /<a\s[^<>]*href/i.test(text) && /<\/a\s*>/i.test(text)
}

export const isZip = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04'
