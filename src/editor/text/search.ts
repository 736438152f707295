const foldText = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()

/** Whether each word of a search is in one of the texts. Case and accents do not matter. */
export function matchesSearch(search: string, texts: string[]): boolean {
  if (!search) return true
  const searched = foldText(texts.join('\n'))
  const words = foldText(search).split(/\s+/)
  return words.every((word) => searched.includes(word))
}
