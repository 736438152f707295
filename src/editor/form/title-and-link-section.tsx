import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { withTranslation } from '../../menu/changes/edits.ts'
import { suggestLink } from '../../menu/links/suggest-link.ts'
import { getPlainText } from '../../menu/model.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Icon } from '../components/icon.tsx'
import { IconPicker } from './icon-picker.tsx'
import type { BindingProps } from './item-binding.ts'
import { TranslatedField } from './item-fields.tsx'

/** An item's icon is either a name like this or the URL of a picture. */
const ICON_NAME = /^[\w-]+$/
const SINGLE_LEADING_SLASH = /^\/(?!\/)/

/** Offers to correct links such as `www.example.org`, which a browser would treat as a path on the user's own site. */
function LinkSuggestions({ binding }: BindingProps): VNode {
  const [defaultLocale = 'en'] = binding.workingCopy.locales.value
  const { url } = binding.item
  const linksByLocale = typeof url === 'object' ? url : { [defaultLocale]: url ?? '' }
  return (
    <>
      {Object.entries(linksByLocale).map(([locale, link]) => {
        // An earlier publish may have put a slash before what the user typed.
        const suggestion = suggestLink(link.replace(SINGLE_LEADING_SLASH, ''))
        if (!suggestion) return null
        const accept = (): void =>
          binding.set('url', withTranslation(url, locale, suggestion, defaultLocale), 'suggestion')
        return (
          <p key={locale} class="caution">
            As it stands, “{link}” leads to a page on your own site.{' '}
            <button type="button" class="small" onClick={accept}>
              Use {suggestion}
            </button>
          </p>
        )
      })}
    </>
  )
}

export function TitleAndLinkSection({ binding }: BindingProps): VNode {
  const { item, workingCopy } = binding
  const locales = workingCopy.locales.value
  // A link is a plain string until its first translation is typed, so the item itself cannot hold this choice.
  const [idWithLinkPerLocale, setIdWithLinkPerLocale] = useState<string>()
  const [isPickingIcon, setPickingIcon] = useState(false)
  const hasLinkPerLocale = typeof item.url === 'object' || idWithLinkPerLocale === item.id

  const setLinkPerLocale = (checked: boolean): void => {
    setIdWithLinkPerLocale(checked ? item.id : undefined)
    if (!checked) binding.set('url', getPlainText(item.url, locales[0] ?? ''), 'same')
  }

  return (
    <div class="section">
      <TranslatedField binding={binding} field="title" label="Title" />
      <TranslatedField
        binding={binding}
        field="url"
        label="Link"
        hint="A page such as /about, or a whole address. Leave it empty for a heading."
        locales={hasLinkPerLocale ? locales : locales.slice(0, 1)}
      />
      <LinkSuggestions binding={binding} />
      <div class="checks">
        <Checkbox
          label="Open in a new tab"
          checked={item.target === '_blank'}
          onChange={(checked) => binding.set('target', checked ? '_blank' : undefined, String(checked))}
        />
        {locales.length > 1 && (
          <Checkbox label="Each language has its own link" checked={hasLinkPerLocale} onChange={setLinkPerLocale} />
        )}
        <button type="button" class="small" onClick={() => setPickingIcon(true)}>
          {item.icon && ICON_NAME.test(item.icon) && <Icon name={item.icon.replace(/^fa-/, '')} />}{' '}
          {item.icon ? 'Change the icon…' : 'Choose an icon…'}
        </button>
      </div>
      {isPickingIcon && (
        <IconPicker onPick={(name) => binding.set('icon', name, name)} onClose={() => setPickingIcon(false)} />
      )}
    </div>
  )
}
