import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const NAMES = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome'],
  nginx: ['nginx'],
  openssl: ['openssl'],
  mcs: ['mcs'],
  mono: ['mono'],
  php: ['php'],
  varnishd: ['varnishd'],
  firefox: ['firefox-esr', 'firefox'],
  WebKitWebDriver: ['WebKitWebDriver'],
  Xvfb: ['Xvfb'],
}

/** A program's path, from a setting such as CHROMIUM or from PATH. */
export function findProgram(program) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin']
  const candidates = NAMES[program].flatMap((name) => folders.map((folder) => join(folder, name)))
  return process.env[program.toUpperCase()] ?? candidates.find(existsSync)
}
