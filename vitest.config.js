import { globSync } from 'node:fs'
import { cloudflareTest } from '@cloudflare/vitest-plugin'
import { defineConfig } from 'vitest/config'

// Tests call nothing but loopback.
process.env.WRANGLER_SEND_METRICS = 'false'
process.env.CLOUDFLARE_CF_FETCH_ENABLED = 'false'

/** These only end a test that hangs. No test may depend on how fast the machine is. */
const timeouts = { testTimeout: 240_000, hookTimeout: 240_000, expect: { poll: { timeout: 60_000 } } }

export default defineConfig(({ mode }) => {
  // `npm run test:all` passes `--mode all`, which unlike a variable is written the same way in every shell.
  const runsAll = mode === 'all'
  const namesSlowFile = process.argv.some((word) => word.includes('.slow'))
  if (runsAll) process.env.FINGERPOST_ALL_BROWSERS = '1'
  if (runsAll || namesSlowFile) process.env.FINGERPOST_SLOW_TESTS = '1'
  const exclude = process.env.FINGERPOST_SLOW_TESTS === '1' ? [] : ['**/*.slow.test.js']

  return {
    // Each rerun builds dist/ first, which must not start another rerun.
    server: { watch: { ignored: ['**/dist/**', '**/coverage/**'] } },
    test: {
      // Many tests wait for a browser or a server, so two cores keep three files busy.
      maxWorkers: 3,
      silent: 'passed-only',
      globalSetup: 'test/support/global-setup.js',
      // A browser gets these two folders from the build, so no import leads from them to their tests.
      watchTriggerPatterns: [
        {
          pattern: /\/src\/(browser|editor)\//,
          testsToRun: (_file, [, folder]) => globSync(`test/${folder}/*.test.js`),
        },
      ],
      // V8's own coverage is not available in workerd, so the code is instrumented.
      coverage: { provider: 'istanbul', include: ['src/**/*.{ts,tsx}'], reporter: ['text-summary', 'html'] },
      projects: [
        {
          test: {
            name: 'core',
            include: ['test/*.test.js', 'test/{menu,match,render,engine,import}/**/*.test.js'],
            exclude,
            isolate: false,
            ...timeouts,
          },
        },
        {
          plugins: [
            cloudflareTest({
              main: 'src/worker/main.ts',
              wrangler: { configPath: 'wrangler.toml' },
              miniflare: { d1Databases: ['MENU_DB'] },
            }),
          ],
          test: { name: 'workerd', include: ['test/{store,worker}/**/*.test.js'], exclude, ...timeouts },
        },
        {
          test: {
            name: 'system',
            include: ['test/{client,browser,editor,cli,recipes,system}/**/*.test.js'],
            exclude,
            ...timeouts,
          },
        },
      ],
    },
  }
})
