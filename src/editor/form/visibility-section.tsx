import type { VNode } from 'preact'
import { isInLocale } from '../../menu/access/visitor.ts'
import { SURFACES, type Surface } from '../../menu/model.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Section } from '../components/section.tsx'
import { Select } from '../components/select.tsx'
import { getLanguageName } from '../text/languages.ts'
import { InheritedRules } from './inherited-rules.tsx'
import type { BindingProps } from './item-binding.ts'
import { CheckboxField, ListField, TimeField } from './item-fields.tsx'

const ACCESS_OPTIONS = [
  ['signed-in', 'Only those who have signed in'],
  ['anonymous', 'Only those who have not signed in'],
] as const

const SURFACE_LABELS: Record<Surface, string> = {
  menu: 'In menus',
  breadcrumb: 'In breadcrumbs',
  sitemap: 'In the list for search engines',
}

function LocaleCheckboxes({ binding }: BindingProps): VNode | null {
  const { item, workingCopy } = binding
  const locales = workingCopy.locales.value
  if (locales.length < 2) return null

  const setShown = (changed: string, isShown: boolean): void => {
    const shownLocales = locales.filter((locale) => (locale === changed ? isShown : isInLocale(item, locale)))
    // An item must stay in at least one locale.
    if (!shownLocales.length) return
    const isInEveryLocale = shownLocales.length === locales.length
    binding.set('locales', isInEveryLocale ? undefined : shownLocales, changed)
  }

  return (
    <div class="checks">
      {locales.map((locale) => (
        <Checkbox
          key={locale}
          label={`In ${getLanguageName(locale)}`}
          checked={isInLocale(item, locale)}
          onChange={(checked) => setShown(locale, checked)}
        />
      ))}
    </div>
  )
}

function SurfaceCheckboxes({ binding }: BindingProps): VNode {
  const { hiddenIn = [] } = binding.item
  const setShown = (changed: Surface, isShown: boolean): void => {
    const hiddenSurfaces = SURFACES.filter((surface) => (surface === changed ? !isShown : hiddenIn.includes(surface)))
    binding.set('hiddenIn', hiddenSurfaces, changed)
  }
  return (
    <>
      {SURFACES.map((surface) => (
        <Checkbox
          key={surface}
          label={SURFACE_LABELS[surface]}
          checked={!hiddenIn.includes(surface)}
          onChange={(checked) => setShown(surface, checked)}
        />
      ))}
    </>
  )
}

export function VisibilitySection({ binding }: BindingProps): VNode {
  const { item, position, workingCopy } = binding
  const knownRoles = workingCopy.roles.value
  const rolesHint = item.roles?.length === 0 ? 'Stored as an empty list: nobody.' : 'Only for people with one of these.'
  return (
    <Section title="Who sees it, and when" isOpen>
      <InheritedRules binding={binding} />
      <div class="columns">
        <Select
          label="Visitors"
          value={item.access ?? ''}
          options={[['', position.parent ? 'All who see its parent' : 'Everyone'], ...ACCESS_OPTIONS]}
          onChange={(access) => binding.set('access', access || undefined)}
        />
        <ListField binding={binding} field="roles" label="Roles" hint={rolesHint} suggestions={knownRoles} />
        <ListField
          binding={binding}
          field="exceptRoles"
          label="Except roles"
          hint="Hidden from people with any of these."
          suggestions={knownRoles}
        />
      </div>
      <div class="columns times">
        <TimeField binding={binding} field="showFrom" label="Show from" />
        <TimeField binding={binding} field="showUntil" label="Show until" />
      </div>
      <LocaleCheckboxes binding={binding} />
      <div class="checks">
        <SurfaceCheckboxes binding={binding} />
        <CheckboxField
          binding={binding}
          field="onlyInTrail"
          label="Only while the visitor is on this page or below it"
        />
      </div>
    </Section>
  )
}
