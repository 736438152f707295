import type { VNode } from 'preact'
import { createTemporaryId, withField } from '../../menu/changes/edits.ts'
import type { Menu } from '../../menu/model.ts'
import { menuFields } from '../../menu/schema/schema.ts'
import { Input, Section, Select, TranslationInputs } from '../components/inputs.tsx'
import { THEME_OPTIONS, VIEW_OPTIONS } from '../text/labels.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { errorFinder } from './item-fields.tsx'
import { LanguagesSection } from './languages-section.tsx'

const STYLE_FIELDS = [
  ['accent', 'Accent colour'],
  ['background', 'Background'],
  ['color', 'Text colour'],
  ['font', 'Font'],
] as const

export function MenuForm({ workingCopy }: { workingCopy: WorkingCopy }): VNode {
  const menu = workingCopy.menu.value
  const { defaults = {}, style = {} } = menu
  const errorAt = errorFinder(workingCopy, undefined, menu, menuFields)
  const set = <K extends keyof Menu>(field: K, value: Menu[K] | undefined, part = ''): void =>
    workingCopy.change(withField(menu, field, value), undefined, `menu ${field} ${part}`)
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
      <LanguagesSection workingCopy={workingCopy} errorAt={errorAt} />
      <Section title="Name and site" isOpen>
        <TranslationInputs
          label="Menu title"
          text={menu.title}
          locales={workingCopy.locales.value}
          getError={(locale) => errorAt(`title/${locale}`)}
          onChange={(text, locale) => set('title', text, locale)}
        />
        <div class="columns">
          <Input
            label="The site’s address"
            isCode
            value={menu.origin}
            placeholder="https://example.com"
            hint="For the links that search engines get."
            error={errorAt('origin')}
            onChange={(value) => set('origin', value)}
          />
        </div>
      </Section>
      <Section title="Appearance" isOpen>
        <div class="columns">
          <Select
            label="Default view"
            value={defaults.view ?? 'dropdown'}
            options={VIEW_OPTIONS}
            onChange={(view) => set('defaults', withField(defaults, 'view', view))}
          />
          <Select
            label="Default theme"
            value={defaults.theme ?? 'default'}
            options={THEME_OPTIONS}
            onChange={(theme) => set('defaults', withField(defaults, 'theme', theme))}
          />
          <Select
            label="Submenus open on"
            value={style.openOn ?? 'click'}
            options={['click', 'hover']}
            onChange={(openOn) => set('style', withField(style, 'openOn', openOn))}
          />
          {STYLE_FIELDS.map(([field, label]) => (
            <Input
              key={field}
              label={label}
              isCode
              value={style[field]}
              error={errorAt(`style/${field}`)}
              onChange={(value) => set('style', withField(style, field, value), field)}
            />
          ))}
        </div>
      </Section>
    </>
  )
}
