import type { VNode } from 'preact'
import { useEffect, useMemo, useState } from 'preact/hooks'
import { PreparedMenu } from '../../engine/prepared-menu.ts'
import { LIMITS, type Menu, THEMES, type Theme, VIEWS, type View } from '../../menu/model.ts'
import type { QueryPair } from '../../menu/url.ts'
import { ANONYMOUS, signedInWith } from '../../menu/visitor.ts'
import { includeSnippets } from '../../render/snippets.ts'
import { localeName } from '../../render/views/languages.ts'
import { type Draft, LARGE_MENU } from '../draft/draft.ts'
import { showFailure, workerUrl } from '../session.ts'
import { Input, ListInput, Select } from '../widgets/controls.tsx'
import { Dialog, Icon } from '../widgets/widgets.tsx'
import { whyActive, whyHidden } from './explain.ts'
import { PreviewFrame } from './preview-frame.tsx'

/** A large menu is drawn again only once typing pauses. */
function useSettledMenu(menu: Menu, isLarge: boolean): Menu {
  const [settled, setSettled] = useState(menu)
  useEffect(() => {
    const timer = setTimeout(() => setSettled(menu), isLarge ? 400 : 0)
    return () => clearTimeout(timer)
  }, [menu, isLarge])
  return isLarge ? settled : menu
}

function SnippetDialog({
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
    <Dialog title="Include this menu" dismiss="Close" onClose={onClose}>
      {Object.entries(includeSnippets(workerUrl, name, parameters)).map(([way, snippet]) => (
        <div key={way} class="snippet">
          <h3>{way}</h3>
          <button
            type="button"
            class="small"
            onClick={() => navigator.clipboard.writeText(snippet).then(() => setCopied(way), showFailure)}
          >
            {copied === way ? 'Copied' : 'Copy'}
          </button>
          <pre>{snippet}</pre>
        </div>
      ))}
      <p class="muted">nginx and Varnish also need their few lines of configuration, from docs/includes.md.</p>
    </Dialog>
  )
}

export function Preview({ draft }: { draft: Draft }): VNode {
  const [path, setPath] = useState('/')
  const [locale, setLocale] = useState('')
  const [isSignedIn, setSignedIn] = useState(false)
  const [roles, setRoles] = useState<string[]>([])
  const [view, setView] = useState<View>()
  const [theme, setTheme] = useState<Theme>()
  const [showsSnippets, setShowsSnippets] = useState(false)
  const isLarge = draft.positions.value.size > LARGE_MENU
  const menu = useSettledMenu(draft.menu.value, isLarge)

  const prepared = useMemo(() => new PreparedMenu(menu, draft.name), [menu, draft])
  const { marks, options, html } = useMemo(() => {
    const question = { path: path.slice(0, LIMITS.pageUrl), locale, roles: isSignedIn ? roles : undefined, view, theme }
    const decision = prepared.decide({ ...question, expand: isLarge ? 'trail' : undefined })
    return { marks: decision.marks, options: decision.options, html: decision.text('html') }
  }, [prepared, path, locale, isSignedIn, roles, view, theme, isLarge])
  const selected = menu === draft.menu.value ? draft.selected.value : undefined
  const hidden = selected && whyHidden(selected, marks, isSignedIn ? signedInWith(roles) : ANONYMOUS)
  const chooseRoles = (chosen: string[]): void => {
    setRoles(chosen)
    if (chosen.length) setSignedIn(true)
  }
  const parameters = Object.entries({ view, theme, locale }).filter((pair): pair is QueryPair => Boolean(pair[1]))

  return (
    <section class="preview panel" aria-label="Preview">
      <div class="pickers">
        <Input label="Preview page" isCode value={path} onChange={setPath} />
        <Select
          label="Locale"
          value={locale}
          options={[['', 'Automatic'], ...draft.facts.value.locales.map((tag) => [tag, localeName(tag)] as const)]}
          onChange={setLocale}
        />
        <Select
          label="Visitor"
          value={isSignedIn ? 'in' : 'out'}
          options={[
            ['out', 'Anonymous'],
            ['in', 'Signed in'],
          ]}
          onChange={(value) => setSignedIn(value === 'in')}
        />
        <ListInput label="With roles" list="roles" value={isSignedIn ? roles : []} onChange={chooseRoles} />
        <Select label="View" value={options.view} options={VIEWS} onChange={setView} />
        <Select label="Theme" value={options.theme} options={THEMES} onChange={setTheme} />
        <button type="button" onClick={() => setShowsSnippets(true)}>
          <Icon name="code" /> Include
        </button>
      </div>
      <PreviewFrame html={html} theme={options.theme} view={options.view} onNavigate={setPath} />
      <div class="reasons">
        <p>
          <Icon name="location-dot" /> {whyActive(marks)}
        </p>
        {hidden && (
          <p>
            <Icon name="eye-slash" /> {hidden}
          </p>
        )}
        {isLarge && (
          <p class="muted">
            A menu this large is previewed with only the trail open, and the first 200 items of a list.
          </p>
        )}
      </div>
      {showsSnippets && (
        <SnippetDialog name={draft.name} parameters={parameters} onClose={() => setShowsSnippets(false)} />
      )}
    </section>
  )
}
