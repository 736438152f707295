// What a column is likely to be, where none has a usual name for that: `nama_menu`, `MenuItemLink`, `id_padre`.

/** Words that only say what the table holds, before or after the one that matters. */
const NOUNS = 'sub|main|child|menu|item|navigation|nav|page|tab|node|element|elem|module|菜单'

const around = (words: string): RegExp => new RegExp(`^(f(?=.{4}))?(${NOUNS})*(${words})(${NOUNS})*$`)

const LIKELY = {
  id: around('id|pk|nr|编号'),
  parent: around(
    `(id|cod|codigo)?(${NOUNS})*(parent|padre|pai|induk|superior|eltern|[üu]bergeordnet)(id)?|(上级|父级?)(菜单)?(id|编号)?|親id`,
  ),
  title: around(
    'name|title|text|label|nombre|nome?|nama|naam|t[ií]tulo|titre|titel|titolo|libell[eé]|bezeichnung|etiqueta|texto|judul|nazwa|ba[sş]l[iı]k|название|名称|标题|タイトル|名前',
  ),
  url: around('(url|link)(address)?|href|uri|lien|enlace|ruta|rota|tautan|ссылка|链接|链接地址|路径|リンク'),
  slug: around('slug'),
  controller: around('controlador|controller'),
  order: around(
    '(sort|display)?(order(ed|number|by)?|index|idx)|seq(uence)?(no|num|number)|serial|orden|ordem|ordre|ordine|reihenfolge|urut(an)?|s[iı]ra|排序|顺序|順序',
  ),
  icon: around('icon[oe]?|ikon|图标'),
  description: around('descripci[oó]n|descri[cç][aã]o|beschreibung|deskripsi|描述'),
}

export type Likely = keyof typeof LIKELY

// Past this length no name is a plain one.
export const isLikely = (what: Likely, key: string): boolean => key.length <= 40 && LIKELY[what].test(key)

export const isParentKey = (key: string): boolean =>
  /^(pid|pcode|parent|parent\w*(id|key|code|no)|\w+parent(id)?|\w*(menu|nav|item|node|page)pid)$/.test(key) ||
  isLikely('parent', key)

/** It names a parent only if its values are the ids of other rows. */
export const mayBeParentKey = (key: string): boolean =>
  /^(fid|plid|upid)$|upper|super|father|main(menu|id)|sub(menu)?of|childof|under|belongs|(head|root|master)(menu)?id/.test(
    key,
  )

export const mayBeTitle = (key: string): boolean =>
  isLikely('title', key) ||
  /^(sub|main|child)?(menu|menuitem|page)$/.test(key) ||
  (/(title|name|text|label|caption)$/.test(key) &&
    !/^(controller|action|area|role|permission|parent|icon|class)/.test(key))

export const mayBeUrl = (key: string): boolean =>
  isLikely('url', key) ||
  (/(url|href|link|path)$/.test(key) && !/icon|ima?ge?(url|link|path)|photo|thumb|logo|avatar/.test(key))

/** A name for the link of the items that have none under a usual name. */
export const isSecondLinkKey = (key: string): boolean =>
  /^(ext(ernal)?|out(er|side)?|internal|custom|redirect|target|alt|other|web|site|absolute|direct|static|nav|navigation|action)?(url|href|link|uri)(url|ext(ernal)?|\d)?$/.test(
    key,
  )

/** A column that holds the titles of one level, as `Level 2` and `Submenu` do. */
const isLevelKey = (key: string): boolean =>
  /^((menu|nav|navigation)?(level|lvl|tier|l)|menu|nav|ebene|niveau|nivel|階層|レベル)\d\d?(title|name)?$|^(1st|2nd|3rd|\dth|top|first|second|third|fourth)level$|^(main|(sub)+)(menu|nav|category|section|page|item)\d?$|^第.階層$|^[一二三四]级菜单$/.test(
    key,
  )

/** The columns that hold a level's titles each. `Category` is one only beside `Subcategory`. */
export const levelsAmong = (keys: string[]): number[] =>
  keys.flatMap((key, at) =>
    key && (isLevelKey(key) || (isLevelKey(`sub${key}`) && keys.includes(`sub${key}`))) ? at : [],
  )
