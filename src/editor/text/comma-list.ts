// A list is edited as comma-separated text. As in CSV, an entry that has a comma of its own stands in double quotes.

const ENTRY = /\s*"((?:[^"]|"")*)"\s*(?:,|$)|([^,]+),?/g

function formatEntry(entry: string): string {
  const needsQuotes = /,|^["\s]|\s$/.test(entry)
  return needsQuotes ? `"${entry.replaceAll('"', '""')}"` : entry
}

export const formatCommaList = (entries: string[]): string => entries.map(formatEntry).join(', ')

export function parseCommaList(text: string): string[] {
  const entries = Array.from(
    text.matchAll(ENTRY),
    ([, quoted, plain = '']) => quoted?.replaceAll('""', '"') ?? plain.trim(),
  )
  return entries.filter(Boolean)
}
