// These sections of the item form stay collapsed until an item uses one of their fields.

import type { VNode } from 'preact'
import { withField } from '../../menu/changes/edits.ts'
import type { Image } from '../../menu/model.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Input } from '../components/input.tsx'
import { Section } from '../components/section.tsx'
import type { BindingProps } from './item-binding.ts'
import { CheckboxField, CodeField, ListField, TranslatedField } from './item-fields.tsx'

interface ImageFieldProps extends BindingProps {
  variant: Exclude<keyof Image, 'alt'>
  label: string
}

function ImageField({ binding, variant, label }: ImageFieldProps): VNode {
  const image = binding.item.image ?? ({} as Image)
  // An error about the image as a whole, such as a missing `src`, is shown on the main picture.
  const errorPath = variant === 'src' ? 'image' : `image/${variant}`
  return (
    <Input
      label={label}
      isCode
      value={image[variant]}
      error={binding.getError(errorPath)}
      onChange={(value) => binding.set('image', withField(image, variant, value), variant)}
    />
  )
}

export function DescriptionSection({ binding }: BindingProps): VNode {
  return (
    <Section title="Description, badge and pictures" isOpen={binding.hasAny('description', 'badge', 'image', 'open')}>
      <TranslatedField binding={binding} field="description" label="Description" />
      <TranslatedField
        binding={binding}
        field="badge"
        label="Badge"
        hint="Such as New, or {unread} for a count that your site supplies."
      />
      <div class="columns">
        <CodeField binding={binding} field="icon" label="Icon" hint="Its name, or a picture’s address." />
        <ImageField binding={binding} variant="src" label="Picture" />
        <ImageField binding={binding} variant="active" label="Picture on its own page" />
        <ImageField binding={binding} variant="hover" label="Picture under the pointer" />
      </div>
      <CheckboxField binding={binding} field="open" label="Start unfolded in a folding tree" />
    </Section>
  )
}

export function IncludeSection({ binding }: BindingProps): VNode {
  const { workingCopy, item } = binding
  const otherMenus = workingCopy.menus.value.filter(({ name }) => name !== workingCopy.name)
  const setInclude = (name: string): void => {
    // Trust is given to one menu, so it does not pass to the next one that is named here.
    const untrusted = withField(item, 'trusted', undefined)
    if (name !== item.include) binding.replace(withField(untrusted, 'include', name), 'include')
  }
  return (
    <Section title="Items from another menu" isOpen={binding.hasAny('include')}>
      <Input
        label="Menu to include"
        isCode
        datalistId="menu-names"
        value={item.include}
        error={binding.getError('include')}
        hint="Its published items appear under this one. Without a title here, they appear in its place."
        onChange={(name) => setInclude(name.trim())}
      />
      <datalist id="menu-names">
        {otherMenus.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      {item.include && (
        <Checkbox
          label="Trust that menu’s editors with forms and attributes"
          hint="An item can submit a form of your page, and its attributes can set off your page’s scripts. Without this, only people who also have rights to this menu can add or change those there."
          checked={item.trusted === true}
          onChange={(checked) => binding.set('trusted', checked || undefined, String(checked))}
        />
      )}
    </Section>
  )
}

export function MatchingSection({ binding }: BindingProps): VNode {
  const hasLocaleRoots = binding.workingCopy.info.value.site.roots.length > 0
  return (
    <Section
      title="Pages that highlight it"
      isOpen={binding.hasAny('aliases', 'covers', 'carry', 'exact', 'localeRoot')}
    >
      <div class="columns">
        <ListField
          binding={binding}
          field="aliases"
          label="Other addresses of this page"
          hint="Such as /Old.aspx, or /orders/:id for any order."
        />
        <ListField
          binding={binding}
          field="covers"
          label="Other sections that it stands for"
          hint="Such as /docs, for every page below that."
        />
        <ListField
          binding={binding}
          field="carry"
          label="Keep from the address"
          hint="With q, the link keeps the visitor’s ?q=boats."
        />
      </div>
      <div class="checks">
        <CheckboxField binding={binding} field="exact" label="Do not highlight it on the pages below its link" />
        {hasLocaleRoots && (
          <CheckboxField
            binding={binding}
            field="localeRoot"
            label="Do not put the language in its link"
            checkedValue={false}
          />
        )}
      </div>
    </Section>
  )
}

export function SearchEnginesSection({ binding }: BindingProps): VNode {
  return (
    <Section title="Search engines" isOpen={binding.hasAny('canonical', 'robots', 'lastModified')}>
      <div class="columns">
        <CodeField
          binding={binding}
          field="canonical"
          label="Preferred address"
          hint="Only where it is not the link."
        />
        <CodeField
          binding={binding}
          field="robots"
          label="Robots"
          hint="noindex keeps the page out of search results."
        />
        <CodeField binding={binding} field="lastModified" label="Last modified" hint="Such as 2026-03-14." />
      </div>
    </Section>
  )
}
