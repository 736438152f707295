import type { VNode } from 'preact'
import { useEffect, useMemo, useState } from 'preact/hooks'
import { PreparedMenu } from '../../engine/prepared-menu.ts'
import { fillPath, getParameterNames, parsePattern } from '../../match/pattern.ts'
import { ANONYMOUS, createSignedInVisitor } from '../../menu/access/visitor.ts'
import { composeMenu } from '../../menu/includes/compose.ts'
import { MAX_URL_LENGTH } from '../../menu/limits.ts'
import { isPageUrl, type QueryPair } from '../../menu/links/url.ts'
import { getPlainText, type Item, type Menu, type Theme, type View } from '../../menu/model.ts'
import { findPlaceholders } from '../../menu/placeholders.ts'
import { Input, ListInput, Select } from '../components/inputs.tsx'
import { Icon, IconButton } from '../components/widgets.tsx'
import { getLanguageName, THEME_OPTIONS, VIEW_OPTIONS } from '../text/labels.ts'
import { LARGE_MENU_ITEMS, type WorkingCopy } from '../working-copy/working-copy.ts'
import { whyActive, whyHidden } from './explain.ts'
import { useParts } from './included-menus.ts'
import { PreviewFrame } from './preview-frame.tsx'
import { SnippetDialog } from './snippet-dialog.tsx'

/** A large menu is drawn again only once typing pauses. */
function useSettledMenu(menu: Menu, isLarge: boolean): Menu {
  const [settled, setSettled] = useState(menu)
  useEffect(() => {
    const timer = setTimeout(() => setSettled(menu), isLarge ? 400 : 0)
    return () => clearTimeout(timer)
  }, [menu, isLarge])
  return isLarge ? settled : menu
}

/** A page that an item stands for, with `1` for each value of a pattern. */
function pageOf(item: Item | undefined, locale: string): string | undefined {
  const url = getPlainText(item?.url, locale)
  const pattern = parsePattern(url)
  if (!pattern) return isPageUrl(url) ? url : undefined
  return (
    pattern.origin + fillPath(pattern, new Map(getParameterNames(pattern).map((name) => [name, '1']))) + pattern.query
  )
}

export function Preview({ workingCopy }: { workingCopy: WorkingCopy }): VNode {
  /** A page that was typed or clicked holds until another item is selected. */
  const [chosen, setChosen] = useState<{ path: string; selectedId: string | undefined }>()
  const [locale, setLocale] = useState('')
  const [isSignedIn, setSignedIn] = useState(false)
  const [roles, setRoles] = useState<string[]>([])
  const [view, setView] = useState<View>()
  const [theme, setTheme] = useState<Theme>()
  const [isPhone, setPhone] = useState(innerWidth < 700)
  const [isFolded, setFolded] = useState(false)
  const [showsSnippets, setShowsSnippets] = useState(false)
  const isLarge = workingCopy.positions.value.size > LARGE_MENU_ITEMS
  const menu = useSettledMenu(workingCopy.menu.value, isLarge)
  const parts = useParts(workingCopy.info.value.includes)
  const selectedId = workingCopy.selectedId.value
  const selected = workingCopy.selected.value
  const isFollowing = !chosen || chosen.selectedId !== selectedId
  const ownPage = pageOf(selected?.item, locale || (workingCopy.locales.value[0] ?? ''))
  const path = isFollowing ? (ownPage ?? '/') : chosen.path
  const current = isFollowing && !ownPage ? selectedId : undefined

  const prepared = useMemo(
    () =>
      new PreparedMenu(
        composeMenu(menu, workingCopy.name, (name) => parts.get(name)),
        workingCopy.name,
      ),
    [menu, parts, workingCopy],
  )
  const { marks, options, html } = useMemo(() => {
    // A count, so that a badge which takes one shows.
    const values = Object.fromEntries(
      findPlaceholders(getPlainText(selected?.item.badge, locale)).map((name) => [name, 3]),
    )
    const question = {
      path: path.slice(0, MAX_URL_LENGTH),
      current,
      locale,
      roles: isSignedIn ? roles : undefined,
      view,
      theme,
      values,
    }
    const decision = prepared.plan({ ...question, expand: isLarge ? 'trail' : undefined })
    return { marks: decision.marked, options: decision.options, html: decision.renderText('html') }
  }, [prepared, path, current, locale, isSignedIn, roles, view, theme, isLarge, selected?.item.badge])
  const hidden =
    menu === workingCopy.menu.value &&
    selected &&
    whyHidden(selected, marks, isSignedIn ? createSignedInVisitor(roles) : ANONYMOUS)
  const chooseRoles = (names: string[]): void => {
    setRoles(names)
    if (names.length) setSignedIn(true)
  }
  const choosePage = (page: string): void => setChosen({ path: page, selectedId })
  const parameters = Object.entries({ view, theme, locale }).filter((pair): pair is QueryPair => Boolean(pair[1]))

  return (
    <section class="preview panel" aria-label="Preview" data-folded={isFolded || undefined}>
      <div class="pickers">
        <Input label="Preview page" isCode value={path} onChange={choosePage} />
        <Select
          label="Language"
          value={locale}
          options={[['', 'Automatic'], ...workingCopy.locales.value.map((tag) => [tag, getLanguageName(tag)] as const)]}
          onChange={setLocale}
        />
        <Select
          label="Visitor"
          value={isSignedIn ? 'in' : 'out'}
          options={[
            ['out', 'Signed out'],
            ['in', 'Signed in'],
          ]}
          onChange={(value) => setSignedIn(value === 'in')}
        />
        <ListInput
          label="With roles"
          suggestions={[...workingCopy.info.value.roles.values()]}
          value={isSignedIn ? roles : []}
          onChange={chooseRoles}
        />
        <Select label="View" value={options.view} options={VIEW_OPTIONS} onChange={setView} />
        <Select label="Theme" value={options.theme} options={THEME_OPTIONS} onChange={setTheme} />
      </div>
      <PreviewFrame
        html={html}
        theme={options.theme}
        view={options.view}
        isPhone={isPhone}
        shownId={selectedId}
        onNavigate={choosePage}
      />
      <div class="reasons">
        <p>
          <Icon name={hidden ? 'eye-slash' : 'location-dot'} />{' '}
          {hidden || (current ? 'The selected item is highlighted.' : whyActive(marks))}
          {isLarge && ' This menu is large, so only its part around this page is drawn.'}
        </p>
        <IconButton icon="desktop" label="Desktop width" isPressed={!isPhone} onClick={() => setPhone(false)} />
        <IconButton icon="mobile-screen" label="Phone width" isPressed={isPhone} onClick={() => setPhone(true)} />
        <IconButton icon="code" label="Put this menu on a page" onClick={() => setShowsSnippets(true)} />
        <span class="folder">
          <IconButton
            icon={isFolded ? 'chevron-up' : 'chevron-down'}
            label={isFolded ? 'Show the preview' : 'Hide the preview'}
            onClick={() => setFolded(!isFolded)}
          />
        </span>
      </div>
      {showsSnippets && (
        <SnippetDialog name={workingCopy.name} parameters={parameters} onClose={() => setShowsSnippets(false)} />
      )}
    </section>
  )
}
