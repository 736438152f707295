import type { VNode } from 'preact'
import { useRef } from 'preact/hooks'
import { isInLocale } from '../../menu/access/visitor.ts'
import type { Position } from '../../menu/changes/edits.ts'
import { findMissingLocales } from '../../menu/locale.ts'
import { getPlainText, type Item, type Menu } from '../../menu/model.ts'
import { Icon } from '../components/icon.tsx'
import { getLanguageName } from '../text/languages.ts'
import { getDisplayTitle } from '../working-copy/item-titles.ts'
import { isHome } from '../working-copy/positions.ts'
import type { WorkingCopyProps } from '../working-copy/working-copy.ts'
import { getRowElementId, ROW_HEIGHT_PX, type TreeRow } from './rows.ts'
import { useDragAndDrop } from './use-drag-and-drop.ts'

const MAX_INDENT_LEVELS = 10
const INDENT_REM = 1.25

interface BadgeProps {
  icon: string
  label: string
  kind?: 'error' | 'warning'
}

function Badge({ icon, label, kind }: BadgeProps): VNode {
  return (
    <span class={`badge ${kind ?? ''}`} role="img" aria-label={label} title={label}>
      <Icon name={icon} />
    </span>
  )
}

function listAccessRules({ roles = [], exceptRoles = [], access }: Item): string[] {
  const rules = [...roles, ...exceptRoles.map((role) => `not ${role}`)]
  return access ? [...rules, access] : rules
}

function RowBadges({ workingCopy, row }: WorkingCopyProps & { row: TreeRow }): VNode {
  const { item, id } = row.position
  const hasError = workingCopy.serverErrors.value.some((error) => error.id === id)
  const untranslated = findMissingLocales(item.title, workingCopy.locales.value)
    .filter((locale) => isInLocale(item, locale))
    .map(getLanguageName)
  const accessRules = listAccessRules(item)
  return (
    <>
      {hasError && <Badge icon="circle-exclamation" kind="error" label="Has an error" />}
      {untranslated.length > 0 && (
        <Badge icon="language" kind="warning" label={`No title in ${untranslated.join(', ')}`} />
      )}
      {workingCopy.explainWhyVisibleToNobody(item) && (
        <Badge icon="triangle-exclamation" kind="warning" label="Nobody can see it" />
      )}
      {item.include && <Badge icon="puzzle-piece" label={`Includes the menu ${item.include}`} />}
      {(item.showFrom || item.showUntil) && <Badge icon="clock" label="Has dates" />}
      {accessRules.length > 0 && <Badge icon="lock" label={`Only for ${accessRules.join(', ')}`} />}
      {item.hiddenIn?.includes('menu') && <Badge icon="eye-slash" label="Hidden in menus" />}
      {item.enabled === false && <Badge icon="ban" label="Disabled" />}
    </>
  )
}

function ToggleIcon({ row }: { row: TreeRow }): VNode | null {
  if (isHome(row.position)) return <Icon name="house" />
  if (row.isExpanded === undefined) return null
  return <Icon name={row.isExpanded ? 'chevron-down' : 'chevron-right'} />
}

/** Numbers a row among its siblings for screen readers, from 1. The home item counts as the first on the top level. */
function countSiblings(menu: Menu, position: Position): { ordinal: number; total: number } {
  const homeCount = position.depth === 1 && menu.home ? 1 : 0
  const siblings = isHome(position) ? menu.items : position.siblings
  return { ordinal: homeCount + position.index + 1, total: homeCount + siblings.length }
}

interface OutlineRowProps extends WorkingCopyProps {
  row: TreeRow
  rowIndex: number
  onToggle(): void
  onSelect(event: MouseEvent): void
}

export function OutlineRow({ workingCopy, row, rowIndex, onToggle, onSelect }: OutlineRowProps): VNode {
  const { item, id, depth } = row.position
  const rowRef = useRef<HTMLDivElement>(null)
  const dropPlacement = useDragAndDrop(rowRef, workingCopy, row)
  const [defaultLocale = ''] = workingCopy.locales.value
  const isSelected = workingCopy.selectedIds.value.has(id)
  const { ordinal, total } = countSiblings(workingCopy.menu.value, row.position)
  const indentRem = Math.min(depth - 1, MAX_INDENT_LEVELS) * INDENT_REM

  const handleClick = (event: MouseEvent): void => {
    if ((event.target as Element).closest('.row-toggle')) onToggle()
    else onSelect(event)
  }

  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the tree handles the keyboard for all its rows
    // biome-ignore lint/a11y/useFocusableInteractive: the tree keeps the focus, and names its row with aria-activedescendant
    <div
      ref={rowRef}
      id={getRowElementId(rowIndex)}
      role="treeitem"
      class={`row ${item.enabled === false ? 'is-disabled' : ''} ${item.separator ? 'is-separator' : ''}`}
      style={{ top: `${rowIndex * ROW_HEIGHT_PX}px`, paddingInlineStart: `${indentRem}rem` }}
      data-drop={dropPlacement}
      aria-level={depth}
      aria-posinset={ordinal}
      aria-setsize={total}
      aria-expanded={row.isExpanded}
      aria-selected={isSelected}
      data-active={id === workingCopy.selectedId.value || undefined}
      onClick={handleClick}
    >
      <span class="row-toggle">
        <ToggleIcon row={row} />
      </span>
      {workingCopy.isMultiSelecting.value && <span class="row-checkbox">{isSelected && <Icon name="check" />}</span>}
      <bdi class="row-title">{item.separator ? 'Divider' : getDisplayTitle(workingCopy, item)}</bdi>
      <span class="row-link" aria-hidden="true">
        {getPlainText(item.url, defaultLocale)}
      </span>
      <RowBadges workingCopy={workingCopy} row={row} />
    </div>
  )
}
