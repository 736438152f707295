import type { Theme } from '../../menu/model.ts'
import { bootstrap3, bootstrap5 } from './bootstrap.ts'
import { defaultTheme } from './default.ts'
import type { ThemeMarkup } from './theme.ts'

export const themes: Record<Theme, ThemeMarkup> = { default: defaultTheme, bootstrap3, bootstrap5 }
