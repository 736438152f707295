import {
  type ErrorCode,
  FingerpostError,
  getErrorMessage,
  type ReportedDiagnostic,
  UNAUTHORIZED_REASONS,
} from '../menu/error.ts'
import { isRecord } from '../menu/record.ts'

/** A parameter is left out of the URL if its value is falsy. */
export type AdminQuery = Record<string, string | number | boolean | undefined>

export interface AdminRequestInit {
  query?: AdminQuery
  body?: string | FormData
  headers?: Record<string, string>
}

/** Checks just enough of a body to tell Fingerpost's response from that of a sign-in page or another service. */
export type BodyCheck = (body: Record<string, unknown>) => boolean

export function hasList(field: string): BodyCheck {
  return (body) => {
    const list = body[field]
    return Array.isArray(list) && list.every(isRecord)
  }
}

export function hasField(field: string, type: 'string' | 'number'): BodyCheck {
  return (body) => typeof body[field] === type
}

function formatQuery(query: AdminQuery): string {
  const parameters = new URLSearchParams()
  for (const [name, value] of Object.entries(query)) {
    if (value) parameters.append(name, String(value))
  }
  return parameters.toString()
}

function parseDiagnostics(list: unknown): ReportedDiagnostic[] {
  if (!Array.isArray(list)) return []
  return list.filter((diagnostic) => typeof diagnostic?.message === 'string' && typeof diagnostic.code === 'string')
}

/** Sends requests to the admin API, and turns every failure into a `FingerpostError`. */
export class AdminHttp {
  private readonly url: string
  private readonly token: string
  private readonly headers: Record<string, string>

  constructor(url: string, token: string, headers: Record<string, string>) {
    this.url = url
    this.token = token
    this.headers = headers
  }

  async send(method: string, path: string, init: AdminRequestInit = {}): Promise<Response> {
    const url = `${this.url}/admin${path}?${formatQuery(init.query ?? {})}`
    const headers = { ...this.headers, ...init.headers }
    if (this.token) headers.authorization = `Bearer ${this.token}`

    const response = await fetch(url, { method, body: init.body, headers, redirect: 'error' }).catch((error: Error) => {
      const cause = getErrorMessage(error.cause ?? error)
      throw new FingerpostError('unavailable', `${this.url} cannot be reached: ${cause}`)
    })
    if (!response.ok) throw await this.readError(response)
    return response
  }

  async fetchJson<Body>(method: string, path: string, check: BodyCheck, init?: AdminRequestInit): Promise<Body> {
    const response = await this.send(method, path, init)
    return this.readJson(response, check)
  }

  async readJson<Body>(response: Response, check: BodyCheck): Promise<Body> {
    const body: unknown = await response.json().catch(() => undefined)
    if (isRecord(body) && check(body)) return body as Body
    throw new FingerpostError('unavailable', `${this.url} did not answer as Fingerpost does.`)
  }

  /** No field can be relied on, because the error may come from a proxy and not from the Worker. */
  private async readError(response: Response): Promise<FingerpostError> {
    const body: unknown = await response.json().catch(() => undefined)
    const problem = isRecord(body) ? body : {}
    return new FingerpostError(
      typeof problem.code === 'string' ? (problem.code as ErrorCode) : 'unavailable',
      typeof problem.detail === 'string' ? problem.detail : `${this.url} answered ${response.status}.`,
      parseDiagnostics(problem.errors),
      parseDiagnostics(problem.warnings),
      UNAUTHORIZED_REASONS.find((reason) => reason === problem.reason),
    )
  }
}
