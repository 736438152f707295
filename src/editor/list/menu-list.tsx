import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { MenuSummary } from '../../menu/revision.ts'
import { formatCount, formatTime, Icon } from '../components/widgets.tsx'
import { PublishStatusTags } from '../publishing/publish-status-tags.tsx'
import { createClient, session, showError, signIn } from '../session.ts'
import { loadStoredEdits } from '../working-copy/stored-edits.ts'
import { chosenMenus, type DroppedMenu, droppedMenus } from './dropped-files.ts'
import { NewMenuDialog } from './new-menu-dialog.tsx'

type Listed = MenuSummary & { hasEdits: boolean }

async function listMenus(): Promise<Listed[]> {
  const [menus, unsaved] = await Promise.all([createClient().list(), loadStoredEdits()])
  const edited = new Set(unsaved.map(({ name }) => name))
  const names = new Set([...menus.map(({ name }) => name), ...edited])
  return Array.from(names, (name) => ({
    ...menus.find((menu) => menu.name === name),
    name,
    hasEdits: edited.has(name),
  }))
}

function Card({ menu }: { menu: Listed }): VNode {
  const shown = menu.live ?? menu.latest
  return (
    <li>
      <a class="card panel" href={`#/${menu.name}`}>
        <b>{menu.name}</b>
        <PublishStatusTags menu={menu} hasEdits={menu.hasEdits} />
        {shown && (
          <span class="muted">
            {formatCount(shown.items, 'item')} · {formatTime(shown.createdAt)}
            {shown.author && ` · ${shown.author}`}
          </span>
        )}
      </a>
    </li>
  )
}

export function MenuList(): VNode {
  const [menus, setMenus] = useState<Listed[]>([])
  const [dropped, setDropped] = useState<DroppedMenu[]>()
  const [isOver, setOver] = useState(false)
  useEffect(() => void listMenus().then(setMenus, showError), [])
  const take = (chosen: DroppedMenu[]): void =>
    chosen.length ? setDropped(chosen) : showError('There is no menu file in that.')
  const drag = (event: DragEvent): void => {
    event.preventDefault()
    setOver(event.type === 'dragover')
    if (event.type === 'drop' && event.dataTransfer) droppedMenus(event.dataTransfer).then(take, showError)
  }
  const choose = (event: Event): void => {
    const input = event.currentTarget as HTMLInputElement
    chosenMenus(input.files).then(take, showError)
    input.value = ''
  }
  return (
    <>
      <header class="bar">
        <span class="brand">
          <img src="assets/logo.svg" alt="" /> Fingerpost
        </span>
        <div class="bar-actions">
          <span class="muted">{session.value.editor?.name}</span>
          {session.value.hasToken && (
            <button type="button" onClick={() => signIn('')}>
              Sign out
            </button>
          )}
        </div>
      </header>
      <main class="menus" onDragOver={drag} onDragLeave={drag} onDrop={drag}>
        <div class="form-head">
          <h1>Menus</h1>
          <button type="button" class="primary" onClick={() => setDropped([])}>
            <Icon name="plus" /> New menu
          </button>
        </div>
        <ul class="cards">
          {menus.map((menu) => (
            <Card key={menu.name} menu={menu} />
          ))}
        </ul>
        <div class={`drop ${isOver ? 'is-over' : ''}`}>
          <Icon name="file-arrow-up" />
          <h2>Bring the menu that you have</h2>
          <p class="muted">
            Drop an application’s folder here, or a Web.sitemap, menu XML, CSV or JSON with its side files.
          </p>
          <div class="checks">
            <label class="button">
              Choose files
              <input type="file" multiple onChange={choose} />
            </label>
            <label class="button">
              Choose a folder
              <input type="file" {...{ webkitdirectory: true }} onChange={choose} />
            </label>
          </div>
        </div>
        {dropped && <NewMenuDialog droppedMenus={dropped} menus={menus} onClose={() => setDropped(undefined)} />}
      </main>
    </>
  )
}
