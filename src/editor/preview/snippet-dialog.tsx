import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { QueryPair } from '../../menu/links/url.ts'
import { buildIncludeSnippets } from '../../render/snippets.ts'
import { Dialog } from '../components/widgets.tsx'
import { showError, workerUrl } from '../session.ts'

export function SnippetDialog({
  name,
  parameters,
  onClose,
}: {
  name: string
  parameters: QueryPair[]
  onClose(): void
}): VNode {
  const [copied, setCopied] = useState('')
  return (
    <Dialog title="Put this menu on a page" closeLabel="Close" onClose={onClose}>
      {Object.entries(buildIncludeSnippets(workerUrl, name, parameters)).map(([way, snippet]) => (
        <div key={way} class="snippet">
          <h3>{way}</h3>
          <button
            type="button"
            class="small"
            onClick={() => navigator.clipboard.writeText(snippet).then(() => setCopied(way), showError)}
          >
            {copied === way ? 'Copied' : 'Copy'}
          </button>
          <pre>{snippet}</pre>
        </div>
      ))}
      <p class="muted">
        docs/includes.md has the few lines that nginx and Varnish need, and ways for ASP.NET, PHP and Node.
      </p>
    </Dialog>
  )
}
