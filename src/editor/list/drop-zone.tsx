import type { VNode } from 'preact'
import { Icon } from '../components/icon.tsx'
import { type DroppedFile, listChosenFiles } from './dropped-files.ts'

interface DropZoneProps {
  isDraggingOver: boolean
  onChoose(files: DroppedFile[]): void
}

/** Invites the user to drop or choose files. The page around it handles the drop, so that a near miss works too. */
export function DropZone({ isDraggingOver, onChoose }: DropZoneProps): VNode {
  const handleChange = (event: Event): void => {
    const input = event.currentTarget as HTMLInputElement
    onChoose(listChosenFiles(input.files))
    // Clearing the input lets the user choose the same files again.
    input.value = ''
  }
  return (
    <div class={`drop ${isDraggingOver ? 'is-over' : ''}`}>
      <Icon name="file-arrow-up" />
      <h2>Bring the menu that you have</h2>
      <p class="muted">
        Drop an application’s folder here, or a Web.sitemap, menu XML, CSV or JSON with its side files.
      </p>
      <div class="checks">
        <label class="button">
          Choose files
          <input type="file" multiple onChange={handleChange} />
        </label>
        <label class="button">
          Choose a folder
          <input type="file" {...{ webkitdirectory: true }} onChange={handleChange} />
        </label>
      </div>
    </div>
  )
}
