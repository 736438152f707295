import type { VNode } from 'preact'
import type { ViewOptions } from '../../match/view-options.ts'
import { Input } from '../components/input.tsx'
import { ListInput } from '../components/list-input.tsx'
import { Select } from '../components/select.tsx'
import { TimeInput } from '../components/time-input.tsx'
import { THEME_OPTIONS, VIEW_OPTIONS } from '../text/labels.ts'
import { toLanguageOption } from '../text/languages.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'
import type { PreviewPage } from './use-preview-page.ts'
import type { PreviewSettings } from './use-rendered-preview.ts'

const VISITOR_OPTIONS = [
  ['out', 'Signed out'],
  ['in', 'Signed in'],
] as const

interface PreviewControlsProps extends WorkingCopyProps {
  page: PreviewPage
  settings: PreviewSettings
  /** The options in effect, which are the menu's defaults until the user chooses a view or theme. */
  viewOptions: ViewOptions
  onChange(changes: Partial<PreviewSettings>): void
}

export function PreviewControls({ workingCopy, page, settings, viewOptions, onChange }: PreviewControlsProps): VNode {
  const { locale, isSignedIn, roles } = settings
  // Only a visitor who is signed in can have roles.
  const setRoles = (names: string[]): void => onChange({ roles: names, isSignedIn: isSignedIn || names.length > 0 })
  return (
    <div class="pickers">
      <Input label="Preview page" isCode value={page.path} onChange={page.navigate} />
      <Select
        label="Language"
        value={locale}
        options={[['', 'Automatic'], ...workingCopy.locales.value.map(toLanguageOption)]}
        onChange={(value) => onChange({ locale: value })}
      />
      <Select
        label="Visitor"
        value={isSignedIn ? 'in' : 'out'}
        options={VISITOR_OPTIONS}
        onChange={(value) => onChange({ isSignedIn: value === 'in' })}
      />
      <ListInput
        label="With roles"
        suggestions={workingCopy.roles.value}
        value={isSignedIn ? roles : []}
        onChange={setRoles}
      />
      <Select label="View" value={viewOptions.view} options={VIEW_OPTIONS} onChange={(view) => onChange({ view })} />
      <Select
        label="Theme"
        value={viewOptions.theme}
        options={THEME_OPTIONS}
        onChange={(theme) => onChange({ theme })}
      />
      <TimeInput label="Preview date" value={settings.date} emptyHint="Now." onChange={(date) => onChange({ date })} />
    </div>
  )
}
