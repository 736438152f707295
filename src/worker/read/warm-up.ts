import { PreparedMenu } from '../../engine/prepared-menu.ts'
import { encodeUtf8, UTF8 } from '../../render/output.ts'
import { decodeValue, encodeValue } from '../../store/kv-value.ts'

/** Two levels of this many make about 1,000 items, which is enough for V8 to also grow its heap. */
const CHILDREN_PER_ITEM = 32

function createItems(parentUrl: string, levels: number): object[] {
  return Array.from({ length: CHILDREN_PER_ITEM }, (_, index) => {
    const url = `${parentUrl}/${index}`
    return { id: url, title: url, url, items: levels > 1 ? createItems(url, levels - 1) : undefined }
  })
}

/**
 * Renders a made-up menu so that V8 compiles the rendering code during start-up. Cloudflare allows start-up a whole
 * second, while the first request has only the free plan's 10 ms, like any other.
 */
export function warmUp(): void {
  const document = encodeUtf8(JSON.stringify({ items: createItems('', 2) }))
  const kvValue = encodeValue(0, [{ revision: 0, digest: '', from: 0, menu: [document] }])
  for (const { menu } of decodeValue(kvValue).releases) {
    new PreparedMenu(menu, 'warm-up').plan({ path: '/1/1?a=1' }).render('html', UTF8)
  }
}
