import { useEffect, useState } from 'preact/hooks'
import { FingerpostError } from '../../menu/error.ts'
import { analyzeMenu } from '../../menu/menu-info.ts'
import type { Item, Menu } from '../../menu/model.ts'
import type { MenuJson } from '../../render/json.ts'
import { createClient, workerUrl } from '../session.ts'

/** Someone with no rights to a part still sees what any visitor does. */
async function publicPart(name: string): Promise<Menu | undefined> {
  const response = await fetch(`${workerUrl}/menus/${name}.json?home=hide&from=&depth=99&expand=all&level=1`)
  return response.ok ? { items: ((await response.json()) as MenuJson).items as Item[] } : undefined
}

async function fetchParts(names: string[]): Promise<Map<string, Menu | undefined>> {
  const parts = new Map<string, Menu | undefined>(names.map((name) => [name, undefined]))
  for (const name of parts.keys()) {
    const isForbidden = (error: unknown): boolean => error instanceof FingerpostError && error.code === 'forbidden'
    const part = await createClient()
      .live(name)
      .then(
        (live) => live?.menu,
        (error) => (isForbidden(error) ? publicPart(name) : undefined),
      )
    parts.set(name, part)
    for (const inner of part ? analyzeMenu(part).includes : []) if (!parts.has(inner)) parts.set(inner, undefined)
  }
  return parts
}

/** The live menus that these names include, directly or not. */
export function useParts(includes: string[]): Map<string, Menu | undefined> {
  const [parts, setParts] = useState(new Map<string, Menu | undefined>())
  const names = includes.join()
  useEffect(() => {
    let isWanted = true
    if (names)
      fetchParts(names.split(',')).then(
        (found) => isWanted && setParts(found),
        () => undefined,
      )
    return () => {
      isWanted = false
    }
  }, [names])
  return parts
}
