// Builds dist/: the browser's files first, since the Worker serves them from its own bundle.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

process.chdir(import.meta.dirname)
const read = (path) => readFileSync(path, 'utf8')
const { version } = JSON.parse(read('package.json'))

const fingerprint = createHash('sha256').update(read('package.json')).update(read('build.mjs'))
for (const entry of readdirSync('src', { recursive: true, withFileTypes: true })) {
  if (entry.isFile()) fingerprint.update(read(`${entry.parentPath}/${entry.name}`))
}
const stamp = fingerprint.digest('hex').slice(0, 12)

async function forBrowser(entry) {
  const target = ['chrome120', 'firefox130', 'safari17.5']
  const { outputFiles } = await build({
    entryPoints: [`src/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    target,
    charset: 'utf8',
    define: { 'process.env.NODE_ENV': '"production"' },
  })
  return outputFiles[0].text
}

function writeModule(name, values) {
  const lines = Object.entries(values).map(([key, value]) => `export const ${key} = ${JSON.stringify(value)}\n`)
  writeFileSync(`dist/generated/${name}.js`, lines.join(''))
}

const packed = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, content]) => [name, gzipSync(content, { level: 9 }).toString('base64')]),
  )

const withoutSourceMap = (css) => css.replace(/\/\*# sourceMappingURL.*/, '')

async function buildAll() {
  const icons = 'node_modules/@fortawesome/fontawesome-free'
  mkdirSync('dist/generated', { recursive: true })
  writeModule('build', { build: stamp, version })
  writeModule('assets', {
    styles: await forBrowser('browser/styles/index.css'),
    script: await forBrowser('browser/page/index.ts'),
  })
  writeModule('editor-assets', {
    files: packed({
      'index.html': read('src/editor/index.html'),
      'editor.js': await forBrowser('editor/main.tsx'),
      'editor.css': await forBrowser('editor/styles/index.css'),
      'preview.html': read('src/editor/preview/preview.html'),
      'preview.css': await forBrowser('editor/styles/preview-frame.css'),
      'logo.svg': read('src/editor/logo.svg'),
      'icons.css':
        read(`${icons}/css/fontawesome.min.css`) + read(`${icons}/css/solid.min.css`).replaceAll('../webfonts/', ''),
      'fa-solid-900.woff2': readFileSync(`${icons}/webfonts/fa-solid-900.woff2`),
      'bootstrap3.css': withoutSourceMap(read('node_modules/bootstrap3/dist/css/bootstrap.min.css')),
      'bootstrap5.css': withoutSourceMap(read('node_modules/bootstrap5/dist/css/bootstrap.min.css')),
    }),
  })

  const shared = {
    bundle: true,
    format: 'esm',
    target: 'es2024',
    outdir: 'dist',
    external: ['cloudflare:*'],
    logLevel: 'warning',
  }
  await build({
    ...shared,
    entryPoints: { worker: 'src/worker/main.ts', 'serve-worker': 'src/worker/example/main.ts' },
    platform: 'browser',
    conditions: ['workerd'],
    mainFields: ['module', 'browser', 'main'],
    minify: true,
    // workerd compiles a module only when it is imported, so a read never pays for the importer or the editor.
    splitting: true,
    chunkNames: 'chunks/[hash]',
  })
  await build({
    ...shared,
    entryPoints: {
      index: 'src/index.ts',
      client: 'src/client/index.ts',
      'worker-library': 'src/worker/index.ts',
      cli: 'src/cli/main.ts',
    },
    platform: 'neutral',
    packages: 'external',
  })
  writeFileSync(
    'dist/c-sharp.wasm.gz',
    gzipSync(readFileSync('node_modules/tree-sitter-c-sharp/tree-sitter-c_sharp.wasm')),
  )
  chmodSync('dist/cli.js', 0o755)
  copyFileSync('src/store/starter.sql', 'dist/starter.sql')
  writeFileSync('dist/generated/stamp', stamp)
}

const isCurrent = existsSync('dist/generated/stamp') && read('dist/generated/stamp') === stamp
if (!isCurrent) {
  rmSync('dist', { recursive: true, force: true })
  await buildAll()
}
if (process.argv.includes('--types') && !existsSync('dist/types')) {
  const flags = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--rootDir',
    'src',
    '--outDir',
    'dist/types',
  ]
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' })
}
