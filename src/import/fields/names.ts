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
export const ICON_NAMES = ['icon', 'iconclass', 'iconcssclass', 'iconurl', 'menuicon']
export const ORDER_NAMES = [
  ...['order', 'ordersn', 'sort', 'menuorder', 'sortorder', 'displayorder', 'orderno', 'ordernum', 'orderid'],
  ...['orderindex', 'sortno', 'sortindex', 'sortid', 'sequence', 'seq', 'position', 'weight', 'ordering', 'rank'],
]

/** Words that only say where a field is kept, as in `meta.roles` and `MenuStatus`. */
export const HOLDERS = 'meta|data|options|props|attributes|attrs|extras?|config|settings|menu|item|page|nav|node|sys'

export const isLinkText = (text: string): boolean => /^(~?\/|https?:\/\/)\S*$/.test(text)
