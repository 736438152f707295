/** Without the decimals that a spreadsheet gives a whole number. */
export const plainId = (id: string): string => id.replace(/^(\d+)[.,]0+$/, '$1')

const exactKey = (id: string): string => plainId(id).toLowerCase()

/** As a database compares numbers and GUIDs: `002` is `2`, and a GUID's braces and hyphens are only spelling. */
export function idKey(id: string): string {
  const key = exactKey(id)
  if (/^[{(]?[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}[})]?$/.test(key)) return key.replace(/\W/g, '')
  return key.replace(/^\+?0*(?=\d+$)/, '')
}

/** Empty, zero, an empty GUID, `-1`, or jsTree's `#`. */
export const isRootId = (id: string): boolean => /^([0{}-]*|-1|#)$/.test(id)

/** Things by id. The same spelling wins, since a column of text may hold both `01` and `001`. */
export class ById<T> {
  private readonly exact = new Map<string, T>()
  private readonly loose = new Map<string, T>()

  /** Gives what already has this very id, if anything does, and then keeps that. */
  add(id: string, value: T): T | undefined {
    const earlier = this.exact.get(exactKey(id))
    if (earlier || !id) return earlier
    this.exact.set(exactKey(id), value)
    if (!this.loose.has(idKey(id))) this.loose.set(idKey(id), value)
    return undefined
  }

  get(id: string): T | undefined {
    return this.exact.get(exactKey(id)) ?? this.loose.get(idKey(id))
  }
}
