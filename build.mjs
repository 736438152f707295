// Builds dist/, unless it is current.
//   --types  also writes the type declarations, for the package
//   --dev    builds .fingerpost/dev instead, with source maps and without minifying, for dev.mjs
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
import { resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

process.chdir(import.meta.dirname)
const isDev = process.argv.includes('--dev')
const outdir = isDev ? '.fingerpost/dev' : 'dist'
const stampFile = `${outdir}/generated/stamp`
const readableOrSmall = isDev ? { sourcemap: 'inline' } : { minify: true }

const read = (path) => readFileSync(path, 'utf8')

/** The stamp changes with anything that the build reads. It tells whether a build is current, and is part of every ETag. */
function computeStamp() {
  const sources = readdirSync('src', { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => `${entry.parentPath}/${entry.name}`)
  const hash = createHash('sha256')
  for (const path of ['package.json', 'package-lock.json', 'build.mjs', ...sources]) {
    if (existsSync(path)) hash.update(read(path))
  }
  return hash.digest('hex').slice(0, 12)
}

async function bundleForBrowser(entry) {
  const { outputFiles } = await build({
    entryPoints: [`src/${entry}`],
    bundle: true,
    write: false,
    target: ['chrome120', 'firefox130', 'safari17.5'],
    charset: 'utf8',
    define: { 'process.env.NODE_ENV': '"production"' },
    ...readableOrSmall,
  })
  return outputFiles[0].text
}

async function collectEditorFiles() {
  const icons = 'node_modules/@fortawesome/fontawesome-free'
  const readBootstrap = (name) =>
    read(`node_modules/${name}/dist/css/bootstrap.min.css`).replace(/\/\*# sourceMappingURL.*/, '')
  return {
    'index.html': read('src/editor/index.html'),
    'editor.js': await bundleForBrowser('editor/main.tsx'),
    'editor.css': await bundleForBrowser('editor/styles/index.css'),
    'preview.html': read('src/editor/preview/preview.html'),
    'preview.css': await bundleForBrowser('editor/styles/preview-frame.css'),
    'logo.svg': read('src/editor/logo.svg'),
    'icons.css':
      read(`${icons}/css/fontawesome.min.css`) + read(`${icons}/css/solid.min.css`).replaceAll('../webfonts/', ''),
    'fa-solid-900.woff2': readFileSync(`${icons}/webfonts/fa-solid-900.woff2`),
    'bootstrap3.css': readBootstrap('bootstrap3'),
    'bootstrap5.css': readBootstrap('bootstrap5'),
  }
}

/** Writes a module that the source imports as `#<name>`. src/assets.d.ts has its types. */
function writeModule(name, values) {
  const lines = Object.entries(values).map(([key, value]) => `export const ${key} = ${JSON.stringify(value)}\n`)
  writeFileSync(`${outdir}/generated/${name}.js`, lines.join(''))
}

/** The Worker serves the browser's files from its own bundle, so they are built first. */
async function writeGeneratedModules(stamp) {
  mkdirSync(`${outdir}/generated`, { recursive: true })
  const editorFiles = Object.entries(await collectEditorFiles())
  const compress = ([name, content]) => [name, gzipSync(content, { level: 9 }).toString('base64')]
  writeModule('build', { build: stamp, version: JSON.parse(read('package.json')).version })
  writeModule('assets', {
    styles: await bundleForBrowser('browser/styles/index.css'),
    script: await bundleForBrowser('browser/page/index.ts'),
    editorFileNames: editorFiles.map(([name]) => name),
  })
  writeModule('editor-assets', { files: Object.fromEntries(editorFiles.map(compress)) })
}

const generatedModules = {
  name: 'generated-modules',
  setup(plugin) {
    plugin.onResolve({ filter: /^#(build|assets|editor-assets)$/ }, ({ path }) => ({
      path: resolve(outdir, 'generated', `${path.slice(1)}.js`),
    }))
  },
}

const sharedOptions = {
  bundle: true,
  format: 'esm',
  target: 'es2024',
  outdir,
  external: ['cloudflare:*'],
  plugins: [generatedModules],
  logLevel: 'warning',
}

function buildWorkers() {
  return build({
    ...sharedOptions,
    ...readableOrSmall,
    entryPoints: { worker: 'src/worker/main.ts', 'serve-worker': 'src/worker/example/main.ts' },
    platform: 'browser',
    conditions: ['workerd'],
    mainFields: ['module', 'browser', 'main'],
    // workerd compiles a module only when it is imported, so a read never pays for the importer or the editor.
    splitting: true,
    chunkNames: 'chunks/[hash]',
  })
}

async function buildPackage() {
  await build({
    ...sharedOptions,
    entryPoints: {
      index: 'src/index.ts',
      client: 'src/client/index.ts',
      'worker-library': 'src/worker/index.ts',
      cli: 'src/cli/main.ts',
    },
    platform: 'neutral',
    packages: 'external',
    sourcemap: isDev && 'inline',
  })
  const grammar = readFileSync('node_modules/tree-sitter-c-sharp/tree-sitter-c_sharp.wasm')
  writeFileSync(`${outdir}/c-sharp.wasm.gz`, gzipSync(grammar))
  chmodSync(`${outdir}/cli.js`, 0o755)
  copyFileSync('src/store/starter.sql', `${outdir}/starter.sql`)
}

function writeTypes() {
  const flags = '--noEmit false --declaration --emitDeclarationOnly --rootDir src --outDir dist/types'.split(' ')
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' })
}

const stamp = computeStamp()
if (!existsSync(stampFile) || read(stampFile) !== stamp) {
  rmSync(outdir, { recursive: true, force: true })
  await writeGeneratedModules(stamp)
  await buildWorkers()
  await buildPackage()
  writeFileSync(stampFile, stamp)
}
if (process.argv.includes('--types') && !existsSync('dist/types')) writeTypes()
