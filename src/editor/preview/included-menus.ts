import { useEffect, useState } from 'preact/hooks'
import { FingerpostError } from '../../menu/error.ts'
import { analyzeMenu } from '../../menu/menu-info.ts'
import type { Item, Menu } from '../../menu/model.ts'
import type { MenuJson } from '../../render/json.ts'
import { createClient, workerUrl } from '../session.ts'

/** The included menus by name. A menu that is not live, or could not be fetched, is undefined. */
type IncludedMenusByName = Map<string, Menu | undefined>

/** These parameters override the menu's defaults, which could leave items out. */
const WHOLE_MENU_QUERY = 'home=hide&from=&depth=99&expand=all&level=1'

async function fetchPublicMenu(name: string): Promise<Menu | undefined> {
  const response = await fetch(`${workerUrl}/menus/${name}.json?${WHOLE_MENU_QUERY}`)
  if (!response.ok) return undefined
  const { items } = (await response.json()) as MenuJson
  return { items: items as Item[] }
}

async function fetchLiveMenu(name: string): Promise<Menu | undefined> {
  try {
    const live = await createClient().live(name)
    return live?.menu
  } catch (error) {
    // A user with no rights to an included menu can still preview what any visitor sees of it.
    const isForbidden = error instanceof FingerpostError && error.code === 'forbidden'
    return isForbidden ? fetchPublicMenu(name) : undefined
  }
}

async function fetchIncludedMenus(names: string[]): Promise<IncludedMenusByName> {
  const menus: IncludedMenusByName = new Map()
  // The loop also visits the names that it adds to the set, and so follows nested includes.
  const queue = new Set(names)
  for (const name of queue) {
    const menu = await fetchLiveMenu(name)
    menus.set(name, menu)
    if (!menu) continue
    for (const nestedName of analyzeMenu(menu).includes) queue.add(nestedName)
  }
  return menus
}

/** Fetches the live menus with these names, and every menu that they include in turn. */
export function useIncludedMenus(names: string[]): IncludedMenusByName {
  const [menus, setMenus] = useState<IncludedMenusByName>(new Map())
  // The effect depends on a string, because every edit creates a new array with the same names.
  const joinedNames = names.join()
  useEffect(() => {
    if (!joinedNames) return undefined
    let isCancelled = false
    fetchIncludedMenus(joinedNames.split(','))
      .then((fetched) => {
        if (!isCancelled) setMenus(fetched)
      })
      .catch(() => undefined)
    return () => {
      isCancelled = true
    }
  }, [joinedNames])
  return menus
}
