import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { Input } from '../components/inputs.tsx'
import { Dialog, Icon } from '../components/widgets.tsx'

const MAX_SHOWN = 60
const USUAL = (
  'house user users magnifying-glass envelope phone cart-shopping calendar book newspaper circle-info circle-question ' +
  'location-dot gear bell star heart download file folder image video chart-line briefcase building graduation-cap ' +
  'tag lock globe right-to-bracket right-from-bracket comment'
).split(' ')

/** Every icon's names, from the style sheet that the editor has loaded anyway. */
const iconNames = (): string[][] =>
  [...document.styleSheets]
    .flatMap((sheet) => [...sheet.cssRules])
    .flatMap((rule) =>
      rule instanceof CSSStyleRule && rule.style.getPropertyValue('--fa')
        ? [rule.selectorText.match(/(?<=\.fa-)[\w-]+/g) ?? []]
        : [],
    )

export function IconPicker({ onPick, onClose }: { onPick(name: string): void; onClose(): void }): VNode {
  const [search, setSearch] = useState('')
  const all = useMemo(iconNames, [])
  const words = search.trim().toLowerCase().replaceAll(' ', '-')
  const found = words
    ? all
        .flatMap((names) => names.find((name) => name.includes(words)) ?? [])
        .sort((one, other) => one.length - other.length)
    : USUAL
  const pick = (name: string): void => {
    onPick(name)
    onClose()
  }
  return (
    <Dialog
      title="Choose an icon"
      actions={
        <button type="button" onClick={() => pick('')}>
          No icon
        </button>
      }
      onClose={onClose}
    >
      <Input
        label="Search icons"
        value={search}
        isAutofocused
        hint="Your site needs Font Awesome to show them."
        onChange={setSearch}
      />
      <div class="icons">
        {found.slice(0, MAX_SHOWN).map((name) => (
          <button key={name} type="button" onClick={() => pick(name)}>
            <Icon name={name} /> {name}
          </button>
        ))}
      </div>
      {!found.length && <p class="muted">No icon has that name.</p>}
    </Dialog>
  )
}
