// Code that turns a visitor away. It is known by its words, because nothing is run.
import type { Class, Method } from './syntax.ts'

const HOOKS =
  /^(On(Authorization|Authentication|(Action|Resource|PageHandler)Execut(ing|ion))(Async)?|Initialize|(Begin)?ExecuteCore)$/
const ANSWERS =
  /\.Result\s*=[^=]|Response\s*\.\s*Redirect|RedirectToLoginPage|Server\s*\.\s*Transfer|throw new \w*(Http|Unauthori|Security)|StatusCode\s*=\s*40[13]/
const SIGN_IN = /log_?(in|on)|sign_?in|Unauthori[sz]ed|Forbid|Challenge|AccessDenied/i
const ASKS_WHO = /IsAuthenticated|IsInRole|permission|Session|Cookies|CurrentUser|user\w*\s*[!=]=\s*null/i
// A filter that sends a visitor to their language, or away from an empty cart, lets everyone in.
const PREFERENCE = /(Session|Cookies)\s*(\[|\.\w+\()[^\])]*(lang|culture|locale|theme|cart|basket)/gi
// Filters for these use the hooks for authorization too, in order to run first.
const ABOUT_REQUESTS = /https|ssl|secure|www|canonical|lowercase|slash|ajax|forgery|maintenance|culture|lang/i

const asksWho = (code: string): boolean => ASKS_WHO.test(code.replace(PREFERENCE, ''))

/** A method's body, with those of the methods that it calls in its class and that class's bases. */
function reachedFrom({ body }: Method, line: Class[]): string {
  const called = new Set(body.match(/\w+(?=\s*\()/g))
  const helpers = line.flatMap(({ methods }) => methods.filter(({ name }) => called.has(name) && !HOOKS.test(name)))
  return [body, ...helpers.map((helper) => helper.body)].join('\n')
}

/** What runs before an action, in a filter or a controller. */
export const hooksOf = ({ methods }: Class): Method[] => methods.filter(({ name }) => HOOKS.test(name))

export function turnsAway(hook: Method, line: Class[]): boolean {
  const code = reachedFrom(hook, line)
  const isForAccess = hook.name.startsWith('OnAuth') && !ABOUT_REQUESTS.test(code)
  return ANSWERS.test(code) && (isForAccess || SIGN_IN.test(code) || asksWho(code))
}

export const heedsAllowAnonymous = (hook: Method, line: Class[]): boolean =>
  /AllowAnonymous|base\s*\.\s*OnAuthorization/.test(reachedFrom(hook, line))

/** Whether an action asks who the visitor is, and can send them to sign in. One that signs out does so for everyone. */
export const sendsToSignIn = ({ name, body }: Method): boolean =>
  !/(log|sign)_?(in|on|out|off|up)|regist/i.test(name) &&
  !/SignOut|Abandon/.test(body) &&
  asksWho(body) &&
  (body.match(/\breturn\b[^;]*|Response\s*\.\s*Redirect[^;]*/g) ?? []).some((answer) => SIGN_IN.test(answer))
