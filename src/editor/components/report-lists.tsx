import type { ComponentChildren, VNode } from 'preact'
import { type Change, describeChange } from '../../menu/changes/difference.ts'
import { describeLocation, type ReportedDiagnostic } from '../../menu/error.ts'
import { localizeTimes } from '../text/format.ts'
import { FIELD_LABELS } from '../text/labels.ts'

const MAX_LIST_LENGTH = 200

function OmittedCount({ total }: { total: number }): VNode | null {
  if (total <= MAX_LIST_LENGTH) return null
  return <li class="muted">and {total - MAX_LIST_LENGTH} more</li>
}

export function ChangeList({ changes }: { changes: Change[] }): VNode {
  if (!changes.length) return <p class="muted">No difference.</p>
  return (
    <ul class="changes">
      {changes.slice(0, MAX_LIST_LENGTH).map((change) => (
        <li key={`${change.kind} ${change.id}`}>
          <span class={`tag ${change.kind}`}>{change.kind}</span>
          <span>
            <b>{change.title}</b> <span class="muted">{localizeTimes(describeChange(change, FIELD_LABELS))}</span>
          </span>
        </li>
      ))}
      <OmittedCount total={changes.length} />
    </ul>
  )
}

interface DiagnosticListProps {
  kind: 'error' | 'warning' | 'note'
  diagnostics: ReportedDiagnostic[]
  /** Renders what a diagnostic refers to. The default is its file and line. */
  renderLocation?(diagnostic: ReportedDiagnostic): ComponentChildren
}

const renderSourceLocation = (diagnostic: ReportedDiagnostic): VNode => <b>{describeLocation(diagnostic)}</b>

export function DiagnosticList({
  kind,
  diagnostics,
  renderLocation = renderSourceLocation,
}: DiagnosticListProps): VNode | null {
  if (!diagnostics.length) return null
  return (
    <ul class="changes" aria-label={`${kind}s`}>
      {diagnostics.slice(0, MAX_LIST_LENGTH).map((diagnostic) => (
        <li key={JSON.stringify(diagnostic)}>
          <span class={`tag ${kind}`}>{kind}</span>
          <span>
            {renderLocation(diagnostic)} {diagnostic.message}
          </span>
        </li>
      ))}
      <OmittedCount total={diagnostics.length} />
    </ul>
  )
}
