import type { VNode } from 'preact'
import { isInLocale } from '../../menu/access/visitor.ts'
import { SURFACES } from '../../menu/model.ts'
import { Checkbox, Section, Select, TimeInput } from '../components/inputs.tsx'
import { getLanguageName } from '../text/labels.ts'
import type { ItemFields } from './item-fields.tsx'

const SURFACE_NAMES = { menu: 'In menus', breadcrumb: 'In breadcrumbs', sitemap: 'In the list for search engines' }

export function AudienceSection({ fields }: { fields: ItemFields }): VNode {
  const { item, workingCopy } = fields
  const roles = [...workingCopy.info.value.roles.values()]
  const locales = workingCopy.locales.value
  const isIn = (locale: string): boolean => isInLocale(item, locale)
  const toggleLocale = (locale: string, isOn: boolean): void => {
    const chosen = locales.filter((other) => (other === locale ? isOn : isIn(other)))
    if (chosen.length) fields.set('locales', chosen.length === locales.length ? undefined : chosen, locale)
  }
  return (
    <Section title="Who sees it, and when" isOpen>
      <div class="columns">
        <Select
          label="Visitors"
          value={item.access ?? ''}
          options={[
            ['', 'Everyone'],
            ['signed-in', 'Only those who have signed in'],
            ['anonymous', 'Only those who have not signed in'],
          ]}
          onChange={(value) => fields.set('access', value || undefined)}
        />
        {fields.list(
          'roles',
          'Roles',
          item.roles?.length === 0 ? 'Stored as an empty list: nobody.' : 'Only for people with one of these.',
          roles,
        )}
        {fields.list('exceptRoles', 'Except roles', 'Hidden from people with any of these.', roles)}
        <TimeInput label="Show from" value={item.showFrom} onChange={(time) => fields.set('showFrom', time)} />
        <TimeInput label="Show until" value={item.showUntil} onChange={(time) => fields.set('showUntil', time)} />
      </div>
      {locales.length > 1 && (
        <div class="checks">
          {locales.map((locale) => (
            <Checkbox
              key={locale}
              label={`In ${getLanguageName(locale)}`}
              checked={isIn(locale)}
              onChange={(isOn) => toggleLocale(locale, isOn)}
            />
          ))}
        </div>
      )}
      <div class="checks">
        {SURFACES.map((surface) => (
          <Checkbox
            key={surface}
            label={SURFACE_NAMES[surface]}
            checked={!item.hiddenIn?.includes(surface)}
            onChange={(isShown) =>
              fields.set(
                'hiddenIn',
                SURFACES.filter((other) => (other === surface ? !isShown : item.hiddenIn?.includes(other))),
                surface,
              )
            }
          />
        ))}
        {fields.flag('onlyInTrail', 'Only while the visitor is on this page or below it')}
      </div>
    </Section>
  )
}
