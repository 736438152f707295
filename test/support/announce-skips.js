import { findProgram, PROGRAMS } from './programs.js'

export default function announceSkips() {
  for (const program of PROGRAMS.filter((name) => !findProgram(name))) {
    if (process.env.CI) throw new Error(`${program} is not installed, and CI skips no test.`)
    console.warn(`Skipping the tests that need ${program}: it is not installed.`)
  }
}
