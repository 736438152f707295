import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { replaceItem, withField, withTranslation } from '../../menu/changes/edits.ts'
import { findMissingLocales, getDirection } from '../../menu/locale.ts'
import { Checkbox, getTranslation, Select } from '../components/inputs.tsx'
import { Dialog } from '../components/widgets.tsx'
import { getLanguageName } from '../text/labels.ts'
import { getDisplayTitle } from '../working-copy/commands.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

const PAGE_SIZE = 50
const FIELDS = [
  ['title', 'Titles'],
  ['description', 'Descriptions'],
  ['badge', 'Badges'],
  ['url', 'Links'],
] as const

/** Every item's text in every language, for translating a menu in one go. */
export function TextsDialog({ workingCopy, onClose }: { workingCopy: WorkingCopy; onClose(): void }): VNode {
  const [field, setField] = useState<(typeof FIELDS)[number][0]>('title')
  const [isOnlyMissing, setOnlyMissing] = useState(false)
  const [page, setPage] = useState(0)
  const locales = workingCopy.locales.value
  const [first = 'en'] = locales
  // Not worked out again on an edit, or a row would leave while it is being typed in.
  const ids = useMemo(
    () =>
      [...workingCopy.positions.peek().values()].flatMap(({ id, item }) =>
        item.separator || (isOnlyMissing && !findMissingLocales(item[field], locales).length) ? [] : id,
      ),
    [workingCopy, field, isOnlyMissing, locales],
  )
  const start = Math.min(page, Math.max(0, Math.ceil(ids.length / PAGE_SIZE) - 1)) * PAGE_SIZE
  const rows = ids.slice(start, start + PAGE_SIZE).flatMap((id) => workingCopy.positions.value.get(id) ?? [])
  const actions = ids.length > PAGE_SIZE && (
    <>
      <button type="button" disabled={!start} onClick={() => setPage(start / PAGE_SIZE - 1)}>
        Previous
      </button>
      <span class="muted">
        {start + 1}–{start + rows.length} of {ids.length.toLocaleString()}
      </span>
      <button type="button" disabled={start + PAGE_SIZE >= ids.length} onClick={() => setPage(start / PAGE_SIZE + 1)}>
        Next
      </button>
    </>
  )
  return (
    <Dialog title="All texts" closeLabel="Done" isWide actions={actions} onClose={onClose}>
      <div class="checks">
        <Select label="Show" value={field} options={FIELDS} onChange={setField} />
        <Checkbox label="Only those that lack a translation" checked={isOnlyMissing} onChange={setOnlyMissing} />
      </div>
      <table class="texts">
        <thead>
          <tr>
            <th scope="col">Item</th>
            {locales.map((locale) => (
              <th key={locale} scope="col">
                {getLanguageName(locale)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((position) => {
            const { id, item, depth } = position
            const change = (locale: string, value: string): void => {
              const changed = withField(item, field, withTranslation(item[field], locale, value, first))
              workingCopy.change(
                replaceItem(workingCopy.menu.value, position, [changed]),
                workingCopy.selectedId.value,
                `${id} ${field} ${locale}`,
              )
            }
            return (
              <tr key={id}>
                <th scope="row" style={{ paddingInlineStart: `${Math.min(depth - 1, 5) * 0.8}rem` }}>
                  {getDisplayTitle(workingCopy, item)}
                </th>
                {locales.map((locale) => (
                  <td key={locale}>
                    <input
                      type="text"
                      aria-label={`${getDisplayTitle(workingCopy, item)} in ${getLanguageName(locale)}`}
                      lang={locale}
                      dir={field === 'url' ? 'ltr' : getDirection(locale)}
                      value={getTranslation(item[field], locale, first) ?? ''}
                      onInput={({ currentTarget }) => change(locale, currentTarget.value)}
                    />
                  </td>
                ))}
              </tr>
            )
          })}
        </tbody>
      </table>
      {!ids.length && <p class="muted">Nothing is missing.</p>}
    </Dialog>
  )
}
