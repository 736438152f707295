// Fields that turn an item on or off, or keep it out of menus.
import { HOLDERS } from './names.ts'

/**
 * `status` has words of its own. `may-be-on` counts only where it holds a yes or a no, since `active`
 * and `display` can also hold a pattern or a style. `off-since` is a time, so any value is a yes.
 */
export type SwitchKind = 'on' | 'may-be-on' | 'off' | 'off-since' | 'status' | 'shown' | 'hidden'

const IN_MENU = '((in|on|at|from)(the)?(main|top|side)?(menu|nav|navigation|navbar|sidebar))'

const named = (pattern: string): RegExp =>
  new RegExp(`^(${HOLDERS}|row|record|[fb])*(is|es)?(${pattern})(flag|mark|yn|ind|menu|item)?\\d*$`)

const KINDS: [SwitchKind, RegExp][] = [
  [
    'on',
    named(
      'enabled?|isactived?|activated|publish(ed)?|approved|isvalid|islive|isonline|inuse|akti[fv]|activo|ativo|actif|habilitado',
    ),
  ],
  ['may-be-on', named('active|live|online|valid|display')],
  [
    'off',
    named(
      'disabled?|del|deleted?|softdeleted|removed|inactive|deactivated|archived|draft|unpublished|trashed|obsolete',
    ),
  ],
  ['off-since', named('(deleted?|disabled|removed|archived)(at|on|date|time|utc)|deletiontime|datedeleted')],
  ['status', named('status|estado')],
  [
    'shown',
    named(
      `(visible|shown?|displayed)${IN_MENU}?|mostrar|vis[ií]vel|sichtbar|tampil|isdisplay|(display|include)?${IN_MENU}`,
    ),
  ],
  ['hidden', named(`(hide|hidden|invisible)(${IN_MENU}|menu)?|exclude${IN_MENU}`)],
]

export const switchKindOf = (key: string): SwitchKind | undefined =>
  key.length > 48 ? undefined : KINDS.find(([, pattern]) => pattern.test(key))?.[0]

export const OFF_STATUS =
  /^(disabled?|inactive|[id]|draft|deleted|hidden|archived|unpublish(ed)?|trash(ed)?|private|pending|off-?line|suspended|blocked|inac?tivo)$/i
export const ON_STATUS = /^(enabled?|active|a|publish(ed)?|live|online|normal|ok|visible|approved|ac?tivo)$/i
