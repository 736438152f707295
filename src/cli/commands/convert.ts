import { formatDocument } from '../../menu/document.ts'
import { loadSingleMenu } from '../files/load.ts'
import { writeResult } from '../output/result.ts'

export async function convert(path: string, { output }: { output?: string }): Promise<void> {
  const { menu } = await loadSingleMenu(path, output)
  await writeResult(formatDocument(menu), output)
}
