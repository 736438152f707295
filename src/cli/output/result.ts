import { writeFileSafely } from '../files/write.ts'

/** Escapes keep control characters away from the terminal, and mean the same to whatever parses the JSON or HTML. */
function escapeControls(jsonOrHtml: string): string {
  const isJson = /^[{[]/.test(jsonOrHtml)
  return jsonOrHtml.replace(/(?![\n\t])\p{Cc}/gu, (control) => {
    const code = control.charCodeAt(0)
    return isJson ? `\\u${code.toString(16).padStart(4, '0')}` : `&#${code};`
  })
}

/** Writes a command's result to a file, or to standard output if there is none. */
export async function writeResult(jsonOrHtml: string, file?: string): Promise<void> {
  if (file) await writeFileSafely(file, jsonOrHtml)
  else process.stdout.write(escapeControls(jsonOrHtml))
}

export function printJson(value: unknown): void {
  process.stdout.write(escapeControls(`${JSON.stringify(value, null, 2)}\n`))
}
