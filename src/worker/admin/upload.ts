import type { SourceFile } from '../../import/index.ts'
import type { DiagnosticCode } from '../../menu/diagnostics/codes.ts'
import { FingerpostError } from '../../menu/error.ts'
import { MAX_DOCUMENT_BYTES, MAX_SOURCE_BYTES, TOO_LARGE_MESSAGE } from '../../menu/limits.ts'
import { joinBytes } from '../../store/kv-value.ts'

/** Room for the boundaries and part headers of a multipart body. */
const ENVELOPE_BYTES = 256 * 1024

const MAX_DISCARDED = 2 * MAX_SOURCE_BYTES
const MAX_DISCARD = 1500

export function refusal(
  code: 'too-large' | 'invalid-definition',
  cause: DiagnosticCode,
  message: string,
): FingerpostError {
  return new FingerpostError(code, message, [{ code: cause, message }])
}

/** Reads no further than the limit, and not at all when the request says that it is longer. */
async function readBody(request: Request, limit: number): Promise<Uint8Array> {
  const tooLarge = (): FingerpostError => refusal('too-large', 'too-large', TOO_LARGE_MESSAGE)
  const declared = request.headers.get('content-length')
  if (Number(declared) > limit) throw tooLarge()
  if (declared !== null || !request.body) return new Uint8Array(await request.arrayBuffer())
  const chunks: Uint8Array[] = []
  let length = 0
  for await (const chunk of (request.body as ReadableStream<Uint8Array>).values({ preventCancel: true })) {
    length += chunk.length
    if (length > limit) throw tooLarge()
    chunks.push(chunk)
  }
  return joinBytes(chunks)
}

/** A request's definition: its body, or its multipart parts. */
export async function uploadedFiles(request: Request, fileName: string): Promise<SourceFile[]> {
  const type = request.headers.get('content-type') ?? ''
  if (!/^multipart\/form-data/i.test(type))
    return [{ path: fileName, bytes: await readBody(request, MAX_DOCUMENT_BYTES) }]
  const body = await readBody(request, MAX_DOCUMENT_BYTES + ENVELOPE_BYTES)
  const form = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => {
    throw refusal('invalid-definition', 'malformed-upload', 'The multipart body cannot be read.')
  })
  const files: SourceFile[] = []
  for (const [field, part] of form) {
    if (typeof part === 'string') {
      throw refusal(
        'invalid-definition',
        'malformed-upload',
        `The part "${field}" has no filename. Give each file its relative path.`,
      )
    }
    files.push({ path: part.name, bytes: new Uint8Array(await part.arrayBuffer()) })
  }
  return files
}

/**
 * Lets a refused body of modest size finish arriving, unkept and for a moment only. Answering in the
 * middle of it resets the connection, and the client then sees a broken pipe in place of the reason.
 */
export async function discardRest({ body, headers }: Request): Promise<void> {
  if (!body || body.locked || Number(headers.get('content-length')) > MAX_DISCARDED) return
  const reader = body.getReader()
  const discard = async (): Promise<void> => {
    for (let length = 0; length <= MAX_DISCARDED; )
      length += (await reader.read()).value?.length ?? Number.POSITIVE_INFINITY
  }
  await Promise.race([discard().catch(() => undefined), scheduler.wait(MAX_DISCARD)])
}
