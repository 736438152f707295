// build.mjs generates these modules from src/browser and src/editor, and they are found through "imports" in package.json.

declare module '#build' {
  /** It changes with the source, so that a release which renders differently has other ETags. */
  export const build: string
  export const version: string
}

declare module '#assets' {
  export const styles: string
  export const script: string
  export const editorFileNames: string[]
}

declare module '#editor-assets' {
  /** The editor's files by name. Each is gzipped, and then encoded as base 64. */
  export const files: Record<string, string>
}

declare module '*.css' {
  const text: string
  export default text
}

// workerd has this method, but the ES2024 types do not.
interface Uint8ArrayConstructor {
  fromBase64(text: string): Uint8Array<ArrayBuffer>
}
