// Turns uploads into the documents that the publisher stores, and reads stored ones back.
import type { Imported, SourceFile } from '../../import/index.ts'
import { computeSha256 } from '../../menu/hash.ts'
import { measureMenu } from '../../menu/includes/check.ts'
import { MAX_DOCUMENT_BYTES } from '../../menu/limits.ts'
import type { Menu } from '../../menu/model.ts'
import type { Revision } from '../../menu/revision.ts'
import { encodeUtf8 } from '../../render/output.ts'
import { importInWorker } from '../../store/importer.ts'
import type { NewRevision } from '../../store/publisher/revisions.ts'
import { type Env, withPublisher } from '../env.ts'
import { createUploadError } from './upload.ts'

export interface StoredDocument {
  revision: number
  document: Uint8Array
}

/** What the history shows about a revision, besides its content. */
export type RevisionMetadata = Pick<NewRevision, 'source' | 'message' | 'author'>

/** A menu that is off line counts as empty. */
export const parseDocument = (stored: Pick<StoredDocument, 'document'> | undefined): Menu =>
  stored ? JSON.parse(new TextDecoder().decode(stored.document)) : { items: [] }

export const fetchDocument = (name: string, env: Env, revision?: number): Promise<StoredDocument | undefined> =>
  withPublisher<StoredDocument | undefined>(env, (publisher) => publisher.getDocument(name, revision))

export const fetchRevisions = (name: string, env: Env, limit: number, before?: number): Promise<Revision[]> =>
  withPublisher<Revision[]>(env, (publisher) => publisher.listRevisions(name, before, limit))

/** Imports a source file with its side files, and builds the revision that would store the result. */
export async function importRevision(
  files: SourceFile[],
  metadata: RevisionMetadata,
  options?: { isStored: boolean },
): Promise<Imported & { revision: NewRevision }> {
  const imported = await importInWorker(files, options)
  // This module brings in the schema, which the other admin routes do not need.
  const { sortFields } = await import('../../menu/document.ts')
  const document = encodeUtf8(JSON.stringify(sortFields(imported.menu)))
  if (document.length > MAX_DOCUMENT_BYTES) {
    throw createUploadError('too-large', 'too-large', 'As a menu document, the menu is larger than 12 MiB.')
  }
  const shape = measureMenu(imported.menu, document.length)
  const digest = await computeSha256(document)
  return { ...imported, revision: { document, digest, items: shape.items, shape, ...metadata } }
}
