// Made by build.mjs from src/browser and src/editor, and found through "imports" in package.json.

declare module '#build' {
  /** Changes with the source, so that a release which draws differently has other ETags. */
  export const build: string
  export const version: string
}

declare module '#assets' {
  export const styles: string
  export const script: string
}

declare module '#editor-assets' {
  /** By file name. Each is gzipped, in base 64. */
  export const files: Record<string, string>
}

declare module '*.css' {
  const text: string
  export default text
}
