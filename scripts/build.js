// Builds the JavaScript in dist/. `tsc` adds the types.
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'rolldown';
import { conditionalEntries, nodeAliases } from './conditions.js';
import { licenceNotices } from './licence-notices.js';
import { asciiEntry, loadedOnDemand } from './quick-start.js';

rmSync('dist', { recursive: true, force: true });

const ENTRIES = ['index', 'coder/index', 'edit/index', 'python/index', 'schema/index', ...conditionalEntries];

// The library is a few chunks, not a file for each module. Node then loads it several times faster,
// and V8 can inline across what were module boundaries.
await build({
  input: Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`])),
  external: [/^#/, /^node:/],
  platform: 'neutral',
  plugins: [licenceNotices()],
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
          test: /src[\\/](core|kernel|decode|encode)[\\/](?!binary|codec|native-writer|tape(?!-flags))/,
        },
        { name: 'streams', test: /src[\\/](stream|io)[\\/](?!platform-|file-)/ },
      ],
    },
  },
});

// The command is CommonJS with its own copy of the library: starting Node's ES module loader takes longer
// than all that the command does for a small file.
await build({
  input: { main: 'src/cli/main.ts' },
  platform: 'node',
  plugins: [loadedOnDemand(), asciiEntry(), licenceNotices()],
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
