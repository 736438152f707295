#!/usr/bin/env node
import { FingerpostError, getErrorMessage } from '../menu/error.ts'
import { explainWriteError } from './files/write.ts'
import { formatDiagnostics } from './output/diagnostics.ts'
import { colorize, printError } from './output/terminal.ts'
import { program } from './program.ts'

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early, which is not an error.
  const isClosedPipe = error.code === 'EPIPE'
  if (!isClosedPipe) printError(colorize('red', getErrorMessage(explainWriteError('Standard output', error))))
  process.exit(isClosedPipe ? undefined : 1)
})

process.on('uncaughtException', (error) => {
  printError(colorize('red', getErrorMessage(error)))
  process.exit(1)
})

try {
  await program.parseAsync()
} catch (error) {
  // These diagnostics may come from a server, which must not be able to choose a local file to be printed.
  if (error instanceof FingerpostError) printError(formatDiagnostics(error, { showCodeFrames: false }))
  printError(colorize('red', getErrorMessage(error)))
  process.exitCode = 1
}
