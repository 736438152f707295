// What a field's name says. Every test here is on its key, so spelling and separators make no difference.

/** `Parent_ID`, `parent id` and `[ParentId]` are one name. */
export const fieldKey = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

export const TITLE_NAMES = [
  ...['title', 'text', 'name', 'label', 'caption', 'linklabel', 'linktext', 'displayname', 'displaytext'],
  ...['menutitle', 'menutext', 'menuname', 'menulabel', 'itemname', 'pagetitle', 'pagename'],
]
export const URL_NAMES = [
  ...['url', 'href', 'link', 'uri', 'path', 'navigateurl', 'linkpath', 'hyperlink', 'linkurl', 'menuurl', 'pageurl'],
]
export const DESCRIPTION_NAMES = ['description', 'tooltip', 'desc', 'menudescription']
export const ORDER_NAMES = [
  ...['order', 'ordersn', 'sort', 'menuorder', 'sortorder', 'displayorder', 'orderno', 'ordernum', 'orderid'],
  ...['orderindex', 'sortno', 'sortindex', 'sortid', 'sequence', 'seq', 'position', 'weight', 'ordering', 'rank'],
]

/** Words that only say where a field is kept, as in `meta.roles` and `MenuStatus`. */
export const HOLDERS = 'meta|data|options|props|attributes|attrs|extras?|config|settings|menu|item|page|nav|node|sys'

export const isParentKey = (key: string): boolean =>
  /^(pid|parent|parent\w*(id|key|code|no)|\w+parent(id)?|\w*(menu|nav|item|node|page)pid)$/.test(key)

/** A name for the link of the items that have none under a usual name. */
export const isSecondLinkKey = (key: string): boolean =>
  /^(ext(ernal)?|out(er|side)?|internal|custom|redirect|target|alt|other|web|site|absolute|direct|static|nav|navigation|action)?(url|href|link|uri)(url|ext(ernal)?|\d)?$/.test(
    key,
  )

export const endsAsTitle = (key: string): boolean =>
  /(title|name|text|label|caption)$/.test(key) &&
  !/^(controller|action|area|role|permission|parent|icon|class)/.test(key)

export const endsAsUrl = (key: string): boolean => /(url|href|link|path)$/.test(key) && !/^(icon|im(a)?g)/.test(key)

/** A column that holds the titles of one level, as `Level 2` and `Submenu` do. */
export const isLevelKey = (key: string): boolean =>
  /^((menu|nav|navigation)?(level|lvl|tier|l)|menu|nav|ebene|niveau|nivel|階層|レベル)\d\d?(title|name)?$|^(1st|2nd|3rd|\dth|top|first|second|third|fourth)level$|^(main|(sub)+)(menu|nav)\d?$|^第.階層$|^[一二三四]级菜单$/.test(
    key,
  )

export const isLinkText = (text: string): boolean => /^(~?\/|https?:\/\/)\S*$/.test(text)
