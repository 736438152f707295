// Earlier releases stored menus that are past these limits. Those must still open, so only new menus are held to them.
import type { Diagnostic } from '../error.ts'
import { MAX_LOCALES } from '../limits.ts'
import { analyzeMenu } from '../menu-info.ts'
import type { Menu } from '../model.ts'

/** An origin or a root is repeated in every link, so a long one would multiply the size of every response. */
const MAX_ROOT_LENGTH = 500

export function checkPublishLimits(menu: Menu): Diagnostic[] {
  const errors: Diagnostic[] = []
  const { locales } = analyzeMenu(menu)
  if (locales.length > MAX_LOCALES) {
    const cause = `The menu has ${locales.length} locales, and the limit is ${MAX_LOCALES}.`
    const message = `${cause} Remove some, or split the menu. The first one too many is "${locales[MAX_LOCALES]}".`
    errors.push({ code: 'too-many-locales', message, pointer: '' })
  }
  const urlsByField = { origin: [menu.origin ?? ''], localeRoots: Object.values(menu.localeRoots ?? {}) }
  for (const [field, urls] of Object.entries(urlsByField)) {
    if (urls.every((url) => url.length <= MAX_ROOT_LENGTH)) continue
    const message = `"${field}" expects URLs of at most ${MAX_ROOT_LENGTH} characters.`
    errors.push({ code: 'invalid-value', message, pointer: `/${field}` })
  }
  return errors
}
