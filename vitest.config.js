import { cloudflareTest } from '@cloudflare/vitest-plugin'
import { defineConfig } from 'vitest/config'

// Tests call nothing but loopback.
process.env.WRANGLER_SEND_METRICS = 'false'
process.env.CLOUDFLARE_CF_FETCH_ENABLED = 'false'

const limits = { testTimeout: 90_000, hookTimeout: 90_000, expect: { poll: { timeout: 20_000 } } }

export default defineConfig({
  test: {
    maxWorkers: 2,
    silent: 'passed-only',
    globalSetup: 'test/support/announce-skips.js',
    projects: [
      {
        test: {
          name: 'core',
          include: ['test/*.test.js', 'test/{menu,match,render,engine,import}/*.test.js'],
          isolate: false,
          ...limits,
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
        test: { name: 'workerd', include: ['test/{store,worker}/*.test.js'], ...limits },
      },
      { test: { name: 'system', include: ['test/{client,browser,editor,cli,recipes,system}/*.test.js'], ...limits } },
    ],
  },
})
