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
