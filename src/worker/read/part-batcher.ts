import type { RenderOptions } from '../../engine/render-options.ts'
import { ERROR_COMMENT_PREFIX } from '../../menu/error.ts'
import { logFailure } from '../../store/log.ts'
import { toErrorComment } from '../problems.ts'
import type { Audience, NavigationService, Part } from './rpc.ts'

export type PartService = Pick<NavigationService, 'html' | 'audience'> & Partial<Pick<NavigationService, 'parts'>>

/** Gathers one page's parts, and asks for all that are waiting in one call. */
export class PartBatcher {
  private readonly service: PartService
  private readonly options: RenderOptions
  private readonly waiting = new Map<string, Part>()
  private readonly fragments = new Map<string, string>()

  constructor(service: PartService, options: RenderOptions) {
    this.service = service
    this.options = options
  }

  add(part: Part): void {
    const key = JSON.stringify(part)
    if (!this.fragments.has(key)) this.waiting.set(key, part)
  }

  /** Fetches the waiting parts. The result is undefined if the service fails. */
  async send(): Promise<Audience | undefined> {
    const parts = Object.fromEntries(this.waiting)
    try {
      const { fragments, ...audience } =
        (await this.service.parts?.(parts, this.options).catch(() => undefined)) ?? (await this.fetchOneByOne(parts))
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

  /** The result is undefined if the part could not be rendered. */
  async getFragment(part: Part): Promise<string | undefined> {
    const key = JSON.stringify(part)
    this.add(part)
    if (this.waiting.has(key)) await this.send()
    const fragment = this.fragments.get(key)
    if (!fragment?.startsWith(ERROR_COMMENT_PREFIX)) return fragment
    logFailure('menu-fill-failed', fragment, { menu: part.menu })
    return undefined
  }

  /** A Worker of an earlier release has no `parts` method, so its fragments take one call each. */
  private async fetchOneByOne(parts: Record<string, Part>): ReturnType<NavigationService['parts']> {
    const audience = await this.service.audience((this.options.headers ?? {}) as Record<string, string>)
    const rendered = Object.entries(parts).map(async ([key, { menu, ...own }]) => [
      key,
      await this.service.html(menu, { ...this.options, ...own }).catch(toErrorComment),
    ])
    return { ...audience, fragments: Object.fromEntries(await Promise.all(rendered)) }
  }
}
