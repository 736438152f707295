import type { ComponentChildren, VNode } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'

interface SectionProps {
  title: string
  /** The section opens when this becomes true, but only the user closes it. */
  isOpen?: boolean
  children: ComponentChildren
}

/** A collapsible group of fields. */
export function Section({ title, isOpen, children }: SectionProps): VNode {
  const detailsRef = useRef<HTMLDetailsElement>(null)
  useLayoutEffect(() => {
    if (isOpen && detailsRef.current) detailsRef.current.open = true
  }, [isOpen])
  return (
    <details ref={detailsRef}>
      <summary>{title}</summary>
      <div class="section">{children}</div>
    </details>
  )
}
