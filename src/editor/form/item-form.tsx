import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { isTemporaryId, type Position, replaceItem, withField } from '../../menu/changes/edits.ts'
import type { Image } from '../../menu/model.ts'
import { Checkbox, Input, ListInput, Section } from '../components/inputs.tsx'
import { Icon } from '../components/widgets.tsx'
import { canHoldItems, getDisplayTitle } from '../working-copy/commands.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'
import { AudienceSection } from './audience-section.tsx'
import { ItemFields } from './item-fields.tsx'
import { TextSection, Translated } from './text-section.tsx'

function IdInput({ workingCopy, position }: { workingCopy: WorkingCopy; position: Position }): VNode {
  // An id that is empty or taken is shown but not stored, since the outline tells items apart by it.
  const [refused, setRefused] = useState<{ typed: string; id: string }>()
  const typed = refused?.id === position.id ? refused.typed : undefined
  const change = (id: string): void => {
    const isFree = id.trim() !== '' && (id === position.id || !workingCopy.positions.value.has(id))
    setRefused(isFree ? undefined : { typed: id, id: position.id })
    if (isFree) workingCopy.change(replaceItem(workingCopy.menu.value, position, [{ ...position.item, id }]), id, 'id')
  }
  return (
    <Input
      label="Id"
      isCode
      value={typed ?? (isTemporaryId(position.id) ? '' : position.id)}
      placeholder={isTemporaryId(position.id) ? 'From the title' : undefined}
      hint="The name by which a page can point to this item."
      error={typed === undefined ? undefined : typed.trim() ? 'Another item has this id.' : 'An id cannot be empty.'}
      onChange={change}
    />
  )
}

function IncludeInput({ fields }: { fields: ItemFields }): VNode {
  const { workingCopy, item } = fields
  return (
    <>
      <Input
        label="Menu to include"
        isCode
        datalistId="menu-names"
        value={item.include}
        error={fields.errorAt('include')}
        hint="Its published items appear under this one. Without a title here, they appear in its place."
        onChange={(name) => fields.set('include', name.trim())}
      />
      <datalist id="menu-names">
        {workingCopy.menus.value.map(({ name }) => name !== workingCopy.name && <option key={name} value={name} />)}
      </datalist>
    </>
  )
}

function ForDevelopers({ fields }: { fields: ItemFields }): VNode {
  const { item, workingCopy, position } = fields
  const pairs = Object.entries(item.attributes ?? {}).map(([name, value]) => (value ? `${name}=${value}` : name))
  const setPairs = (written: string[]): void =>
    fields.set('attributes', Object.fromEntries(written.map((pair) => [...pair.split(/=(.*)/, 2), ''].slice(0, 2))))
  const untouched = (['style', 'data', 'changeFrequency', 'priority'] as const).filter((field) => fields.hasAny(field))
  return (
    <Section title="For developers" isOpen={fields.hasAny('form', 'attributes', 'class', 'rel')}>
      <div class="columns">
        <IdInput workingCopy={workingCopy} position={position} />
        {fields.text('class', 'CSS class')}
        {fields.text('target', 'Target')}
        {fields.text('rel', 'Rel')}
        {fields.text('form', 'Form to submit', 'Its id. The item becomes a button, as for signing out.')}
        <ListInput
          label="Attributes"
          isCode
          value={pairs}
          hint="Such as data-track=sale, download"
          error={fields.errorAt('attributes')}
          onChange={setPairs}
        />
      </div>
      {untouched.length > 0 && <p class="muted">Kept as they are: {untouched.join(', ')}.</p>}
    </Section>
  )
}

function MoreSections({ fields }: { fields: ItemFields }): VNode {
  const { item, workingCopy, position } = fields
  const image = (part: Exclude<keyof Image, 'alt'>, label: string): VNode => (
    <Input
      label={label}
      isCode
      value={item.image?.[part]}
      error={fields.errorAt(part === 'src' ? 'image' : `image/${part}`)}
      onChange={(value) => fields.set('image', withField(item.image ?? ({} as Image), part, value), part)}
    />
  )
  return (
    <>
      <Section title="Description, badge and pictures" isOpen={fields.hasAny('description', 'badge', 'image', 'open')}>
        <Translated fields={fields} field="description" label="Description" />
        <Translated
          fields={fields}
          field="badge"
          label="Badge"
          hint="Such as New, or {unread} for a count that your site supplies."
        />
        <div class="columns">
          {fields.text('icon', 'Icon', 'Its name, or a picture’s address.')}
          {image('src', 'Picture')}
          {image('active', 'Picture on its own page')}
          {image('hover', 'Picture under the pointer')}
        </div>
        {fields.flag('open', 'Start unfolded in a folding tree')}
      </Section>
      {canHoldItems(position) && (
        <Section title="Items from another menu" isOpen={fields.hasAny('include')}>
          <IncludeInput fields={fields} />
        </Section>
      )}
      <Section
        title="Pages that highlight it"
        isOpen={fields.hasAny('aliases', 'covers', 'carry', 'exact', 'localeRoot')}
      >
        <div class="columns">
          {fields.list('aliases', 'Other addresses of this page', 'Such as /Old.aspx, or /orders/:id for any order.')}
          {fields.list('covers', 'Other sections that it stands for', 'Such as /docs, for every page below that.')}
          {fields.list('carry', 'Keep from the address', 'With q, the link keeps the visitor’s ?q=boats.')}
        </div>
        <div class="checks">
          {fields.flag('exact', 'Do not highlight it on the pages below its link')}
          {workingCopy.info.value.site.roots.length > 0 &&
            fields.flag('localeRoot', 'Do not put the language in its link', false)}
        </div>
      </Section>
      <Section title="Search engines" isOpen={fields.hasAny('canonical', 'robots', 'lastModified')}>
        <div class="columns">
          {fields.text('canonical', 'Preferred address', 'Only where it is not the link.')}
          {fields.text('robots', 'Robots', 'noindex keeps the page out of search results.')}
          {fields.text('lastModified', 'Last modified', 'Such as 2026-03-14.')}
        </div>
      </Section>
      <ForDevelopers fields={fields} />
    </>
  )
}

export function ItemForm({ workingCopy, position }: { workingCopy: WorkingCopy; position: Position }): VNode {
  const { item } = position
  const fields = new ItemFields(workingCopy, position)
  const unseen = workingCopy.explainWhyVisibleToNobody(item)
  return (
    <>
      <div class="form-head">
        <h2>{getDisplayTitle(workingCopy, item)}</h2>
        <Checkbox
          label="Enabled"
          checked={item.enabled !== false}
          onChange={(isOn) => fields.set('enabled', isOn ? undefined : false, `${isOn}`)}
        />
      </div>
      {unseen && (
        <p class="caution">
          <Icon name="triangle-exclamation" /> Nobody can see this item: {unseen}
        </p>
      )}
      {!item.separator && <TextSection fields={fields} />}
      <AudienceSection fields={fields} />
      {!item.separator && <MoreSections fields={fields} />}
    </>
  )
}
