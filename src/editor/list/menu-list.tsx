import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { MenuSummary } from '../../menu/revision.ts'
import { Icon } from '../components/icon.tsx'
import { showError } from '../notice.tsx'
import { MenuWarnings } from '../publishing/menu-warnings.tsx'
import { PublishStatusTags } from '../publishing/publish-status-tags.tsx'
import { createClient, session, signOut } from '../session.ts'
import { formatCount, formatTime } from '../text/format.ts'
import { loadStoredEdits } from '../working-copy/stored-edits.ts'
import { DropZone } from './drop-zone.tsx'
import { type DroppedFile, listDroppedFiles } from './dropped-files.ts'
import { type DroppedMenu, findDroppedMenus } from './dropped-menus.ts'
import { NewMenuDialog } from './new-menu-dialog.tsx'

interface ListedMenu extends MenuSummary {
  hasEdits: boolean
}

/** Lists the Worker's menus, and those that so far exist only as edits in this browser. */
async function loadMenus(): Promise<ListedMenu[]> {
  const [summaries, storedEdits] = await Promise.all([createClient().list(), loadStoredEdits()])
  const editedNames = new Set(storedEdits.map(({ name }) => name))
  const names = new Set([...summaries.map(({ name }) => name), ...editedNames])
  return Array.from(names, (name) => ({
    ...summaries.find((summary) => summary.name === name),
    name,
    hasEdits: editedNames.has(name),
  }))
}

function MenuCard({ menu }: { menu: ListedMenu }): VNode {
  const revision = menu.live ?? menu.latest
  return (
    <li>
      <a class="card panel" href={`#/${menu.name}`}>
        <b>{menu.name}</b>
        <PublishStatusTags menu={menu} hasEdits={menu.hasEdits} />
        {revision && (
          <span class="muted">
            {formatCount(revision.items, 'item')} · {formatTime(revision.createdAt)}
            {revision.author && ` · ${revision.author}`}
          </span>
        )}
        <MenuWarnings menu={menu} />
      </a>
    </li>
  )
}

function MenuListHeader(): VNode {
  const { editor, hasToken } = session.value
  return (
    <header class="bar">
      <span class="brand">
        <img src="assets/logo.svg" alt="" /> Fingerpost
      </span>
      <div class="bar-actions">
        <span class="muted">{editor?.name}</span>
        {hasToken && (
          <button type="button" onClick={signOut}>
            Sign out
          </button>
        )}
      </div>
    </header>
  )
}

/** The start page, where the user opens, creates or imports a menu. */
export function MenuList(): VNode {
  const [menus, setMenus] = useState<ListedMenu[]>([])
  // Any list opens the dialog for a new menu. An empty one starts that menu from nothing.
  const [droppedMenus, setDroppedMenus] = useState<DroppedMenu[]>()
  const [isDraggingOver, setDraggingOver] = useState(false)
  useEffect(() => {
    loadMenus().then(setMenus, showError)
  }, [])

  const importFiles = async (files: DroppedFile[]): Promise<void> => {
    const found = await findDroppedMenus(files)
    if (found.length) setDroppedMenus(found)
    else showError('There is no menu file in that.')
  }
  const handleDrag = (event: DragEvent): void => {
    event.preventDefault()
    setDraggingOver(event.type === 'dragover')
  }
  const handleDrop = (event: DragEvent): void => {
    handleDrag(event)
    if (event.dataTransfer) listDroppedFiles(event.dataTransfer).then(importFiles).catch(showError)
  }

  return (
    <>
      <MenuListHeader />
      <main class="menus" onDragOver={handleDrag} onDragLeave={handleDrag} onDrop={handleDrop}>
        <div class="form-head">
          <h1>Menus</h1>
          <button type="button" class="primary" onClick={() => setDroppedMenus([])}>
            <Icon name="plus" /> New menu
          </button>
        </div>
        <ul class="cards">
          {menus.map((menu) => (
            <MenuCard key={menu.name} menu={menu} />
          ))}
        </ul>
        <DropZone isDraggingOver={isDraggingOver} onChoose={(files) => importFiles(files).catch(showError)} />
        {droppedMenus && (
          <NewMenuDialog droppedMenus={droppedMenus} menus={menus} onClose={() => setDroppedMenus(undefined)} />
        )}
      </main>
    </>
  )
}
