import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { Dialog } from '../components/dialog.tsx'
import { Icon } from '../components/icon.tsx'
import { Input } from '../components/input.tsx'

const MAX_SHOWN_ICONS = 60
const COMMON_ICONS = (
  'house user users magnifying-glass envelope phone cart-shopping calendar book newspaper circle-info circle-question ' +
  'location-dot gear bell star heart download file folder image video chart-line briefcase building graduation-cap ' +
  'tag lock globe right-to-bracket right-from-bracket comment'
).split(' ')

const isIconRule = (rule: CSSRule): rule is CSSStyleRule =>
  rule instanceof CSSStyleRule && rule.style.getPropertyValue('--fa') !== ''

/** Lists each icon's name and aliases. They come from Font Awesome's style sheet, which the editor loads anyway. */
function listIconNames(): string[][] {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules])
  return rules.filter(isIconRule).map((rule) => rule.selectorText.match(/(?<=\.fa-)[\w-]+/g) ?? [])
}

/** The shortest names come first, because they are the closest matches. */
function searchIcons(icons: string[][], search: string): string[] {
  const query = search.trim().toLowerCase().replaceAll(' ', '-')
  if (!query) return COMMON_ICONS
  const matches = icons.flatMap((names) => names.find((name) => name.includes(query)) ?? [])
  return matches.sort((a, b) => a.length - b.length)
}

interface IconPickerProps {
  /** The name is empty if the user chooses no icon. */
  onPick(name: string): void
  onClose(): void
}

export function IconPicker({ onPick, onClose }: IconPickerProps): VNode {
  const [search, setSearch] = useState('')
  const icons = useMemo(listIconNames, [])
  const matches = searchIcons(icons, search)
  const pick = (name: string): void => {
    onPick(name)
    onClose()
  }
  const actions = (
    <button type="button" onClick={() => pick('')}>
      No icon
    </button>
  )
  return (
    <Dialog title="Choose an icon" actions={actions} onClose={onClose}>
      <Input
        label="Search icons"
        value={search}
        isAutofocused
        hint="Your site needs Font Awesome to show them."
        onChange={setSearch}
      />
      <div class="icons">
        {matches.slice(0, MAX_SHOWN_ICONS).map((name) => (
          <button key={name} type="button" onClick={() => pick(name)}>
            <Icon name={name} /> {name}
          </button>
        ))}
      </div>
      {!matches.length && <p class="muted">No icon has that name.</p>}
    </Dialog>
  )
}
