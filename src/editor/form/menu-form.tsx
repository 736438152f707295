import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { newId, withField } from '../../menu/changes/edits.ts'
import { canonicalLocale, LOCALE_TAG } from '../../menu/locale.ts'
import { type Menu, THEMES, VIEWS } from '../../menu/model.ts'
import { menuFields } from '../../menu/schema/schema.ts'
import type { Draft } from '../draft/draft.ts'
import { announce } from '../session.ts'
import { Checkbox, Input, Section, Select, Translations } from '../widgets/controls.tsx'
import { errorFinder } from './item-form.tsx'

const STYLE_FIELDS = [
  ['accent', 'Accent colour'],
  ['background', 'Background'],
  ['color', 'Text colour'],
  ['font', 'Font'],
] as const

function AddLocale({ draft }: { draft: Draft }): VNode {
  const [tag, setTag] = useState('')
  const [error, setError] = useState<string>()
  const add = (event: Event): void => {
    event.preventDefault()
    const isTag = LOCALE_TAG.test(tag.trim())
    setError(isTag ? undefined : 'Give a locale such as fr or zh-TW.')
    if (!isTag) return
    draft.addedLocales.value = [...draft.addedLocales.value, canonicalLocale(tag.trim())]
    announce('Every item now has a field for it.')
    setTag('')
  }
  return (
    <form class="inline" onSubmit={add}>
      <Input label="New locale" isCode value={tag} placeholder="fr" error={error} onChange={setTag} />
      <button type="submit">Add locale</button>
    </form>
  )
}

export function MenuForm({ draft }: { draft: Draft }): VNode {
  const menu = draft.menu.value
  const { defaults = {}, style = {} } = menu
  const errorAt = errorFinder(draft, undefined, menu, menuFields)
  const set = <K extends keyof Menu>(field: K, value: Menu[K] | undefined, part = ''): void =>
    draft.change(withField(menu, field, value), undefined, `menu ${field} ${part}`)
  const addHome = (): void => {
    const home = { id: newId(), title: 'Home', url: '/' }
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
      <Section title="Name and site">
        <Translations
          label="Menu title"
          text={menu.title}
          locales={draft.locales.value}
          errorFor={(locale) => errorAt(`title/${locale}`)}
          onChange={(text, locale) => set('title', text, locale)}
        />
        <div class="columns">
          <Input
            label="Origin"
            isCode
            value={menu.origin}
            placeholder="https://example.com"
            hint="For canonical links and sitemap.xml."
            error={errorAt('origin')}
            onChange={(value) => set('origin', value)}
          />
        </div>
      </Section>
      <Section title="Languages">
        <div class="columns">
          <Select
            label="Default locale"
            value={menu.locale ?? 'en'}
            options={draft.locales.value}
            onChange={(locale) => set('locale', locale)}
          />
          <AddLocale draft={draft} />
        </div>
        <Checkbox
          label="Start internal links with the locale, as in /fr/about"
          checked={menu.localePrefix ?? false}
          onChange={(isOn) => set('localePrefix', isOn || undefined)}
        />
      </Section>
      <Section title="Appearance">
        <div class="columns">
          <Select
            label="Default view"
            value={defaults.view ?? 'dropdown'}
            options={VIEWS}
            onChange={(view) => set('defaults', withField(defaults, 'view', view))}
          />
          <Select
            label="Default theme"
            value={defaults.theme ?? 'default'}
            options={THEMES}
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
