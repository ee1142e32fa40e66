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
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [
        {
          name: 'engines',
          test: /src[\\/](core|kernel|decode|encode)[\\/](?!.*\.browser|binaries|writer-kernel|kernel[\\/]|runtime|charset.codec|tape.(?!flags))/,
        },
        { name: 'streams', test: /src[\\/](jsonpath|stream|io)[\\/](?!platform|node[\\/])/ },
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

const keepNames = { function: true, class: true };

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
    // Functions keep their names for stack traces, and lines stay short, since Node prints that of an uncaught error.
    minify: {
      compress: { keepNames },
      mangle: { toplevel: false, keepNames },
      codegen: { removeWhitespace: false },
    },
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{ name: 'library', test: /builtin:|src[\\/](core|kernel|decode|encode|jsonpath|stream|io)[\\/]/ }],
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
