// editor.test.js makes the same check in the light colour scheme at desktop width.
import { expect, test } from 'vitest'
import { hasChromium } from '../support/browser.js'
import { findViolationsOnEveryScreen } from '../support/editor-screens.js'
import { startWorker } from '../support/system.js'

test.skipIf(!hasChromium).each([
  ['dark', 1280],
  ['light', 390],
])('axe finds nothing on any screen: %s, %i wide', async (colorScheme, width) => {
  expect(await findViolationsOnEveryScreen(await startWorker(), colorScheme, width)).toEqual([])
})
