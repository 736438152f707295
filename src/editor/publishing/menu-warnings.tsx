import type { VNode } from 'preact'
import type { MenuSummary } from '../../menu/revision.ts'
import { Icon } from '../components/icon.tsx'

/** Shows the Worker's warnings about includes that are left out. */
export function MenuWarnings({ menu }: { menu: MenuSummary | undefined }): VNode {
  return (
    <>
      {menu?.warnings?.map(({ message }) => (
        <p key={message} class="caution menu-warning">
          <Icon name="triangle-exclamation" /> {message}
        </p>
      ))}
    </>
  )
}
