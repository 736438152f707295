// Runs the `fingerpost` command inside the test's process, which saves half a second of start-up on every run.
import { vi } from 'vitest'
import { ROOT, TOKEN } from './system.js'

let runs = 0

/**
 * Takes and returns the same as `fingerpost` in system.js, which starts the built command as a process.
 * Use that one for `serve`, for usage errors, for C# source, and for commands that run at the same time.
 */
export async function runCommand(cwd, ...words) {
  const { argv, env } = process
  const stdout = vi.spyOn(process.stdout, 'write').mockReturnValue(true)
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  // The command's error handlers end the process, so they must not be installed in this one.
  const handlers = [process, process.stdout].map((emitter) => vi.spyOn(emitter, 'on').mockReturnThis())
  process.argv = [process.execPath, 'fingerpost', ...words]
  process.env = { ...env, ADMIN_TOKEN: TOKEN }
  process.chdir(cwd)
  try {
    // A new query makes the module run again.
    await import(/* @vite-ignore */ `../../src/cli/main.ts?run=${++runs}`)
    return { code: process.exitCode ?? 0, stdout: stdout.mock.calls.join(''), stderr: stderr.mock.calls.join('') }
  } finally {
    process.chdir(ROOT)
    Object.assign(process, { argv, env, exitCode: undefined })
    for (const spy of [stdout, stderr, ...handlers]) spy.mockRestore()
  }
}
