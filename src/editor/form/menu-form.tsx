import type { VNode } from 'preact'
import { createTemporaryId, withField } from '../../menu/changes/edits.ts'
import type { Menu } from '../../menu/model.ts'
import { menuFields } from '../../menu/schema/schema.ts'
import { Input } from '../components/input.tsx'
import { ListInput } from '../components/list-input.tsx'
import { Section } from '../components/section.tsx'
import { Select } from '../components/select.tsx'
import { TranslationInputs } from '../components/translation-inputs.tsx'
import { formatMenuNames } from '../text/format.ts'
import { THEME_OPTIONS, VIEW_OPTIONS } from '../text/labels.ts'
import type { WorkingCopy, WorkingCopyProps } from '../working-copy/working-copy.ts'
import { createErrorLookup, type ErrorLookup } from './field-errors.ts'
import { LanguagesSection } from './languages-section.tsx'

const STYLE_FIELDS = [
  ['accent', 'Accent colour'],
  ['background', 'Background'],
  ['color', 'Text colour'],
  ['font', 'Font'],
] as const

interface MenuSectionProps extends WorkingCopyProps {
  getError: ErrorLookup
}

/** Quick changes to one field are undone together unless `undoKey` differs. */
function setMenuField<K extends keyof Menu>(
  workingCopy: WorkingCopy,
  field: K,
  value: Menu[K] | undefined,
  undoKey = '',
): void {
  workingCopy.change(withField(workingCopy.menu.value, field, value), undefined, `menu ${field} ${undoKey}`)
}

function NameAndSiteSection({ workingCopy, getError }: MenuSectionProps): VNode {
  const { title, origin } = workingCopy.menu.value
  return (
    <Section title="Name and site" isOpen>
      <TranslationInputs
        label="Menu title"
        text={title}
        locales={workingCopy.locales.value}
        getError={(locale) => getError(`title/${locale}`)}
        onChange={(text, locale) => setMenuField(workingCopy, 'title', text, locale)}
      />
      <div class="columns">
        <Input
          label="The site’s address"
          isCode
          value={origin}
          placeholder="https://example.com"
          hint="For the links that search engines get."
          error={getError('origin')}
          onChange={(value) => setMenuField(workingCopy, 'origin', value)}
        />
      </div>
    </Section>
  )
}

function AppearanceSection({ workingCopy, getError }: MenuSectionProps): VNode {
  const { defaults = {}, style = {} } = workingCopy.menu.value
  return (
    <Section title="Appearance" isOpen>
      <div class="columns">
        <Select
          label="Default view"
          value={defaults.view ?? 'dropdown'}
          options={VIEW_OPTIONS}
          onChange={(view) => setMenuField(workingCopy, 'defaults', withField(defaults, 'view', view))}
        />
        <Select
          label="Default theme"
          value={defaults.theme ?? 'default'}
          options={THEME_OPTIONS}
          onChange={(theme) => setMenuField(workingCopy, 'defaults', withField(defaults, 'theme', theme))}
        />
        <Select
          label="Submenus open on"
          value={style.openOn ?? 'click'}
          options={['click', 'hover']}
          onChange={(openOn) => setMenuField(workingCopy, 'style', withField(style, 'openOn', openOn))}
        />
        {STYLE_FIELDS.map(([field, label]) => (
          <Input
            key={field}
            label={label}
            isCode
            value={style[field]}
            error={getError(`style/${field}`)}
            onChange={(value) => setMenuField(workingCopy, 'style', withField(style, field, value), field)}
          />
        ))}
      </div>
    </Section>
  )
}

function IncludedBySection({ workingCopy, getError }: MenuSectionProps): VNode {
  const { includedBy } = workingCopy.menu.value
  const usedBy = workingCopy.summary.value?.usedBy ?? []
  const shutOut = includedBy ? usedBy.filter((name) => !includedBy.includes(name)) : []
  const otherNames = workingCopy.menus.value.map(({ name }) => name).filter((name) => name !== workingCopy.name)
  const hint =
    includedBy?.length === 0
      ? 'Stored as an empty list: no menu may include this one, and visitors cannot request it.'
      : 'With names here, visitors get these items only through those menus, under their rules, and cannot request this menu by itself. If it is empty, any menu may include this one.'
  return (
    <Section title="Use in other menus" isOpen>
      <ListInput
        label="Only these menus may include it"
        isCode
        value={includedBy}
        suggestions={[...new Set([...usedBy, ...otherNames])]}
        hint={hint}
        error={getError('includedBy')}
        onChange={(names) => setMenuField(workingCopy, 'includedBy', names)}
      />
      {usedBy.length > 0 && <p class="muted">It is now included by {formatMenuNames(usedBy)}.</p>}
      {shutOut.length > 0 && <p class="caution">Its items will be left out of {formatMenuNames(shutOut)}.</p>}
    </Section>
  )
}

/** Edits the menu's own settings. It is shown while no item is selected. */
export function MenuForm({ workingCopy }: WorkingCopyProps): VNode {
  const menu = workingCopy.menu.value
  const getError = createErrorLookup(workingCopy, undefined, menu, menuFields)
  const addHome = (): void => {
    const home = { id: createTemporaryId(), title: 'Home', url: '/' }
    workingCopy.change({ ...menu, home }, home.id)
  }
  return (
    <>
      <div class="form-head">
        <h2>Menu settings</h2>
        {!menu.home && (
          <button type="button" onClick={addHome}>
            Add a home item
          </button>
        )}
      </div>
      <LanguagesSection workingCopy={workingCopy} getError={getError} />
      <NameAndSiteSection workingCopy={workingCopy} getError={getError} />
      <AppearanceSection workingCopy={workingCopy} getError={getError} />
      <IncludedBySection workingCopy={workingCopy} getError={getError} />
    </>
  )
}
