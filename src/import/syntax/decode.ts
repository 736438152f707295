import { likelyCodePages } from './code-pages.ts'
import { createDecoder } from './decoder.ts'

/** Decodes a file in any encoding. It brings in the code page detector, which is over a megabyte of code. */
export const decodeText = createDecoder(likelyCodePages)
