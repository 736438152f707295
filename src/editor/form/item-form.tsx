import type { VNode } from 'preact'
import type { Position } from '../../menu/changes/edits.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Icon } from '../components/icon.tsx'
import { getDisplayTitle } from '../working-copy/item-titles.ts'
import { canHaveChildren } from '../working-copy/positions.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'
import { DeveloperSection } from './developer-section.tsx'
import { ItemBinding } from './item-binding.ts'
import { DescriptionSection, IncludeSection, MatchingSection, SearchEnginesSection } from './optional-sections.tsx'
import { TitleAndLinkSection } from './title-and-link-section.tsx'
import { VisibilitySection } from './visibility-section.tsx'

interface ItemFormProps extends WorkingCopyProps {
  position: Position
}

export function ItemForm({ workingCopy, position }: ItemFormProps): VNode {
  const { item } = position
  const binding = new ItemBinding(workingCopy, position)
  const invisibleReason = workingCopy.explainWhyVisibleToNobody(item)
  return (
    <>
      <div class="form-head">
        <h2>{getDisplayTitle(workingCopy, item)}</h2>
        <Checkbox
          label="Enabled"
          checked={item.enabled !== false}
          onChange={(checked) => binding.set('enabled', checked ? undefined : false, String(checked))}
        />
      </div>
      {invisibleReason && (
        <p class="caution">
          <Icon name="triangle-exclamation" /> Nobody can see this item: {invisibleReason}
        </p>
      )}
      {!item.separator && <TitleAndLinkSection binding={binding} />}
      <VisibilitySection binding={binding} />
      {!item.separator && (
        <>
          <DescriptionSection binding={binding} />
          {canHaveChildren(position) && <IncludeSection binding={binding} />}
          <MatchingSection binding={binding} />
          <SearchEnginesSection binding={binding} />
          <DeveloperSection binding={binding} />
        </>
      )}
    </>
  )
}
