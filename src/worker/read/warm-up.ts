import { PreparedMenu } from '../../engine/prepared-menu.ts'
import { encodeUtf8, UTF8 } from '../../render/output.ts'
import { decodeValue, encodeValue } from '../../store/kv-value.ts'

const BRANCHES = 12

/**
 * Draws a small menu, so that the engine is compiled at start-up. That has a second of its own, while a
 * first answer has the free plan's 10 ms like any other.
 */
export function warmUp(): void {
  const branch = (path: string, depth: number): object[] =>
    Array.from({ length: BRANCHES }, (_, at) => {
      const url = `${path}/${at}`
      return { id: url, title: url, url, items: depth ? branch(url, depth - 1) : undefined }
    })
  const document = encodeUtf8(JSON.stringify({ items: branch('', 1) }))
  for (const { menu } of decodeValue(encodeValue(0, [{ revision: 0, digest: '', from: 0, menu: [document] }]))
    .releases) {
    new PreparedMenu(menu, 'rehearsal').plan({ path: '/1/1?a=1' }).render('html', UTF8)
  }
}
