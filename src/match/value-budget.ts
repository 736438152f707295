// Visitors choose a page's values, and a long one that thousands of items repeat must not make a huge response.
import type { TreeItem } from './tree.ts'

/** The number of characters that the values of a request may add to its response, once encoded and escaped. */
export const MAX_EXPANDED_LENGTH = 1_000_000

/** Besides its place in the list, JSON can repeat an item in the trail, as the parent and as two neighbours. */
const MAX_COPIES_OUTSIDE_LIST = 4

/** The longest escape, such as `&quot;` or `\u001f`, has this many characters. */
const MAX_ESCAPE_LENGTH = 6
const ESCAPED_CHARACTER = /[&<>"'\\\p{Cc}\p{Cs}]/gu

/** One value in the links or in the texts of some items. */
export interface ValueUse {
  /** An item is listed once for each time that it uses the value. */
  users: TreeItem[] | undefined
  /** The length of the value as it is written. */
  length: number
  countCopiesInList: (item: TreeItem) => number
}

/** How often a response can have a value, in the site's own items and in included ones. */
type CopyCounts = { own: number; included: number }

const copyCountsByUsers = new WeakMap<TreeItem[], CopyCounts>()

/** Returns the most characters that a text can have once it is escaped for HTML or JSON. */
export const measureEscaped = (text: string): number =>
  text.length + (text.match(ESCAPED_CHARACTER)?.length ?? 0) * (MAX_ESCAPE_LENGTH - 1)

/** A title is written again as a toolbar's tooltip, or for the toggle of its submenu. */
const countTextCopies = (): number => 2

/** A parent's link is repeated at the top of its submenu, and a link is the `alt` of an image that has no other. */
const countLinkCopies = ({ items, source }: TreeItem): number => (items.length ? 2 : 1) * (source.image ? 2 : 1)

export const useInTexts = (users: TreeItem[] | undefined, text: string): ValueUse => ({
  users,
  length: measureEscaped(text),
  countCopiesInList: countTextCopies,
})

/** `encoded` is the value as it is in the link, with the delimiter before it. */
export const useInLinks = (users: TreeItem[] | undefined, encoded: string): ValueUse => ({
  users,
  length: measureEscaped(encoded),
  countCopiesInList: countLinkCopies,
})

function countCopies(users: TreeItem[], countCopiesInList: ValueUse['countCopiesInList']): CopyCounts {
  const known = copyCountsByUsers.get(users)
  if (known) return known
  const counts = { own: 0, included: 0 }
  const mostInOneItem = { own: 0, included: 0 }
  let usesInItem = 0
  for (const [index, item] of users.entries()) {
    const side = item.isIncluded ? 'included' : 'own'
    usesInItem = item === users[index - 1] ? usesInItem + 1 : 1
    mostInOneItem[side] = Math.max(mostInOneItem[side], usesInItem)
    counts[side] += countCopiesInList(item)
  }
  counts.own += mostInOneItem.own * MAX_COPIES_OUTSIDE_LIST
  counts.included += mostInOneItem.included * MAX_COPIES_OUTSIDE_LIST
  copyCountsByUsers.set(users, counts)
  return counts
}

/** The site's own items come first, so that an included menu cannot use up the room for their values. */
export class ValueBudget {
  private ownLength = 0
  private includedLength = 0

  /** Takes the room that some values need in the site's own items, and returns whether there was enough. */
  reserve(uses: ValueUse[]): boolean {
    let { ownLength, includedLength } = this
    for (const { users, length, countCopiesInList } of uses) {
      if (!users) continue
      const { own, included } = countCopies(users, countCopiesInList)
      ownLength += own * length
      includedLength += included * length
    }
    if (ownLength > MAX_EXPANDED_LENGTH) return false
    this.ownLength = ownLength
    this.includedLength = includedLength
    return true
  }

  hasRoomForIncluded(): boolean {
    return this.ownLength + this.includedLength <= MAX_EXPANDED_LENGTH
  }
}
