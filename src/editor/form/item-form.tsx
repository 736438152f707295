import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { isNewId, type Position, replaceItem, withField } from '../../menu/changes/edits.ts'
import { missingLocales } from '../../menu/locale.ts'
import { type Image, type Item, plainText, SURFACES } from '../../menu/model.ts'
import { checkFields } from '../../menu/schema/fields.ts'
import { itemFields } from '../../menu/schema/schema.ts'
import { isSafeUrl } from '../../menu/url.ts'
import { titleOf } from '../draft/commands.ts'
import type { Draft } from '../draft/draft.ts'
import { Checkbox, Input, ListInput, Section, Select, Translations } from '../widgets/controls.tsx'

const SURFACE_NAMES = { menu: 'In menus', breadcrumb: 'In breadcrumbs', sitemap: 'In sitemap.xml' }
const UNSAFE = 'A link must be http, https, mailto, tel or relative. This one would be removed.'

/** Looks up the fault of a field, from checks made here and from the Worker's last refusal. */
export function errorFinder(
  draft: Draft,
  id: string | undefined,
  value: object,
  fields: Parameters<typeof checkFields>[1],
): (field: string) => string | undefined {
  const own = Object.fromEntries(Object.entries(value).filter(([field]) => field in fields))
  const faults = [
    ...checkFields(own, fields, '').map(({ pointer = '', message }) => ({ field: pointer.slice(1), message })),
    ...draft.faults.value.filter((fault) => fault.id === id),
  ]
  return (field) => faults.find((fault) => `${fault.field}/`.startsWith(`${field}/`))?.message
}

function IdInput({ draft, position }: { draft: Draft; position: Position }): VNode {
  // An id that is empty or taken is shown but not stored, since the outline tells items apart by it.
  const [refused, setRefused] = useState<{ typed: string; id: string }>()
  const typed = refused?.id === position.id ? refused.typed : undefined
  const change = (id: string): void => {
    const isFree = id.trim() !== '' && (id === position.id || !draft.positions.value.has(id))
    setRefused(isFree ? undefined : { typed: id, id: position.id })
    if (isFree) draft.change(replaceItem(draft.menu.value, position, [{ ...position.item, id }]), id, 'id')
  }
  return (
    <Input
      label="Id"
      isCode
      value={typed ?? (isNewId(position.id) ? '' : position.id)}
      placeholder={isNewId(position.id) ? 'From the title' : undefined}
      hint="For from= and current=."
      error={typed === undefined ? undefined : typed.trim() ? 'Another item has this id.' : 'An id cannot be empty.'}
      onChange={change}
    />
  )
}

export function ItemForm({ draft, position }: { draft: Draft; position: Position }): VNode {
  const { item } = position
  const locales = draft.locales.value
  const errorAt = errorFinder(draft, item.id, item, itemFields)
  const set = <K extends keyof Item>(field: K, value: Item[K] | undefined, part = ''): void =>
    draft.change(
      replaceItem(draft.menu.value, position, [withField(item, field, value)]),
      item.id,
      `${item.id} ${field} ${part}`,
    )

  const text = (
    field: 'icon' | 'target' | 'rel' | 'class' | 'canonical' | 'robots' | 'lastModified',
    label: string,
    hint?: string,
  ): VNode => (
    <Input
      label={label}
      isCode
      hint={hint}
      value={item[field]}
      error={errorAt(field)}
      onChange={(value) => set(field, value)}
    />
  )
  const list = (field: 'roles' | 'exceptRoles' | 'aliases' | 'carry', label: string, hint: string): VNode => (
    <ListInput
      label={label}
      hint={hint}
      value={item[field]}
      list={/roles/i.test(field) ? 'roles' : undefined}
      error={errorAt(field)}
      onChange={(value) => set(field, value)}
    />
  )
  const image = (part: Exclude<keyof Image, 'alt'>, label: string): VNode => (
    <Input
      label={label}
      isCode
      value={item.image?.[part]}
      error={errorAt(part === 'src' ? 'image' : `image/${part}`)}
      onChange={(value) => set('image', withField(item.image ?? ({} as Image), part, value), part)}
    />
  )
  const translated = (field: 'title' | 'url' | 'description', label: string, hint?: string): VNode => (
    <Translations
      label={label}
      text={item[field]}
      locales={locales}
      hint={hint}
      isCode={field === 'url'}
      missing={field === 'url' ? [] : missingLocales(item[field], locales)}
      errorFor={(locale) =>
        field === 'url' && !isSafeUrl(plainText(item.url, locale)) ? UNSAFE : errorAt(`${field}/${locale}`)
      }
      onChange={(value, locale) => set(field, value, locale)}
    />
  )
  const untouched = (['style', 'data', 'changeFrequency', 'priority'] as const).filter(
    (field) => item[field] !== undefined,
  )

  return (
    <>
      <div class="form-head">
        <h2>{titleOf(draft, item)}</h2>
        <Checkbox
          label="Enabled"
          checked={item.enabled !== false}
          onChange={(isOn) => set('enabled', isOn ? undefined : false, `${isOn}`)}
        />
      </div>
      {!item.separator && (
        <Section title="Text and link">
          {translated('title', 'Title')}
          {translated('url', 'Link', 'A URL, or a pattern such as /orders/:id')}
          {translated('description', 'Description')}
        </Section>
      )}
      <Section title="Who sees it, and where">
        <div class="columns">
          {list(
            'roles',
            'Roles',
            item.roles?.length === 0 ? 'Stored as an empty list: nobody.' : 'Any of these. Empty is everyone.',
          )}
          {list('exceptRoles', 'Except roles', 'None of these.')}
          <Select
            label="Visitors"
            value={item.access ?? ''}
            options={[
              ['', 'All'],
              ['signed-in', 'Signed in only'],
              ['anonymous', 'Anonymous only'],
            ]}
            onChange={(value) => set('access', value || undefined)}
          />
        </div>
        <div class="checks">
          {SURFACES.map((surface) => (
            <Checkbox
              key={surface}
              label={SURFACE_NAMES[surface]}
              checked={!item.hiddenIn?.includes(surface)}
              onChange={(isShown) =>
                set(
                  'hiddenIn',
                  SURFACES.filter((other) => (other === surface ? !isShown : item.hiddenIn?.includes(other))),
                  surface,
                )
              }
            />
          ))}
          <Checkbox
            label="Only while on the trail"
            checked={item.onlyInTrail ?? false}
            onChange={(isOn) => set('onlyInTrail', isOn || undefined)}
          />
        </div>
        <datalist id="roles">
          {[...draft.facts.value.roles.values()].map((role) => (
            <option key={role} value={role} />
          ))}
        </datalist>
      </Section>
      {!item.separator && (
        <>
          <Section title="Matching">
            <div class="columns">
              {list('aliases', 'Aliases', 'More URLs or patterns for this item.')}
              {list('carry', 'Carried parameters', "Taken from the page's query.")}
              <IdInput draft={draft} position={position} />
            </div>
          </Section>
          <Section title="Appearance">
            <div class="columns">
              {text('icon', 'Icon', 'A Font Awesome name, classes or a URL.')}
              {text('class', 'Class')}
              {text('target', 'Target')}
              {image('src', 'Image')}
              {image('active', 'Active image')}
              {image('hover', 'Hover image')}
            </div>
          </Section>
          <Section title="Search engines">
            <div class="columns">
              {text('canonical', 'Canonical URL')}
              {text('robots', 'Robots')}
              {text('lastModified', 'Last modified')}
            </div>
          </Section>
        </>
      )}
      {untouched.length > 0 && <p class="muted">Kept as they are: {untouched.join(', ')}.</p>}
    </>
  )
}
