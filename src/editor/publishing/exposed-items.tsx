import type { VNode } from 'preact'
import { useId, useMemo, useState } from 'preact/hooks'
import { indexPositions, type Positions } from '../../menu/changes/edits.ts'
import { getDefaultLocale, getItemName, getPlainText, type Menu } from '../../menu/model.ts'
import type { ExposedItem } from '../../menu/revision.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Icon } from '../components/icon.tsx'
import { SearchInput } from '../components/search-input.tsx'
import { formatCount, localizeTimes } from '../text/format.ts'
import { matchesSearch } from '../text/search.ts'
import { listAncestors } from '../working-copy/positions.ts'

/** A longer list gets a search box. */
const MAX_UNSEARCHED_ITEMS = 8
const PAGE_SIZE = 100

interface ExposedRow extends ExposedItem {
  /** The item's ancestors and link, which tell apart items with the same title. */
  place: string
}

function describePlace(id: string, positions: Positions, locale: string): string {
  const position = positions.get(id)
  if (!position) return ''
  const trail = listAncestors(position).map(({ item }) => getItemName(item, locale))
  const parent = trail.length ? `in ${trail.join(' › ')}` : 'on the top level'
  const url = getPlainText(position.item.url, locale)
  return url ? `${parent} · ${url}` : parent
}

function toRows(exposed: ExposedItem[], menu: Menu): ExposedRow[] {
  const positions = indexPositions(menu)
  const locale = getDefaultLocale(menu)
  return exposed.map((item) => ({ ...item, place: describePlace(item.id ?? '', positions, locale) }))
}

/** The smallest groups come first, so that one stray item is not lost below a whole section that was opened. */
function groupByAudience(rows: ExposedRow[]): [audience: string, rows: ExposedRow[]][] {
  const groups = new Map<string, ExposedRow[]>()
  for (const row of rows) {
    const group = groups.get(row.to) ?? []
    group.push(row)
    groups.set(row.to, group)
  }
  return [...groups].sort(([, one], [, other]) => one.length - other.length)
}

function AudienceGroup({ audience, rows }: { audience: string; rows: ExposedRow[] }): VNode {
  const [limit, setLimit] = useState(PAGE_SIZE)
  return (
    <div>
      <h4>
        To {localizeTimes(audience)} <span class="muted">· {formatCount(rows.length, 'item')}</span>
      </h4>
      <ul>
        {rows.slice(0, limit).map(({ id, title, place }) => (
          <li key={id}>
            <b>{title}</b> <span class="muted">{place}</span>
          </li>
        ))}
      </ul>
      {rows.length > limit && (
        <button type="button" class="small" onClick={() => setLimit(limit + PAGE_SIZE)}>
          Show {Math.min(PAGE_SIZE, rows.length - limit)} more
        </button>
      )}
    </div>
  )
}

export interface Confirmation {
  isGiven: boolean
  setGiven(isGiven: boolean): void
}

/** A tick counts only for the list that was on the screen when it was given. An empty list needs none. */
export function useExposedConfirmation(exposed: ExposedItem[] = []): Confirmation {
  const [confirmedList, setConfirmedList] = useState<string>()
  const list = useMemo(() => JSON.stringify(exposed), [exposed])
  return {
    isGiven: !exposed.length || confirmedList === list,
    setGiven: (isGiven) => setConfirmedList(isGiven ? list : undefined),
  }
}

interface ExposedItemsProps {
  exposed: ExposedItem[] | undefined
  /** The menu as it will be. */
  menu: Menu | undefined
  /** Without this the list is only shown, as it is for a draft. */
  confirmation: Confirmation | undefined
}

/** Lists the items that more visitors will see, grouped by who those visitors are, and asks for a tick. */
export function ExposedItems({ exposed, menu, confirmation }: ExposedItemsProps): VNode | null {
  const headingId = useId()
  const [search, setSearch] = useState('')
  const rows = useMemo(() => (exposed?.length && menu ? toRows(exposed, menu) : []), [exposed, menu])
  if (!rows.length) return null

  const isLong = rows.length > MAX_UNSEARCHED_ITEMS
  const matches = isLong ? rows.filter(({ title, place, to }) => matchesSearch(search, [title, place, to])) : rows
  const subject = rows.length === 1 ? 'this item' : `all ${formatCount(rows.length, 'item')}`
  return (
    <section class="exposed" aria-labelledby={headingId}>
      <h3 id={headingId} aria-live="polite">
        <Icon name="eye" /> {formatCount(rows.length, 'item')} will be shown to more visitors
      </h3>
      {isLong && <SearchInput label="Search these items" value={search} onChange={setSearch} />}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <div class="exposed-groups" tabIndex={0}>
        {groupByAudience(matches).map(([audience, group]) => (
          <AudienceGroup key={audience} audience={audience} rows={group} />
        ))}
        {!matches.length && <p class="muted">Nothing matches.</p>}
      </div>
      {confirmation && (
        <Checkbox
          label={`Yes, show ${subject} to these visitors`}
          checked={confirmation.isGiven}
          onChange={confirmation.setGiven}
        />
      )}
    </section>
  )
}

/** Stands beside a button that waits for the tick, which may have scrolled out of view. */
export function ConfirmationReminder({ confirmation }: Pick<ExposedItemsProps, 'confirmation'>): VNode | null {
  if (!confirmation || confirmation.isGiven) return null
  return <span class="reminder muted">First tick the box under the list at the top.</span>
}
