// Runs before all tests: builds dist/, and says which tests will be skipped.
import { execFileSync } from 'node:child_process'
import { globSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { findProgram } from './programs.js'

const ROOT = join(import.meta.dirname, '../..')
const DIST = join(ROOT, 'dist')

/** Brings dist/ up to date. It does nothing when no source has changed. */
function build() {
  execFileSync(process.execPath, [join(ROOT, 'build.mjs')], { stdio: 'inherit' })
}

function rebuildForRerun(vitest) {
  // dist/ is not watched, so Vitest would otherwise keep the modules that it read from there.
  for (const file of globSync('**/*.js', { cwd: DIST })) {
    vitest.invalidateFile(join(DIST, file).replaceAll('\\', '/'))
  }
  try {
    build()
  } catch {
    // The build has printed its error. The watcher goes on, and tests that need dist/ fail until the next save.
    rmSync(DIST, { recursive: true, force: true })
  }
}

function listNeededPrograms() {
  const programs = ['chromium']
  if (process.env.FINGERPOST_ALL_BROWSERS === '1') programs.push('firefox', 'WebKitWebDriver', 'Xvfb')
  if (process.env.FINGERPOST_SLOW_TESTS === '1') programs.push('nginx', 'openssl', 'varnishd', 'mcs', 'mono', 'php')
  return programs
}

export default function setUp(project) {
  for (const program of listNeededPrograms().filter((name) => !findProgram(name))) {
    if (process.env.CI) throw new Error(`${program} is not installed, and CI skips no test.`)
    console.warn(`Skipping the tests that need ${program}: it is not installed.`)
  }
  build()
  project.onTestsRerun(() => rebuildForRerun(project.vitest))
}
