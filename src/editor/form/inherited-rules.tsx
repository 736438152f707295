import type { VNode } from 'preact'
import { useId } from 'preact/hooks'
import { describeInheritedRules } from '../../menu/access/describe-rules.ts'
import { Icon } from '../components/icon.tsx'
import { localizeTimes } from '../text/format.ts'
import { getDisplayTitle } from '../working-copy/item-titles.ts'
import { listAncestors } from '../working-copy/positions.ts'
import type { BindingProps } from './item-binding.ts'

/** Lists the rules of the item's ancestors, each with a link to the ancestor that has it. */
export function InheritedRules({ binding: { workingCopy, position } }: BindingProps): VNode | null {
  const headingId = useId()
  const rules = describeInheritedRules(listAncestors(position).map(({ item }) => item))
  if (!rules.length) return null
  return (
    <div class="inherited">
      <h3 id={headingId}>
        <Icon name="lock" /> Inherited rules
      </h3>
      <ul aria-labelledby={headingId}>
        {rules.map(({ from, rule }) => (
          <li key={`${from.id} ${rule}`}>
            {localizeTimes(rule)} <span class="muted">· set on</span>{' '}
            <button type="button" class="link" onClick={() => workingCopy.select(from.id)}>
              {getDisplayTitle(workingCopy, from)}
            </button>
          </li>
        ))}
      </ul>
      <small class="muted">They apply as well as the item’s own rules below. Moving the item out lifts them.</small>
    </div>
  )
}
