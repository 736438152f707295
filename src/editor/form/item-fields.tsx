// Each of these controls edits one field of an item.

import type { VNode } from 'preact'
import { isSafeUrl } from '../../menu/links/url.ts'
import { findMissingLocales } from '../../menu/locale.ts'
import { getPlainText, type Item } from '../../menu/model.ts'
import { Checkbox } from '../components/checkbox.tsx'
import { Input } from '../components/input.tsx'
import { ListInput } from '../components/list-input.tsx'
import { TimeInput } from '../components/time-input.tsx'
import { TranslationInputs } from '../components/translation-inputs.tsx'
import type { BindingProps } from './item-binding.ts'

/** The names of the item's fields whose type is exactly `T`. */
type ItemFieldOfType<T> = {
  [K in keyof Item]-?: [NonNullable<Item[K]>, T] extends [T, Item[K]] ? K : never
}[keyof Item]

interface ItemFieldProps<Name> extends BindingProps {
  field: Name
  label: string
}

interface CodeFieldProps extends ItemFieldProps<ItemFieldOfType<string>> {
  hint?: string
}

/** Edits a string that is the same in every language, such as a CSS class. */
export function CodeField({ binding, field, label, hint }: CodeFieldProps): VNode {
  return (
    <Input
      label={label}
      isCode
      hint={hint}
      value={binding.item[field]}
      error={binding.getError(field)}
      onChange={(value) => binding.set(field, value)}
    />
  )
}

interface ListFieldProps extends ItemFieldProps<ItemFieldOfType<string[]>> {
  hint: string
  suggestions?: string[]
}

export function ListField({ binding, field, label, hint, suggestions }: ListFieldProps): VNode {
  return (
    <ListInput
      label={label}
      hint={hint}
      suggestions={suggestions}
      value={binding.item[field]}
      error={binding.getError(field)}
      onChange={(value) => binding.set(field, value)}
    />
  )
}

/** The key gives each item inputs of its own, so that a half-typed date is not left behind for the next item. */
export function TimeField({ binding, field, label }: ItemFieldProps<'showFrom' | 'showUntil'>): VNode {
  return (
    <TimeInput
      key={binding.position.id}
      label={label}
      value={binding.item[field]}
      error={binding.getError(field)}
      emptyHint="A date alone means the start of that day."
      onChange={(value) => binding.set(field, value)}
    />
  )
}

interface CheckboxFieldProps extends ItemFieldProps<ItemFieldOfType<boolean>> {
  /** The field holds this value while the box is checked, and is removed otherwise. */
  checkedValue?: boolean
}

export function CheckboxField({ binding, field, label, checkedValue = true }: CheckboxFieldProps): VNode {
  return (
    <Checkbox
      label={label}
      checked={binding.item[field] === checkedValue}
      onChange={(checked) => binding.set(field, checked ? checkedValue : undefined, String(checked))}
    />
  )
}

interface TranslatedFieldProps extends ItemFieldProps<'title' | 'url' | 'description' | 'badge'> {
  hint?: string
  /** The default is all the menu's locales. */
  locales?: string[]
}

export function TranslatedField({
  binding,
  field,
  label,
  hint,
  locales = binding.workingCopy.locales.value,
}: TranslatedFieldProps): VNode {
  const { item } = binding
  const isUrl = field === 'url'
  const needsEveryLocale = !isUrl && !item.locales
  const getError = (locale: string): string | undefined => {
    const isUnsafe = isUrl && !isSafeUrl(getPlainText(item.url, locale))
    return isUnsafe ? 'This kind of link is not allowed, and would be removed.' : binding.getError(`${field}/${locale}`)
  }
  return (
    <TranslationInputs
      label={label}
      text={item[field]}
      locales={locales}
      hint={hint}
      isCode={isUrl}
      missingLocales={needsEveryLocale ? findMissingLocales(item[field], locales) : []}
      getError={getError}
      onChange={(value, locale) => binding.set(field, value, locale)}
    />
  )
}
