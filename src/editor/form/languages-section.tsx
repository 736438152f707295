import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { withField, withoutLocale } from '../../menu/changes/edits.ts'
import { Input, Section, Select } from '../components/inputs.tsx'
import { IconButton } from '../components/widgets.tsx'
import { announce } from '../session.ts'
import { getLanguageName, listLanguages } from '../text/labels.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

export function LanguagesSection({
  workingCopy,
  errorAt,
}: {
  workingCopy: WorkingCopy
  errorAt(field: string): string | undefined
}): VNode {
  const menu = workingCopy.menu.value
  const locales = workingCopy.locales.value
  const [main = 'en'] = locales
  const all = useMemo(listLanguages, [])
  const others = all.filter(([tag]) => !locales.includes(tag))
  const add = (tag: string): void => {
    workingCopy.addedLocales.value = [...workingCopy.addedLocales.value, tag]
    announce(`Every item now has a field for ${getLanguageName(tag)}.`)
  }
  const remove = (tag: string): void => {
    workingCopy.addedLocales.value = workingCopy.addedLocales.value.filter((other) => other !== tag)
    if (workingCopy.info.value.locales.includes(tag)) workingCopy.change(withoutLocale(menu, tag))
    announce(`${getLanguageName(tag)} is removed, with its texts. Undo brings them back.`)
  }
  const setAddresses = (kind: string): void => {
    const roots = Object.fromEntries(locales.map((tag) => [tag, tag === main ? '/' : `/${tag}`]))
    workingCopy.change(
      withField(
        withField(menu, 'localePrefix', kind === 'prefix' || undefined),
        'localeRoots',
        kind === 'roots' ? roots : undefined,
      ),
    )
  }
  const setRoot = (tag: string, root: string): void =>
    workingCopy.change({ ...menu, localeRoots: withField(menu.localeRoots ?? {}, tag, root) }, undefined, `root ${tag}`)
  return (
    <Section title="Languages" isOpen>
      <ul class="chips">
        {locales.map((tag) => (
          <li key={tag}>
            {getLanguageName(tag)}
            {tag === main ? (
              <span class="muted">(main)</span>
            ) : (
              <IconButton icon="xmark" label={`Remove ${getLanguageName(tag)}`} onClick={() => remove(tag)} />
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
          options={[...locales.map((tag) => [tag, getLanguageName(tag)] as const), ...others]}
          onChange={(tag) => workingCopy.change(withField(menu, 'locale', tag))}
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
              label={`${getLanguageName(tag)} starts with`}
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
