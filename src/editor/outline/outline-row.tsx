import { draggable, dropTargetForElements } from '@atlaskit/pragmatic-drag-and-drop/adapter/element-adapter'
import type { VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { isInLocale } from '../../menu/access/visitor.ts'
import type { Position } from '../../menu/changes/edits.ts'
import { findMissingLocales } from '../../menu/locale.ts'
import { getPlainText } from '../../menu/model.ts'
import { Icon } from '../components/widgets.tsx'
import { getLanguageName } from '../text/labels.ts'
import { canHoldItems, canMove, getDisplayTitle, type InsertionPoint, moveItems } from '../working-copy/commands.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

export const ROW_HEIGHT = 34

type Zone = 'before' | 'inside' | 'after'

export interface Row {
  position: Position
  /** Nothing for an item without children. */
  isOpen: boolean | undefined
}

export const rowId = (at: number): string => `row-${at}`

function destinationAt(target: Position, zone: Zone, isOpen: boolean | undefined): InsertionPoint {
  if (zone === 'inside') return { parent: target, index: target.item.items?.length ?? 0 }
  // The gap under an open item is the place of its first child.
  if (zone === 'after' && isOpen) return { parent: target, index: 0 }
  return { parent: target.parent, index: Math.max(0, target.index + (zone === 'after' ? 1 : 0)) }
}

/** Makes a row draggable and a place to drop. Gives the part of it that a drag is over. */
function useDragAndDrop(
  element: { current: HTMLElement | null },
  workingCopy: WorkingCopy,
  { position: { id }, isOpen }: Row,
): Zone | undefined {
  const [zone, setZone] = useState<Zone>()
  useLayoutEffect(() => {
    const row = element.current
    if (!row) return undefined
    const plan = (
      draggedId: unknown,
      clientY: number,
    ): { zone: Zone; moved: Position[]; to: InsertionPoint } | undefined => {
      const [dragged, target] = [
        workingCopy.positions.value.get(String(draggedId)),
        workingCopy.positions.value.get(id),
      ]
      if (!dragged || !target || dragged === target) return undefined
      const moved = workingCopy.selectedIds.value.has(dragged.id) ? workingCopy.selectedRoots.value : [dragged]
      const share = (clientY - row.getBoundingClientRect().top) / ROW_HEIGHT
      const edge = canHoldItems(target) ? 0.28 : 0.5
      const zone =
        share < edge && target.index >= 0 ? 'before' : share >= 1 - edge || target.index < 0 ? 'after' : 'inside'
      const to = destinationAt(target, zone, isOpen)
      return canMove(moved, to) ? { zone, moved, to } : undefined
    }
    const stops = [
      draggable({
        element: row,
        getInitialData: () => ({ id }),
        canDrag: () => workingCopy.positions.value.get(id)?.index !== -1,
      }),
      dropTargetForElements({
        element: row,
        onDrag: ({ source, location }) => setZone(plan(source.data.id, location.current.input.clientY)?.zone),
        onDragLeave: () => setZone(undefined),
        onDrop({ source, location }) {
          const planned = plan(source.data.id, location.current.input.clientY)
          setZone(undefined)
          if (planned) moveItems(workingCopy, planned.moved, planned.to)
        },
      }),
    ]
    return () => {
      for (const stop of stops) stop()
    }
  }, [element, workingCopy, id, isOpen])
  return zone
}

const Badge = ({ icon, label, kind = '' }: { icon: string; label: string; kind?: string }): VNode => (
  <span class={`badge ${kind}`} role="img" aria-label={label} title={label}>
    <Icon name={icon} />
  </span>
)

export function OutlineRow({
  workingCopy,
  row,
  at,
  onToggle,
  onSelect,
}: {
  workingCopy: WorkingCopy
  row: Row
  at: number
  onToggle(): void
  onSelect(event: MouseEvent): void
}): VNode {
  const { item, id, depth, index, siblings } = row.position
  const element = useRef<HTMLDivElement>(null)
  const zone = useDragAndDrop(element, workingCopy, row)
  const locales = workingCopy.locales.value
  const missing = findMissingLocales(item.title, locales).filter((locale) => isInLocale(item, locale))
  const homes = depth === 1 && workingCopy.menu.value.home ? 1 : 0
  const rules = [
    ...(item.roles ?? []),
    ...(item.exceptRoles ?? []).map((role) => `not ${role}`),
    ...(item.access ? [item.access] : []),
  ]
  const isSelected = workingCopy.selectedIds.value.has(id)
  const press = (event: MouseEvent): void => {
    if ((event.target as Element).closest('.twisty')) onToggle()
    else onSelect(event)
  }
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the tree has the keys
    // biome-ignore lint/a11y/useFocusableInteractive: the tree keeps the focus, and names its row with aria-activedescendant
    <div
      ref={element}
      id={rowId(at)}
      role="treeitem"
      class={`row ${item.enabled === false ? 'is-off' : ''} ${item.separator ? 'is-separator' : ''}`}
      style={{ top: `${at * ROW_HEIGHT}px`, paddingInlineStart: `${Math.min(depth - 1, 10) * 1.25}rem` }}
      data-drop={zone}
      aria-level={depth}
      aria-posinset={index + 1 + homes}
      aria-setsize={(index < 0 ? workingCopy.menu.value.items : siblings).length + homes}
      aria-expanded={row.isOpen}
      aria-selected={isSelected}
      data-active={id === workingCopy.selectedId.value || undefined}
      onClick={press}
    >
      <span class="twisty">
        {index < 0 ? (
          <Icon name="house" />
        ) : (
          row.isOpen !== undefined && <Icon name={row.isOpen ? 'chevron-down' : 'chevron-right'} />
        )}
      </span>
      {workingCopy.isMultiSelecting.value && <span class="tick">{isSelected && <Icon name="check" />}</span>}
      <bdi class="row-title">{item.separator ? 'Divider' : getDisplayTitle(workingCopy, item)}</bdi>
      <span class="row-link" aria-hidden="true">
        {getPlainText(item.url, locales[0] ?? '')}
      </span>
      {workingCopy.serverErrors.value.some((fault) => fault.id === id) && (
        <Badge icon="circle-exclamation" kind="error" label="Has an error" />
      )}
      {missing.length > 0 && (
        <Badge icon="language" kind="warning" label={`No title in ${missing.map(getLanguageName).join(', ')}`} />
      )}
      {workingCopy.explainWhyVisibleToNobody(item) && (
        <Badge icon="triangle-exclamation" kind="warning" label="Nobody can see it" />
      )}
      {item.include && <Badge icon="puzzle-piece" label={`Includes the menu ${item.include}`} />}
      {(item.showFrom || item.showUntil) && <Badge icon="clock" label="Has dates" />}
      {rules.length > 0 && <Badge icon="lock" label={`Only for ${rules.join(', ')}`} />}
      {item.hiddenIn?.includes('menu') && <Badge icon="eye-slash" label="Hidden in menus" />}
      {item.enabled === false && <Badge icon="ban" label="Disabled" />}
    </div>
  )
}
