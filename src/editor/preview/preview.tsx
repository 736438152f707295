import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { ANONYMOUS, createSignedInVisitor } from '../../menu/access/visitor.ts'
import type { QueryPair } from '../../menu/links/url.ts'
import { Icon, IconButton } from '../components/icon.tsx'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'
import { explainActiveItem, explainHiddenItem } from './explain.ts'
import { findScheduleAt } from './included-menus.ts'
import { PreviewControls } from './preview-controls.tsx'
import { PreviewFrame } from './preview-frame.tsx'
import { SnippetDialog } from './snippet-dialog.tsx'
import { usePreviewPage } from './use-preview-page.ts'
import { type PreviewSettings, useRenderedPreview } from './use-rendered-preview.ts'

/** In a window narrower than this, the preview starts at phone width. */
const PHONE_BREAKPOINT_PX = 700

function toQueryPairs({ view, theme, locale }: PreviewSettings): QueryPair[] {
  return Object.entries({ view, theme, locale }).filter((pair): pair is QueryPair => Boolean(pair[1]))
}

/** The pane that shows the menu as a visitor would see it, and explains what is active or hidden. */
export function Preview({ workingCopy }: WorkingCopyProps): VNode {
  const [settings, setSettings] = useState<PreviewSettings>({ locale: '', isSignedIn: false, roles: [] })
  const [isPhone, setPhone] = useState(innerWidth < PHONE_BREAKPOINT_PX)
  const [isCollapsed, setCollapsed] = useState(false)
  const [showsSnippets, setShowsSnippets] = useState(false)
  const page = usePreviewPage(workingCopy, settings.locale)
  const { html, marked, options, time, includeNotes, isStale } = useRenderedPreview(workingCopy, page, settings)

  const selected = workingCopy.selected.value
  const visitor = settings.isSignedIn ? createSignedInVisitor(settings.roles) : ANONYMOUS
  const hiddenReason = selected && !isStale ? explainHiddenItem(selected, marked, { visitor, time }) : undefined
  const activeReason = page.current ? 'The selected item is highlighted.' : explainActiveItem(marked)
  const schedule = findScheduleAt(workingCopy.summary.value, time)
  const changeSettings = (changes: Partial<PreviewSettings>): void =>
    setSettings((previous) => ({ ...previous, ...changes }))

  return (
    <section class="preview panel" aria-label="Preview" data-collapsed={isCollapsed || undefined}>
      <PreviewControls
        workingCopy={workingCopy}
        page={page}
        settings={settings}
        viewOptions={options}
        onChange={changeSettings}
      />
      <PreviewFrame
        html={html}
        theme={options.theme}
        view={options.view}
        isPhone={isPhone}
        selectedId={workingCopy.selectedId.value}
        onNavigate={page.navigate}
      />
      <div class="preview-notes muted">
        {schedule && (
          <p>This shows the menu in the editor. By that date, revision {schedule.revision} is due to replace it.</p>
        )}
        {includeNotes.map((note) => (
          <p key={note}>
            <Icon name="puzzle-piece" /> {note}
          </p>
        ))}
      </div>
      <div class="reasons">
        <p>
          <Icon name={hiddenReason ? 'eye-slash' : 'location-dot'} /> {hiddenReason ?? activeReason}
          {workingCopy.isLarge.value && ' This menu is large, so only the items around this page are shown.'}
        </p>
        <IconButton icon="desktop" label="Desktop width" isPressed={!isPhone} onClick={() => setPhone(false)} />
        <IconButton icon="mobile-screen" label="Phone width" isPressed={isPhone} onClick={() => setPhone(true)} />
        <IconButton icon="code" label="Put this menu on a page" onClick={() => setShowsSnippets(true)} />
        <span class="preview-toggle">
          <IconButton
            icon={isCollapsed ? 'chevron-up' : 'chevron-down'}
            label={isCollapsed ? 'Show the preview' : 'Hide the preview'}
            onClick={() => setCollapsed(!isCollapsed)}
          />
        </span>
      </div>
      {showsSnippets && (
        <SnippetDialog
          menuName={workingCopy.name}
          parameters={toQueryPairs(settings)}
          onClose={() => setShowsSnippets(false)}
        />
      )}
    </section>
  )
}
