import type { VNode } from 'preact'
import { useId } from 'preact/hooks'
import type { MergeConflict } from '../../menu/changes/merge.ts'
import { Icon } from '../components/icon.tsx'
import { localizeTimes } from '../text/format.ts'

interface MergeConflictsProps {
  heading?: string
  conflicts: MergeConflict[] | undefined
}

/** Lists the places where a merge had to choose. */
export function MergeConflicts({
  heading = 'Check where the edits conflict',
  conflicts,
}: MergeConflictsProps): VNode | null {
  const headingId = useId()
  if (!conflicts?.length) return null
  return (
    <section class="conflicts" aria-labelledby={headingId}>
      <h3 id={headingId}>
        <Icon name="code-merge" /> {heading}
      </h3>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <ul tabIndex={0}>
        {conflicts.map(({ id, title, message }) => (
          <li key={`${id} ${message}`}>
            <b>{title}</b> {localizeTimes(message)}
          </li>
        ))}
      </ul>
    </section>
  )
}
