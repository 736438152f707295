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

/** The largest sizes that an included item may have, in pixels. */
const MAX_INCLUDED_SIZES = { width: 640, height: 320, fontSize: 64, borderWidth: 32 }
const MAX_INCLUDED_PERCENTAGE = 400

/** A relative unit is taken for a usual font and a large screen. */
const PIXELS_PER_UNIT: Record<string, number> = { pt: 4 / 3, em: 16, rem: 16, ch: 8, vw: 20, vh: 12 }

/** Removes the sizes with which one item could fill the page. */
export function removeLargeSizes(style: Style): Style {
  const copy = { ...style }
  for (const name of Object.keys(MAX_INCLUDED_SIZES) as (keyof typeof MAX_INCLUDED_SIZES)[]) {
    const length = String(style[name])
    const unit = length.replace(/^[-\d.]+/, '')
    const limit = unit === '%' ? MAX_INCLUDED_PERCENTAGE : MAX_INCLUDED_SIZES[name] / (PIXELS_PER_UNIT[unit] ?? 1)
    if (Number.parseFloat(length) > limit) delete copy[name]
  }
  return copy
}
