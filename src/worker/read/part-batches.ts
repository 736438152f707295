import type { RenderOptions } from '../../engine/render-options.ts'
import { logFailure } from '../../store/log.ts'
import { failureComment } from '../problems.ts'
import type { Audience, NavigationService, Part } from './rpc.ts'

export type Service = Pick<NavigationService, 'html' | 'audience'> & Partial<Pick<NavigationService, 'parts'>>

/** Gathers one page's parts, and asks for all that are waiting in one call. */
export class PartBatches {
  private readonly service: Service
  private readonly question: RenderOptions
  private readonly waiting = new Map<string, Part>()
  private readonly fragments = new Map<string, string>()

  constructor(service: Service, question: RenderOptions) {
    this.service = service
    this.question = question
  }

  add(part: Part): void {
    const key = JSON.stringify(part)
    if (!this.fragments.has(key)) this.waiting.set(key, part)
  }

  /** Nothing where the service has failed. */
  async send(): Promise<Audience | undefined> {
    const parts = Object.fromEntries(this.waiting)
    try {
      const { fragments, ...audience } =
        (await this.service.parts?.(parts, this.question).catch(() => undefined)) ?? (await this.oneByOne(parts))
      for (const [key, fragment] of Object.entries(fragments)) {
        this.fragments.set(key, fragment)
        this.waiting.delete(key)
      }
      return audience
    } catch (error) {
      logFailure('menu-service-failed', error)
      return undefined
    }
  }

  /** Nothing where the part has failed. */
  async fragmentOf(part: Part): Promise<string | undefined> {
    const key = JSON.stringify(part)
    this.add(part)
    if (this.waiting.has(key)) await this.send()
    const fragment = this.fragments.get(key)
    if (!fragment?.startsWith('<!-- fingerpost ')) return fragment
    logFailure('menu-fill-failed', fragment, { menu: part.menu })
    return undefined
  }

  /** For a service that has no `parts`, as a Worker of an earlier release has not. */
  private async oneByOne(parts: Record<string, Part>): ReturnType<NavigationService['parts']> {
    const audience = await this.service.audience((this.question.headers ?? {}) as Record<string, string>)
    const drawn = Object.entries(parts).map(async ([key, { menu, ...own }]) => [
      key,
      await this.service.html(menu, { ...this.question, ...own }).catch(failureComment),
    ])
    return { ...audience, fragments: Object.fromEntries(await Promise.all(drawn)) }
  }
}
