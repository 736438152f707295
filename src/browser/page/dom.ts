/** Works like `querySelectorAll`, but returns an array. */
export function queryAll<T extends Element = HTMLElement>(selector: string, root: ParentNode = document): T[] {
  return [...root.querySelectorAll<T>(selector)]
}
