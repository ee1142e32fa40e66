// Builds the JavaScript in dist/. build-types.js adds the types.
import { chmodSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import { asciiOnly, builtinsWithoutImport } from './build-plugins.js';
import { conditionalEntries, nodeAliases, publicEntries } from './entries.js';
import { loadedOnDemand } from './lazy-cli-modules.js';
import { licenceNotices } from './licence-notices.js';

rmSync('dist', { recursive: true, force: true });

const sources = (names) => Object.fromEntries(names.map((name) => [name, `src/${name}.ts`]));

// Wherever our code or the schema engine's names one of these globals, it gets one that works where the global is missing.
const fromWebGlobals = (name) => [name, [resolve('src/core/web-globals.ts'), name.replace('Symbol.', '')]];
const replaced = ['TextEncoder', 'TextDecoder', 'Symbol.asyncIterator'];
const transform = { inject: Object.fromEntries(replaced.map(fromWebGlobals)) };

/** Whether the root entry point imports a module, directly or not. */
function isUnderRoot(id, context) {
  const reached = new Set([id]);
  for (const next of reached) for (const importer of context.getModuleInfo(next).importers) reached.add(importer);
  return reached.has(resolve('src/index.ts'));
}

/** A chunk of the root's modules that match `test`. What only other entry points need stays out of it. */
const rootChunk = (name, test) => ({
  test,
  debugName: name,
  name: (id, context) => (isUnderRoot(id, context) ? name : null),
});

/** Folds constants, but keeps the names of functions and short lines: Node prints the line of an uncaught error. */
const keepNames = { function: true, class: true };
const compressed = { compress: { keepNames, target: 'es2022' }, mangle: false, codegen: { removeWhitespace: false } };

// For bundlers, which choose among the conditional imports, and drop whole files that a program does not use.
await build({
  input: sources([...publicEntries, ...conditionalEntries]),
  external: [/^#/, /^node:/, './wasm-reader.js'],
  makeAbsoluteExternalsRelative: false,
  platform: 'neutral',
  plugins: [licenceNotices()],
  transform,
  optimization: { inlineConst: { mode: 'all' } },
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    minifyInternalExports: false,
    minify: compressed,
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [
        rootChunk('engines', /src[\\/](core|kernel|decode|encode)[\\/](?!kernel[\\/])/),
        rootChunk('streams', /src[\\/](jsonpath|stream|io)[\\/]/),
      ],
    },
  },
});

// What a browser fetches later. It has its own copy of the few helpers that it needs.
await build({
  input: sources(['decode/tape/wasm-reader']),
  platform: 'neutral',
  resolve: { alias: nodeAliases },
  treeshake: { moduleSideEffects: false },
  optimization: { inlineConst: { mode: 'all' } },
  output: { dir: 'dist' },
});

// For Node, Bun and Deno. All that the root needs is one file, which the other entry points share.
await build({
  input: sources(publicEntries),
  platform: 'neutral',
  plugins: [builtinsWithoutImport(), asciiOnly('chunks/library.js'), licenceNotices()],
  transform,
  resolve: { alias: nodeAliases },
  optimization: { inlineConst: { mode: 'all' } },
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist/node',
    chunkFileNames: 'chunks/[name].js',
    minifyInternalExports: false,
    comments: { jsdoc: false },
    // Short names for local variables make it parse sooner.
    minify: { ...compressed, mangle: { toplevel: false, keepNames } },
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [rootChunk('library', /^(?!.*src[\\/]index\.ts$)/)],
    },
  },
});

// For loaders that cannot require an ES module, such as Jest's. They run on Node, even where they imitate a browser.
await build({
  input: sources(publicEntries),
  platform: 'node',
  plugins: [licenceNotices()],
  transform,
  resolve: { alias: nodeAliases },
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    esModule: true,
    entryFileNames: '[name].cjs',
    chunkFileNames: 'chunks/[name].cjs',
  },
});

// The command is CommonJS with its own copy of the library: starting Node's ES module loader takes longer
// than all that the command does for a small file.
await build({
  input: { main: 'src/cli/main.ts' },
  platform: 'node',
  plugins: [loadedOnDemand(), asciiOnly('main.cjs'), licenceNotices()],
  resolve: { alias: nodeAliases },
  output: {
    dir: 'dist/cli',
    minify: true,
    format: 'cjs',
    strict: true,
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name].cjs',
  },
});
chmodSync('dist/cli/main.cjs', 0o755);
