import { useEffect } from 'preact/hooks'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

/** Inputs in these places do not edit the menu, so they keep the browser's own undo. */
const NATIVE_UNDO_SELECTOR = 'dialog:not(.wide), .preview, [type=search]'

function handleUndoShortcut(workingCopy: WorkingCopy, event: KeyboardEvent): void {
  const key = event.key.toLowerCase()
  const isShortcut = (event.ctrlKey || event.metaKey) && (key === 'z' || key === 'y')
  if (!isShortcut) return
  if ((event.target as Element).closest(NATIVE_UNDO_SELECTOR)) return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) workingCopy.redo()
  else workingCopy.undo()
}

export function useWindowEvents(workingCopy: WorkingCopy): void {
  useEffect(() => {
    const controller = new AbortController()
    const options = { signal: controller.signal }
    const warnIfSaving = (event: BeforeUnloadEvent): void => {
      if (workingCopy.isSaving) event.preventDefault()
    }
    addEventListener('keydown', (event) => handleUndoShortcut(workingCopy, event), options)
    // Other users may have published or asked for a release while this window was in the background.
    addEventListener('focus', () => workingCopy.refreshMenus().catch(() => undefined), options)
    addEventListener('beforeunload', warnIfSaving, options)
    return () => controller.abort()
  }, [workingCopy])
}
