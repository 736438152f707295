import type { SourceFile } from '../../import/index.ts'
import type { DiagnosticCode } from '../../menu/diagnostics/codes.ts'
import { FingerpostError } from '../../menu/error.ts'
import { MAX_DOCUMENT_BYTES, MAX_SOURCE_BYTES, TOO_LARGE_MESSAGE } from '../../menu/limits.ts'
import { joinBytes } from '../../store/kv-value.ts'

/** A multipart body may exceed the limit by this much, for its boundaries and headers. */
const ENVELOPE_BYTES = 256 * 1024

const MAX_DISCARDED_BYTES = 2 * MAX_SOURCE_BYTES
const MAX_DISCARD_MS = 1500

export function createUploadError(
  code: 'too-large' | 'invalid-definition',
  diagnosticCode: DiagnosticCode,
  message: string,
): FingerpostError {
  return new FingerpostError(code, message, [{ code: diagnosticCode, message }])
}

/** Reads no further than the limit, and not at all when the request says that it is longer. */
async function readBody(request: Request, maxBytes: number): Promise<Uint8Array> {
  const createTooLargeError = (): FingerpostError => createUploadError('too-large', 'too-large', TOO_LARGE_MESSAGE)
  const declared = request.headers.get('content-length')
  if (Number(declared) > maxBytes) throw createTooLargeError()
  if (declared !== null || !request.body) return new Uint8Array(await request.arrayBuffer())
  const chunks: Uint8Array[] = []
  let length = 0
  for await (const chunk of (request.body as ReadableStream<Uint8Array>).values({ preventCancel: true })) {
    length += chunk.length
    if (length > maxBytes) throw createTooLargeError()
    chunks.push(chunk)
  }
  return joinBytes(chunks)
}

/** Reads a request's files: the files of a multipart body, or else the body as one file. */
export async function readUploadedFiles(request: Request, fileName: string): Promise<SourceFile[]> {
  const type = request.headers.get('content-type') ?? ''
  if (!/^multipart\/form-data/i.test(type))
    return [{ path: fileName, bytes: await readBody(request, MAX_DOCUMENT_BYTES) }]
  const body = await readBody(request, MAX_DOCUMENT_BYTES + ENVELOPE_BYTES)
  const form = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => {
    throw createUploadError('invalid-definition', 'malformed-upload', 'The multipart body cannot be read.')
  })
  const files: SourceFile[] = []
  for (const [field, value] of form) {
    if (typeof value === 'string') {
      throw createUploadError(
        'invalid-definition',
        'malformed-upload',
        `The part "${field}" has no filename. Give each file its relative path.`,
      )
    }
    files.push({ path: value.name, bytes: new Uint8Array(await value.arrayBuffer()) })
  }
  return files
}

/**
 * Reads and discards the rest of a refused upload, within limits of size and time. Responding in the middle of an
 * upload resets the connection, and the client then sees a broken pipe in place of the error.
 */
export async function discardRest({ body, headers }: Request): Promise<void> {
  if (!body || body.locked || Number(headers.get('content-length')) > MAX_DISCARDED_BYTES) return
  const reader = body.getReader()
  const discard = async (): Promise<void> => {
    let length = 0
    while (length <= MAX_DISCARDED_BYTES) {
      const { done, value } = await reader.read()
      if (done) return
      length += value.length
    }
  }
  await Promise.race([discard().catch(() => undefined), scheduler.wait(MAX_DISCARD_MS)])
}
