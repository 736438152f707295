import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { QueryPair } from '../../menu/links/url.ts'
import { buildIncludeSnippets } from '../../render/snippets.ts'
import { Dialog } from '../components/dialog.tsx'
import { showError } from '../notice.tsx'
import { workerUrl } from '../session.ts'

interface SnippetDialogProps {
  menuName: string
  parameters: QueryPair[]
  onClose(): void
}

/** Shows the code for each way to put the menu on a page. */
export function SnippetDialog({ menuName, parameters, onClose }: SnippetDialogProps): VNode {
  const [copiedTitle, setCopiedTitle] = useState('')
  const snippets = buildIncludeSnippets(workerUrl, menuName, parameters)
  const copy = (title: string, code: string): void => {
    navigator.clipboard.writeText(code).then(() => setCopiedTitle(title), showError)
  }
  return (
    <Dialog title="Put this menu on a page" closeLabel="Close" onClose={onClose}>
      {Object.entries(snippets).map(([title, code]) => (
        <div key={title} class="snippet">
          <h3>{title}</h3>
          <button type="button" class="small" onClick={() => copy(title, code)}>
            {copiedTitle === title ? 'Copied' : 'Copy'}
          </button>
          <pre>{code}</pre>
        </div>
      ))}
      <p class="muted">
        docs/includes.md has the few lines that nginx and Varnish need, and ways for ASP.NET, PHP and Node.
      </p>
    </Dialog>
  )
}
