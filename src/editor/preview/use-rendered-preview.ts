import { useEffect, useMemo, useState } from 'preact/hooks'
import { PreparedMenu } from '../../engine/prepared-menu.ts'
import type { MarkedTree } from '../../match/marked-tree.ts'
import type { ViewOptions } from '../../match/view-options.ts'
import { composeMenu } from '../../menu/includes/compose.ts'
import { MAX_URL_LENGTH } from '../../menu/limits.ts'
import { getPlainText, type Menu, type Theme, type View } from '../../menu/model.ts'
import { findPlaceholders } from '../../menu/placeholders.ts'
import { getFinishedTime } from '../text/local-time.ts'
import { LARGE_MENU_DEBOUNCE_MS, type WorkingCopy } from '../working-copy/working-copy.ts'
import { explainIncludes, useIncludedMenus } from './included-menus.ts'
import type { PreviewPage } from './use-preview-page.ts'

/** The placeholders of the selected item's badge get this value, so that a badge with a count is visible. */
const SAMPLE_BADGE_COUNT = 3

/** The choices that the user has made above the preview. */
export interface PreviewSettings {
  /** An empty locale is detected from the page. */
  locale: string
  isSignedIn: boolean
  roles: string[]
  /** The value of the date input. The preview is for the present while it is empty or half typed. */
  date?: string
  view?: View
  theme?: Theme
}

interface RenderedPreview {
  html: string
  marked: MarkedTree
  options: ViewOptions
  /** The time that the preview is for. */
  time: number
  /** Sentences on the included menus that the preview lacks. */
  includeNotes: string[]
  /** Whether the menu has been edited since this was rendered. */
  isStale: boolean
}

/** Returns the menu to preview. A large menu is re-rendered only when the user stops typing. */
function useDebouncedMenu(menu: Menu, isLarge: boolean): Menu {
  const [debounced, setDebounced] = useState(menu)
  useEffect(() => {
    const timer = setTimeout(() => setDebounced(menu), isLarge ? LARGE_MENU_DEBOUNCE_MS : 0)
    return () => clearTimeout(timer)
  }, [menu, isLarge])
  return isLarge ? debounced : menu
}

/** Renders the working copy, composed with its included menus, with the same engine as the Worker. */
export function useRenderedPreview(
  workingCopy: WorkingCopy,
  { path, current }: PreviewPage,
  { locale, isSignedIn, roles, date, view, theme }: PreviewSettings,
): RenderedPreview {
  const isLarge = workingCopy.isLarge.value
  const menu = useDebouncedMenu(workingCopy.menu.value, isLarge)
  const chosenDate = getFinishedTime(date)
  const time = chosenDate ? Date.parse(chosenDate) : Date.now()
  const includedMenus = useIncludedMenus(workingCopy, time)
  const badge = workingCopy.selected.value?.item.badge

  const composedMenu = useMemo(() => {
    const composed = composeMenu(menu, workingCopy.name, (name) => includedMenus.get(name)?.menu)
    return new PreparedMenu(composed, workingCopy.name)
  }, [menu, includedMenus, workingCopy])
  const prepared = composedMenu.at(time)
  const includeNotes = useMemo(
    () => explainIncludes(menu, workingCopy.name, includedMenus),
    [menu, includedMenus, workingCopy],
  )

  const rendered = useMemo(() => {
    const placeholders = findPlaceholders(getPlainText(badge, locale))
    const plan = prepared.plan({
      path: path.slice(0, MAX_URL_LENGTH),
      current,
      locale,
      roles: isSignedIn ? roles : undefined,
      view,
      theme,
      values: Object.fromEntries(placeholders.map((name) => [name, SAMPLE_BADGE_COUNT])),
      expand: isLarge ? 'trail' : undefined,
    })
    return { marked: plan.marked, options: plan.options, html: plan.renderText('html') }
  }, [prepared, path, current, locale, isSignedIn, roles, view, theme, isLarge, badge])

  return { ...rendered, time, includeNotes, isStale: menu !== workingCopy.menu.value }
}
