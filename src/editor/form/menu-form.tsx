import type { VNode } from 'preact'
import { createTemporaryId, withField } from '../../menu/changes/edits.ts'
import type { Menu } from '../../menu/model.ts'
import { menuFields } from '../../menu/schema/schema.ts'
import type { Draft } from '../draft/draft.ts'
import { Input, Section, Select, Translations } from '../widgets/controls.tsx'
import { THEME_OPTIONS, VIEW_OPTIONS } from '../widgets/names.ts'
import { errorFinder } from './item-fields.tsx'
import { LanguagesSection } from './languages-section.tsx'

const STYLE_FIELDS = [
  ['accent', 'Accent colour'],
  ['background', 'Background'],
  ['color', 'Text colour'],
  ['font', 'Font'],
] as const

export function MenuForm({ draft }: { draft: Draft }): VNode {
  const menu = draft.menu.value
  const { defaults = {}, style = {} } = menu
  const errorAt = errorFinder(draft, undefined, menu, menuFields)
  const set = <K extends keyof Menu>(field: K, value: Menu[K] | undefined, part = ''): void =>
    draft.change(withField(menu, field, value), undefined, `menu ${field} ${part}`)
  const addHome = (): void => {
    const home = { id: createTemporaryId(), title: 'Home', url: '/' }
    draft.change({ ...menu, home }, home.id)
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
      <LanguagesSection draft={draft} errorAt={errorAt} />
      <Section title="Name and site" isOpen>
        <Translations
          label="Menu title"
          text={menu.title}
          locales={draft.locales.value}
          errorFor={(locale) => errorAt(`title/${locale}`)}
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
