// Made by build.mjs from src/browser, and found through "imports" in package.json.

declare module '#assets' {
  /** Changes with the source, so that a release which draws differently has other ETags. */
  export const build: string
  export const version: string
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
