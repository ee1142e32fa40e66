// Bundles the table with Metro as React Native configures it, and runs it on Hermes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { createProject, expectAllPass, installed, WASM_IN_BASE64 } from './project.js';

const METRO_CONFIG = `
  const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
  module.exports = mergeConfig(getDefaultConfig(__dirname), {
    watchFolders: [${JSON.stringify(installed(''))}],
    cacheStores: [],
    maxWorkers: 1,
    resolver: { useWatchman: false },
    // The default starts React Native itself, which needs a phone.
    serializer: { getModulesRunBeforeMainModule: () => [] },
  });`;

const { cwd, run } = createProject({
  'metro.config.cjs': METRO_CONFIG,
  'babel.config.cjs': "module.exports = { presets: ['module:@react-native/babel-preset'] };",
  'index.js': `
    import { loads } from 'pyjson';
    import { EVERYWHERE, runRows, SCHEMA_ROW } from './table.js';
    const missing = ['what is missing', 'undefined,undefined', () => [typeof TextDecoder, typeof Symbol.asyncIterator]];
    const utf16 = ['UTF-16', 'Reading utf-16le needs a TextDecoder, and this runtime has none', () => loads(Uint8Array.of(49, 0))];
    runRows([...EVERYWHERE, SCHEMA_ROW, missing, utf16]).then((results) => print(JSON.stringify(results)));`,
});

test('Metro bundles every entry point, and Hermes runs them', async () => {
  const flags = ['--config', 'metro.config.cjs', '--platform', 'android', '--minify', 'false', '--out', 'app.js'];
  const metro = await run(process.execPath, installed('metro/src/cli.js'), 'build', 'index.js', ...flags);
  expect(metro.stdout + metro.stderr).not.toMatch(/warn/i);
  expect(readFileSync(join(cwd, 'app.js')).includes(WASM_IN_BASE64)).toBe(false);
  const [additions] = buildSync({
    entryPoints: [installed('../hermes-additions.js')],
    bundle: true,
    write: false,
  }).outputFiles;
  writeFileSync(join(cwd, 'app.js'), additions.text + readFileSync(join(cwd, 'app.js')));
  const { stdout } = await run(installed('hermes-engine-cli/linux64-bin/hermes'), '-w', 'app.js');
  expectAllPass(JSON.parse(stdout));
});
