// Messages may quote a file or a server, so everything here keeps their control characters from reaching the terminal.
import { createInterface } from 'node:readline/promises'
import { styleText } from 'node:util'

const HAS_COLOR = process.stdout.isTTY && !process.env.NO_COLOR

/** Matches every control character except a line break and the start of a style that `colorize` writes. */
const UNSAFE_CONTROLS = HAS_COLOR ? /(?!\n|\p{Cc}\[(1|2|22|3[1-69])m)\p{Cc}/gu : /(?!\n)\p{Cc}/gu

export const colorize = (style: Parameters<typeof styleText>[0], text: string): string =>
  HAS_COLOR ? styleText(style, text) : text

/** Makes untrusted text safe to print within one line. Unlike `print`, it also replaces line breaks and colors. */
export const sanitizeLine = (text: string): string => text.replaceAll('\t', '  ').replace(/\p{Cc}/gu, '�')

function toSafeLines(text: string): string {
  const safeText = text.replace(UNSAFE_CONTROLS, '�')
  return safeText === '' || safeText.endsWith('\n') ? safeText : `${safeText}\n`
}

/** Prints a message to standard output. An empty message prints nothing, not even a line break. */
export function print(text: string): void {
  process.stdout.write(toSafeLines(text))
}

/** Prints a message as `print` does, but to standard error. */
export function printError(text: string): void {
  process.stderr.write(toSafeLines(text))
}

/** On a terminal, each call overwrites the line of the one before. Elsewhere only the last call prints. */
export function printProgress(text: string, isLast: boolean): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${sanitizeLine(text)}${isLast ? '\n' : ''}`)
  else if (isLast) printError(text)
}

/** Prompts for yes or no. Enter means yes, and a session that is not interactive means no. */
export async function confirm(prompt: string): Promise<boolean> {
  const isInteractive = process.stdin.isTTY && process.stdout.isTTY && !process.env.CI
  if (!isInteractive) return false
  const terminal = createInterface({ input: process.stdin, output: process.stdout })
  const reply = await terminal.question(`${prompt} [Y/n] `).catch(() => 'no')
  terminal.close()
  return /^(y|$)/i.test(reply.trim())
}
