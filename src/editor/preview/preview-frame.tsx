import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import type { Theme, View } from '../../menu/model.ts'
import { revealActiveItem, showMenu, toggleBootstrapMenu } from './frame-document.ts'

interface PreviewFrameProps {
  html: string
  theme: Theme
  view: View
  isPhone: boolean
  /** When another item is selected, the submenus that lead to it open. */
  selectedId: string | undefined
  /** Receives the URL of a clicked link, which the frame itself does not follow. */
  onNavigate(url: string): void
}

export function PreviewFrame({ html, theme, view, isPhone, selectedId, onNavigate }: PreviewFrameProps): VNode {
  const frameRef = useRef<HTMLIFrameElement>(null)
  const [frameDocument, setFrameDocument] = useState<Document | null>()

  useEffect(() => {
    if (frameDocument) showMenu(frameDocument, html, theme, view)
  }, [frameDocument, html, theme, view])

  useEffect(() => {
    if (frameDocument && selectedId) revealActiveItem(frameDocument)
  }, [frameDocument, selectedId])

  useEffect(() => {
    const handleClick = (event: Event): void => {
      const target = event.target as Element
      const toggle = target.closest('[data-toggle],[data-bs-toggle]')
      const link = target.closest('a')
      if (toggle || link) event.preventDefault()
      if (toggle) toggleBootstrapMenu(toggle)
      else if (link) onNavigate(link.getAttribute('href') ?? '/')
    }
    frameDocument?.addEventListener('click', handleClick)
    return () => frameDocument?.removeEventListener('click', handleClick)
  }, [frameDocument, onNavigate])

  return (
    <div class="frame">
      <iframe
        class={isPhone ? 'is-phone' : undefined}
        ref={frameRef}
        title="The menu as a visitor sees it"
        src="assets/preview.html"
        onLoad={() => setFrameDocument(frameRef.current?.contentDocument)}
      />
    </div>
  )
}
