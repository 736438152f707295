import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { type Position, replaceItem, withField, withTranslation } from '../../menu/changes/edits.ts'
import { findMissingLocales, getDirection } from '../../menu/locale.ts'
import type { Text } from '../../menu/model.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Dialog } from '../components/dialog.tsx'
import { SearchInput } from '../components/search-input.tsx'
import { Select } from '../components/select.tsx'
import { getTranslation } from '../components/translation-inputs.tsx'
import { getLanguageName } from '../text/languages.ts'
import { matchesSearch } from '../text/search.ts'
import { getDisplayTitle } from '../working-copy/item-titles.ts'
import type { WorkingCopyDialogProps, WorkingCopyProps } from '../working-copy/working-copy.ts'

const PAGE_SIZE = 50
const MAX_INDENT_LEVELS = 5
const INDENT_REM = 0.8
const FIELD_OPTIONS = [
  ['title', 'Titles'],
  ['description', 'Descriptions'],
  ['badge', 'Badges'],
  ['url', 'Links'],
] as const
type TextFieldName = (typeof FIELD_OPTIONS)[number][0]

const listTranslations = (text: Text = ''): string[] => (typeof text === 'string' ? [text] : Object.values(text))

interface TextsRowProps extends WorkingCopyProps {
  position: Position
  field: TextFieldName
}

function TextsRow({ workingCopy, position, field }: TextsRowProps): VNode {
  const { id, item, depth } = position
  const locales = workingCopy.locales.value
  const [defaultLocale = 'en'] = locales
  const title = getDisplayTitle(workingCopy, item)
  const indentRem = Math.min(depth - 1, MAX_INDENT_LEVELS) * INDENT_REM

  const setTranslation = (locale: string, value: string): void => {
    const text = withTranslation(item[field], locale, value, defaultLocale)
    const menu = replaceItem(workingCopy.menu.value, position, [withField(item, field, text)])
    workingCopy.change(menu, workingCopy.selectedId.value, `${id} ${field} ${locale}`)
    workingCopy.clearServerErrors(id)
  }

  return (
    <tr>
      <th scope="row" style={{ paddingInlineStart: `${indentRem}rem` }}>
        {title}
      </th>
      {locales.map((locale) => (
        <td key={locale}>
          <input
            type="text"
            aria-label={`${title} in ${getLanguageName(locale)}`}
            lang={locale}
            dir={field === 'url' ? 'ltr' : getDirection(locale)}
            value={getTranslation(item[field], locale, defaultLocale) ?? ''}
            onInput={({ currentTarget }) => setTranslation(locale, currentTarget.value)}
          />
        </td>
      ))}
    </tr>
  )
}

interface PaginationProps {
  /** The first page is 0. */
  page: number
  rowsOnPage: number
  totalRows: number
  onChange(page: number): void
}

function Pagination({ page, rowsOnPage, totalRows, onChange }: PaginationProps): VNode {
  const start = page * PAGE_SIZE
  return (
    <>
      <button type="button" disabled={page === 0} onClick={() => onChange(page - 1)}>
        Previous
      </button>
      <span class="muted">
        {start + 1}–{start + rowsOnPage} of {totalRows.toLocaleString()}
      </span>
      <button type="button" disabled={start + PAGE_SIZE >= totalRows} onClick={() => onChange(page + 1)}>
        Next
      </button>
    </>
  )
}

/** A table of every item's text in every language, for translating a whole menu at once. */
export function TextsDialog({ workingCopy, onClose }: WorkingCopyDialogProps): VNode {
  const [field, setField] = useState<TextFieldName>('title')
  const [showsOnlyMissing, setShowsOnlyMissing] = useState(false)
  const [search, setSearch] = useState('')
  const [requestedPage, setRequestedPage] = useState(0)
  const locales = workingCopy.locales.value

  // The filter does not run again after an edit, or a row would disappear while the user is typing in it.
  const ids = useMemo(() => {
    const isListed = ({ item }: Position): boolean => {
      if (item.separator) return false
      if (!matchesSearch(search, [item.title, item[field]].flatMap(listTranslations))) return false
      return !showsOnlyMissing || findMissingLocales(item[field], locales).length > 0
    }
    return [...workingCopy.positions.peek().values()].filter(isListed).map(({ id }) => id)
  }, [workingCopy, field, showsOnlyMissing, search, locales])
  const changeSearch = (text: string): void => {
    setSearch(text)
    setRequestedPage(0)
  }

  const lastPage = Math.max(0, Math.ceil(ids.length / PAGE_SIZE) - 1)
  const page = Math.min(requestedPage, lastPage)
  const idsOnPage = ids.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)
  const rows = idsOnPage.flatMap((id) => workingCopy.positions.value.get(id) ?? [])

  const actions = lastPage > 0 && (
    <Pagination page={page} rowsOnPage={rows.length} totalRows={ids.length} onChange={setRequestedPage} />
  )
  return (
    <Dialog title="All texts" closeLabel="Done" isWide actions={actions} onClose={onClose}>
      <div class="checks">
        <SearchInput label="Search texts" value={search} onChange={changeSearch} />
        <Select label="Show" value={field} options={FIELD_OPTIONS} onChange={setField} />
        <Checkbox
          label="Only those that lack a translation"
          checked={showsOnlyMissing}
          onChange={setShowsOnlyMissing}
        />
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
          {rows.map((position) => (
            <TextsRow key={position.id} workingCopy={workingCopy} position={position} field={field} />
          ))}
        </tbody>
      </table>
      {!ids.length && <p class="muted">{search ? 'Nothing matches.' : 'Nothing is missing.'}</p>}
    </Dialog>
  )
}
