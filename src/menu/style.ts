import type { Style } from './model.ts'

// None of these can hold a quote, a semicolon, a backslash or url(), so a value stays one value.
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

/** CSS custom properties for a style. A value that fails its check is left out. */
export function formatCustomProperties(style: Style, prefix: string): string {
  const declarations: string[] = []
  for (const [name, pattern] of Object.entries(STYLE_PATTERNS)) {
    const value = style[name as StyleProperty]?.toString()
    if (value === undefined || !pattern.test(value)) continue
    const unit = pattern === LENGTH && /\d$/.test(value) ? 'px' : ''
    declarations.push(`${prefix}${name.replace(/[A-Z]/g, '-$&').toLowerCase()}:${value}${unit}`)
  }
  return declarations.join(';')
}
