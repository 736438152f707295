import { useEffect, useState } from 'preact/hooks'
import { FingerpostError, getErrorMessage } from '../../menu/error.ts'
import { findOmittedIncludes, measureMenu } from '../../menu/includes/check.ts'
import { analyzeMenu } from '../../menu/menu-info.ts'
import { type Item, MENU_NAME, type Menu } from '../../menu/model.ts'
import type { MenuSummary, PendingSchedule } from '../../menu/revision.ts'
import type { MenuJson } from '../../render/json.ts'
import { createClient, workerUrl } from '../session.ts'
import type { WorkingCopy } from '../working-copy/working-copy.ts'

interface IncludedMenu {
  /** This is absent if the menu is not live, or could not be fetched. */
  menu?: Menu
  /** A sentence for the user, if the preview does not have all of the menu. */
  note?: string
}

type IncludedMenusByName = Map<string, IncludedMenu>

/** These parameters override the menu's defaults, which could leave items out. */
const WHOLE_MENU_QUERY = 'home=hide&from=&depth=99&expand=all&level=1'

/** Finds the scheduled revision that is live at a time. There is none before the first schedule. */
export const findScheduleAt = (summary: MenuSummary | undefined, time: number): PendingSchedule | undefined =>
  summary?.pending?.findLast(({ at }) => Date.parse(at) <= time)

async function fetchPublicMenu(name: string): Promise<IncludedMenu> {
  const response = await fetch(`${workerUrl}/menus/${name}.json?${WHOLE_MENU_QUERY}`)
  if (response.status === 404) {
    return { note: `“${name}” is not in this preview: you may not read it, and visitors cannot request it by itself.` }
  }
  if (!response.ok) throw new Error(`The server answered ${response.status}.`)
  const { items } = (await response.json()) as MenuJson
  const note = `You may not read “${name}”, so this preview has only the items that it shows to you as a visitor.`
  return { menu: { items: items as Item[] }, note }
}

async function fetchMenu(name: string, scheduledRevision: number | undefined): Promise<IncludedMenu> {
  if (scheduledRevision) return { menu: await createClient().revision(name, scheduledRevision) }
  try {
    const live = await createClient().live(name)
    return live ?? { note: `“${name}” is not live, so its place stays empty.` }
  } catch (error) {
    // A user with no rights to an included menu can still preview what any visitor sees of it.
    if (error instanceof FingerpostError && error.code === 'forbidden') return fetchPublicMenu(name)
    throw error
  }
}

async function fetchIncludedMenus(
  hostName: string,
  names: string[],
  scheduledRevisions: Map<string, number>,
): Promise<IncludedMenusByName> {
  const menus: IncludedMenusByName = new Map()
  // The loop also visits the names that it adds to the set, and so follows nested includes.
  const queue = new Set(names)
  for (const name of queue) {
    if (name === hostName || !MENU_NAME.test(name)) continue
    const included = await fetchMenu(name, scheduledRevisions.get(name)).catch(
      (error): IncludedMenu => ({ note: `“${name}” could not be loaded for this preview. ${getErrorMessage(error)}` }),
    )
    menus.set(name, included)
    if (!included.menu) continue
    for (const nestedName of analyzeMenu(included.menu).includes) queue.add(nestedName)
  }
  return menus
}

/** Fetches the menus that the working copy includes, at any depth, in the revisions that are live at a time. */
export function useIncludedMenus(workingCopy: WorkingCopy, time: number): IncludedMenusByName {
  const [menus, setMenus] = useState<IncludedMenusByName>(new Map())
  const scheduled = workingCopy.menus.value.flatMap((summary) => {
    const schedule = findScheduleAt(summary, time)
    return schedule ? [[summary.name, schedule.revision]] : []
  })
  // The effect depends on a string, because every edit creates new arrays with the same content.
  const request = JSON.stringify([workingCopy.info.value.includes, scheduled])
  useEffect(() => {
    const [names, revisions]: [string[], [string, number][]] = JSON.parse(request)
    let isCancelled = false
    fetchIncludedMenus(workingCopy.name, names, new Map(revisions)).then((fetched) => {
      if (!isCancelled) setMenus((previous) => (previous.size || fetched.size ? fetched : previous))
    })
    return () => {
      isCancelled = true
    }
  }, [workingCopy, request])
  return menus
}

/** Says which included menus the preview lacks, and why. */
export function explainIncludes(menu: Menu, name: string, includedMenus: IncludedMenusByName): string[] {
  if (!includedMenus.size) return []
  const shapes = new Map([[name, measureMenu(menu)]])
  for (const [includedName, included] of includedMenus) {
    if (included.menu) shapes.set(includedName, measureMenu(included.menu))
  }
  const notes = [...includedMenus.values()].flatMap(({ note }) => note ?? [])
  return [...notes, ...findOmittedIncludes(name, shapes).map(({ warning }) => warning.message)]
}
