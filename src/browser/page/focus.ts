/** Returns the closed `details` that hides a list, if there is one. */
function findClosedDisclosure(list: Element): HTMLDetailsElement | undefined {
  // A submenu's list comes after its `summary`, and the drawer's list comes after its whole `details`.
  const toggle = list.previousElementSibling
  if (!toggle?.matches('summary,.fp-burger')) return undefined
  const disclosure = toggle.closest<HTMLDetailsElement>('.fp details')
  if (!disclosure || disclosure.open) return undefined
  // On a wide screen the drawer's `details` is closed, but it is not displayed and hides nothing.
  return disclosure.offsetHeight > 0 ? disclosure : undefined
}

/** Focuses a control. If closed submenus hide it, the toggle of the outermost one gets the focus instead. */
export function focusControlOrToggle(control: HTMLElement | null): void {
  let target = control
  for (let ancestor = control; ancestor; ancestor = ancestor.parentElement) {
    if (!ancestor.matches('ul')) continue
    const disclosure = findClosedDisclosure(ancestor)
    if (disclosure) target = disclosure.querySelector('summary')
  }
  target?.focus({ preventScroll: true })
}
