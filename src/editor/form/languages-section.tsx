import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { withField, withoutLocale } from '../../menu/changes/edits.ts'
import type { Draft } from '../draft/draft.ts'
import { announce } from '../session.ts'
import { Input, Section, Select } from '../widgets/controls.tsx'
import { allLanguages, languageName } from '../widgets/names.ts'
import { IconButton } from '../widgets/widgets.tsx'

export function LanguagesSection({
  draft,
  errorAt,
}: {
  draft: Draft
  errorAt(field: string): string | undefined
}): VNode {
  const menu = draft.menu.value
  const locales = draft.locales.value
  const [main = 'en'] = locales
  const all = useMemo(allLanguages, [])
  const others = all.filter(([tag]) => !locales.includes(tag))
  const add = (tag: string): void => {
    draft.addedLocales.value = [...draft.addedLocales.value, tag]
    announce(`Every item now has a field for ${languageName(tag)}.`)
  }
  const remove = (tag: string): void => {
    draft.addedLocales.value = draft.addedLocales.value.filter((other) => other !== tag)
    if (draft.facts.value.locales.includes(tag)) draft.change(withoutLocale(menu, tag))
    announce(`${languageName(tag)} is removed, with its texts. Undo brings them back.`)
  }
  const setAddresses = (kind: string): void => {
    const roots = Object.fromEntries(locales.map((tag) => [tag, tag === main ? '/' : `/${tag}`]))
    draft.change(
      withField(
        withField(menu, 'localePrefix', kind === 'prefix' || undefined),
        'localeRoots',
        kind === 'roots' ? roots : undefined,
      ),
    )
  }
  const setRoot = (tag: string, root: string): void =>
    draft.change({ ...menu, localeRoots: withField(menu.localeRoots ?? {}, tag, root) }, undefined, `root ${tag}`)
  return (
    <Section title="Languages" isOpen>
      <ul class="chips">
        {locales.map((tag) => (
          <li key={tag}>
            {languageName(tag)}
            {tag === main ? (
              <span class="muted">(main)</span>
            ) : (
              <IconButton icon="xmark" label={`Remove ${languageName(tag)}`} onClick={() => remove(tag)} />
            )}
          </li>
        ))}
      </ul>
      <div class="columns">
        <Select
          label="Add a language"
          value=""
          options={[['', 'Choose…'], ...others]}
          onChange={(tag) => tag && add(tag)}
        />
        <Select
          label="Main language"
          value={main}
          options={[...locales.map((tag) => [tag, languageName(tag)] as const), ...others]}
          onChange={(tag) => draft.change(withField(menu, 'locale', tag))}
        />
        <Select
          label="Addresses"
          value={menu.localeRoots ? 'roots' : menu.localePrefix ? 'prefix' : ''}
          options={[
            ['', 'The same in every language'],
            ['prefix', 'Start with the language: /fr/about'],
            ['roots', 'Each language has its own start'],
          ]}
          onChange={setAddresses}
        />
        {menu.localeRoots &&
          locales.map((tag) => (
            <Input
              key={tag}
              label={`${languageName(tag)} starts with`}
              isCode
              value={menu.localeRoots?.[tag]}
              error={errorAt(`localeRoots/${tag}`)}
              onChange={(root) => setRoot(tag, root)}
            />
          ))}
      </div>
    </Section>
  )
}
