import type { VNode } from 'preact'

/** A Font Awesome icon, which screen readers skip. */
export const Icon = ({ name }: { name: string }): VNode => <i class={`fa-solid fa-${name}`} aria-hidden="true" />

interface IconButtonProps {
  icon: string
  label: string
  shortcut?: string
  disabled?: boolean
  isPressed?: boolean
  onClick(): void
}

/** The button stays focusable while it is disabled, so that moving an item to the top does not drop the focus. */
export function IconButton({ icon, label, shortcut, disabled, isPressed, onClick }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class="icon"
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      aria-disabled={disabled}
      aria-pressed={isPressed}
      onClick={disabled ? undefined : onClick}
    >
      <Icon name={icon} />
    </button>
  )
}
