import type { ComponentChildren, VNode } from 'preact'

/** An error message that screen readers read out at once. An empty one renders nothing. */
export function Alert({ children }: { children: ComponentChildren }): VNode | null {
  if (!children) return null
  return (
    <p class="alert" role="alert">
      {children}
    </p>
  )
}
