// Runs once before all tests: builds dist/, and says which tests will be skipped.
import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { findProgram } from './programs.js'

/** Brings dist/ up to date. It takes a tenth of a second when no source has changed. */
function build({ root }) {
  execFileSync(process.execPath, [join(root, 'build.mjs')], { stdio: 'inherit' })
}

/** Vitest does not watch dist/, so in watch mode it would keep the modules that it read from there. */
function forgetBuiltModules(vitest) {
  const dist = join(vitest.config.root, 'dist')
  for (const file of readdirSync(dist, { recursive: true })) {
    vitest.invalidateFile(join(dist, file).replaceAll('\\', '/'))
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
  build(project.config)
  project.onTestsRerun(() => {
    build(project.config)
    forgetBuiltModules(project.vitest)
  })
}
