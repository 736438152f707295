import type { Style } from './model.ts'

// None of these patterns allows a quote, a semicolon, a backslash or `url()`, so a value cannot inject other CSS.
export const COLOR = /^(#[0-9a-fA-F]{3,8}|[a-zA-Z]{3,24}|(rgba?|hsla?|hwb|(ok)?lab|(ok)?lch)\([0-9a-z.,%/ -]{1,60}\))$/
export const LENGTH = /^-?(\d{1,5}(\.\d{1,4})?|\.\d{1,4})(px|pt|em|rem|ch|%|vw|vh)?$/
export const FONT = /^[^"'`;:\\(){}[\]<>&!@*/\n\r\f]{1,200}$/

export const STYLE_PATTERNS = {
  background: COLOR,
  color: COLOR,
  hoverBackground: COLOR,
  accent: COLOR,
  borderColor: COLOR,
  font: FONT,
  fontSize: LENGTH,
  height: LENGTH,
  width: LENGTH,
  borderWidth: LENGTH,
  radius: LENGTH,
  left: LENGTH,
  top: LENGTH,
} satisfies Record<Exclude<keyof Style, 'openOn' | 'delay'>, RegExp>

export type StyleProperty = keyof typeof STYLE_PATTERNS

/** Formats a style as CSS custom properties, such as `--fp-font-size:14px`. An invalid value is left out. */
export function formatCustomProperties(style: Style, prefix: string): string {
  const declarations: string[] = []
  for (const [name, pattern] of Object.entries(STYLE_PATTERNS)) {
    const value = style[name as StyleProperty]?.toString()
    if (value === undefined || !pattern.test(value)) continue
    const needsUnit = pattern === LENGTH && /\d$/.test(value)
    const property = prefix + name.replace(/[A-Z]/g, '-$&').toLowerCase()
    declarations.push(`${property}:${value}${needsUnit ? 'px' : ''}`)
  }
  return declarations.join(';')
}
