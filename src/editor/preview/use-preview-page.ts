import { useState } from 'preact/hooks'
import { fillPath, getParameterNames, parsePattern } from '../../match/pattern.ts'
import { isPageUrl } from '../../menu/links/url.ts'
import { getPlainText, type Item } from '../../menu/model.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

const SAMPLE_PARAMETER_VALUE = '1'

export interface PreviewPage {
  path: string
  /** The id of the item to mark as active, when the selected item has no page that could match it. */
  current: string | undefined
  navigate(path: string): void
}

/** Returns the URL of a page that an item links to. A pattern such as `/orders/:id` is filled with sample values. */
function findSamplePage(item: Item | undefined, locale: string): string | undefined {
  const url = getPlainText(item?.url, locale)
  const pattern = parsePattern(url)
  if (!pattern) return isPageUrl(url) ? url : undefined
  const values = new Map(getParameterNames(pattern).map((name) => [name, SAMPLE_PARAMETER_VALUE]))
  return pattern.origin + fillPath(pattern, values) + pattern.query
}

/** The preview shows the selected item's page. A typed or clicked page stays until the selection changes. */
export function usePreviewPage(workingCopy: WorkingCopy, locale: string): PreviewPage {
  const [visited, setVisited] = useState<{ path: string; selectedId: string | undefined }>()
  const selectedId = workingCopy.selectedId.value
  const navigate = (path: string): void => setVisited({ path, selectedId })
  if (visited && visited.selectedId === selectedId) return { path: visited.path, current: undefined, navigate }

  const [defaultLocale = ''] = workingCopy.locales.value
  const itemPage = findSamplePage(workingCopy.selected.value?.item, locale || defaultLocale)
  return { path: itemPage ?? '/', current: itemPage ? undefined : selectedId, navigate }
}
