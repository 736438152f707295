import { findIntendedAccessName } from './misspellings.ts'
import { HOLDERS } from './names.ts'

/** `permissions` name something else that roles can stand for. `unknown` is about access, but not plainly so. */
export type AccessKind = 'roles' | 'except-roles' | 'permissions' | 'signed-in' | 'anonymous' | 'unknown'

const ALLOWING =
  'allow(ed)?|require[ds]?|needs?|needed|authori[sz]ed?|permitted|granted|visible|shown?|available|accessible|(restrict|limit)(ed)?to'
const DENYING =
  'deny|denied|except|excluded?|hide|hidden|not|forbid(den)?|disallow(ed)?|block(ed)?|ban(ned)?|without|unless'
const NEUTRAL =
  'user|member|security|access|auth|authorization|acl|visibility|view|read|app|only|for|from|to|in|by|has|any'
const FILLER = `(${HOLDERS}|${ALLOWING}|${NEUTRAL}|names?|list|codes?|keys?|\\d)*`
const ROLES = '(roles?|authority|authorities)'
const SIGN_IN = '(auth|authentication|login|logon|signin)'
const SIGNED_IN = '(auth|authenticated|loggedin|signedin)'

const whole = (...patterns: string[]): RegExp => new RegExp(`^(${HOLDERS})*(${patterns.join('|')})\\d*$`)

const PLAIN: [AccessKind, RegExp][] = [
  ['roles', whole(FILLER + ROLES + FILLER)],
  ['except-roles', whole(`${FILLER}(${DENYING})${FILLER + ROLES + FILLER}`, `${FILLER + ROLES + FILLER}(${DENYING})`)],
  [
    'permissions',
    whole('(required)?(permissions?|perms)(names?|codes?|keys?)?', 'rights?|privilege|authorizationpolicy|roleids?'),
  ],
  [
    'signed-in',
    whole(`(is)?(require|need)s?${SIGN_IN}`, `(is)?${SIGN_IN}required`, `${SIGNED_IN}only`, 'hidefromanonymous'),
  ],
  ['anonymous', whole('hidefromauthenticated', '(anonymous|guests?)only')],
]

/** Words that hold one of the access words below, and mean something else. */
const LOOK_ALIKES = new RegExp(
  [
    'accesskey|accessib(ility|le(name|label|description))|accessor|lastaccess|access(count|date|time)',
    'author(?!i[sztz])|(copy|b|align|pull|float|icon|margin|padding)right|right(icon|align|side|toleft|text)',
    'securitytrimming|(privacy|referrer|cache)policy|publica|disclaim|petrole|parole',
    '(menu|nav|item|node|tree|depth|heading|indent|zoom|log|top|first|sub|nest(ing|ed)?)level',
    '(menu|nav|item|tab|link|is)group|group(title|label|text|caption|icon|head|order|sort|class|ing)',
    // Who made a row says nothing of who may see it.
    '^.*(creat|updat|modif|insert)\\w*$',
  ].join('|'),
  'g',
)

const ABOUT_ACCESS = new RegExp(
  [
    'role|right|permi[st]|perms?$|privil|access|auth|secur|group|level|anonym|guest|public|private|protect|restrict',
    'admin|staff|superuser|member|claim|polic(y|ies)|capabilit|entitle|clearance|audience|grant|guard|canactivate',
    'middleware|log(ged)?(in|on|out)(?!url|page|path)|sign(ed)?(in|out)(?!url|page|path)|deny|denied|acls?$|^acl',
    'visibility|(visible|shown?|hide|hidden|only|allow(ed)?)(to|for|if|when|unless)(?!o)|can(view|see|read)|user(s|ids?|type|names?)',
    `^(${HOLDERS})*(can|allow(ed)?|scopes?|abilit(y|ies)|requires?|internal|user)$`,
    // The same in the languages that real tables most often use.
    '^rol(le|len|id)?$|idrol|rolid$|rechte|berechtig|droits?|perfi[ls]|acces[os]|grupp?[eo]|ni[vb]e(l|au)|yetki|uprawn|quyen',
    '权限|權限|権限|角色|ロール|권한|역할|рол[ьи]|прав[ао]|доступ',
  ].join('|'),
)

// Past this length no name is a plain one, and the patterns for those would be slow.
const LONGEST_PLAIN = 48

/** What a field's key says about access; nothing for most. */
export function accessKindOf(key: string): AccessKind | undefined {
  const plain = key.length <= LONGEST_PLAIN ? PLAIN.find(([, pattern]) => pattern.test(key)) : undefined
  if (plain) return plain[0]
  const isAboutAccess = ABOUT_ACCESS.test(key.slice(0, 200).replace(LOOK_ALIKES, ' '))
  return isAboutAccess || findIntendedAccessName(key) ? 'unknown' : undefined
}

const OPEN_IF_TRUE = whole('allow(anonymous|guests?)|(anonymous|guest)(allowed|access)|(is)?public|visibility')
const OPEN_IF_FALSE = whole(
  '(is|for|only|requires?)?(admins?|private|protected|restricted|secured?|staff|internal|members?|superuser|auth)(only)?',
)

/** For a yes-or-no field of unknown meaning, the answer that cannot be a restriction. */
export const openAnswerOf = (key: string): boolean | undefined =>
  OPEN_IF_TRUE.test(key) ? true : OPEN_IF_FALSE.test(key) ? false : undefined

/** The values of ARIA's `role` that navigation markup uses. */
export const ARIA_ROLE =
  /^(menu(bar|item(checkbox|radio)?)?|navigation|button|link|none|presentation|separator|tab(list)?|tree(item)?|list(item)?|group|toolbar|heading|option)$/

export const isRoleIdKey = (key: string): boolean => /(rol|role|perfil)ids?$|^id(rol|role|perfil)$/.test(key)
