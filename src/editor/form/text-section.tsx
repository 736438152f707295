import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { withTranslation } from '../../menu/changes/edits.ts'
import { suggestLink } from '../../menu/links/suggest-link.ts'
import { isSafeUrl } from '../../menu/links/url.ts'
import { findMissingLocales } from '../../menu/locale.ts'
import { getPlainText } from '../../menu/model.ts'
import { Checkbox, TranslationInputs } from '../components/inputs.tsx'
import { Icon } from '../components/widgets.tsx'
import { IconPicker } from './icon-picker.tsx'
import type { ItemFields } from './item-fields.tsx'

const UNSAFE = 'This kind of link is not allowed, and would be removed.'

export function Translated({
  fields,
  field,
  label,
  hint,
  locales = fields.workingCopy.locales.value,
}: {
  fields: ItemFields
  field: 'title' | 'url' | 'description' | 'badge'
  label: string
  hint?: string
  locales?: string[]
}): VNode {
  const { item } = fields
  return (
    <TranslationInputs
      label={label}
      text={item[field]}
      locales={locales}
      hint={hint}
      isCode={field === 'url'}
      missingLocales={field === 'url' || item.locales ? [] : findMissingLocales(item[field], locales)}
      getError={(locale) =>
        field === 'url' && !isSafeUrl(getPlainText(item.url, locale)) ? UNSAFE : fields.errorAt(`${field}/${locale}`)
      }
      onChange={(value, locale) => fields.set(field, value, locale)}
    />
  )
}

/** An earlier publish will have put a slash before what was typed. */
function LinkOffers({ fields }: { fields: ItemFields }): VNode {
  const [first = 'en'] = fields.workingCopy.locales.value
  const { url } = fields.item
  const links = Object.entries(typeof url === 'object' ? url : { [first]: url ?? '' })
  return (
    <>
      {links.map(([locale, link]) => {
        const meant = suggestLink(link.replace(/^\/(?!\/)/, ''))
        return (
          meant && (
            <p key={locale} class="caution">
              As it stands, “{link}” leads to a page on your own site.{' '}
              <button
                type="button"
                class="small"
                onClick={() => fields.set('url', withTranslation(url, locale, meant, first), 'offer')}
              >
                Use {meant}
              </button>
            </p>
          )
        )
      })}
    </>
  )
}

export function TextSection({ fields }: { fields: ItemFields }): VNode {
  const { item, workingCopy } = fields
  const locales = workingCopy.locales.value
  const [differsFor, setDiffersFor] = useState<string>()
  const [isPicking, setPicking] = useState(false)
  const linkDiffers = typeof item.url === 'object' || differsFor === item.id
  const setDiffers = (isOn: boolean): void => {
    setDiffersFor(isOn ? item.id : undefined)
    if (!isOn) fields.set('url', getPlainText(item.url, locales[0] ?? ''), 'same')
  }
  return (
    <div class="section">
      <Translated fields={fields} field="title" label="Title" />
      <Translated
        fields={fields}
        field="url"
        label="Link"
        hint="A page such as /about, or a whole address. Leave it empty for a heading."
        locales={linkDiffers ? locales : locales.slice(0, 1)}
      />
      <LinkOffers fields={fields} />
      <div class="checks">
        <Checkbox
          label="Open in a new tab"
          checked={item.target === '_blank'}
          onChange={(isOn) => fields.set('target', isOn ? '_blank' : undefined, `${isOn}`)}
        />
        {locales.length > 1 && (
          <Checkbox label="Each language has its own link" checked={linkDiffers} onChange={setDiffers} />
        )}
        <button type="button" class="small" onClick={() => setPicking(true)}>
          {item.icon && /^[\w-]+$/.test(item.icon) && <Icon name={item.icon.replace(/^fa-/, '')} />}{' '}
          {item.icon ? 'Change the icon…' : 'Choose an icon…'}
        </button>
      </div>
      {isPicking && <IconPicker onPick={(name) => fields.set('icon', name, name)} onClose={() => setPicking(false)} />}
    </div>
  )
}
