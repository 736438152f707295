import type { Theme } from '../../menu/model.ts'
import { bootstrap3 } from './bootstrap3.ts'
import { bootstrap5 } from './bootstrap5.ts'
import { defaultTheme } from './default.ts'
import type { ThemeMarkup } from './theme.ts'

export const themes: Record<Theme, ThemeMarkup> = { default: defaultTheme, bootstrap3, bootstrap5 }
