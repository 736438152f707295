import type { VNode } from 'preact'
import type { ReportedDiagnostic } from '../../menu/error.ts'
import { Alert } from '../components/alert.tsx'
import { ChangeList, DiagnosticList } from '../components/report-lists.tsx'
import { getDisplayTitle } from '../working-copy/item-titles.ts'
import type { WorkingCopyDialogProps } from '../working-copy/working-copy.ts'
import type { PublishReview } from './publish.ts'

interface ReviewReportProps extends WorkingCopyDialogProps {
  review: PublishReview
}

/** Lists the errors, warnings and changes of a dry run. Each error and warning links to its item. */
export function ReviewReport({ workingCopy, review, onClose }: ReviewReportProps): VNode {
  const { changes, errors = [], warnings = [], errorMessage } = review
  const hasErrors = errors.length > 0
  const isChecking = !changes && !errorMessage && !hasErrors

  const renderItemLink = (diagnostic: ReportedDiagnostic): VNode => {
    const { id = '' } = workingCopy.toFieldError(diagnostic)
    const item = workingCopy.positions.value.get(id)?.item
    const goToItem = (): void => {
      workingCopy.select(item?.id)
      onClose()
    }
    return (
      <button type="button" class="link" onClick={goToItem}>
        {item ? getDisplayTitle(workingCopy, item) : 'Menu settings'}
      </button>
    )
  }

  return (
    <>
      <Alert>{errorMessage ?? (hasErrors && 'The menu cannot be published until these are mended.')}</Alert>
      <DiagnosticList kind="error" diagnostics={errors} renderLocation={renderItemLink} />
      <DiagnosticList kind="warning" diagnostics={warnings} renderLocation={renderItemLink} />
      {changes && <ChangeList changes={changes} />}
      {isChecking && <p class="muted">Checking…</p>}
    </>
  )
}
