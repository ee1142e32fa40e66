// The quick check of the committed binaries. binary.slow.test.ts compiles them.
import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { moduleNames, staleModules } from '../../scripts/kernel-sources.js';
import { ROOT, scratchFolders } from '../support/data.js';

const folder = scratchFolders();

test('each binary was built from the present sources', () => {
  expect(moduleNames(ROOT)).toContain('reader');
  expect(staleModules(ROOT), 'run npm run build:kernel').toEqual([]);
});

test.each([
  ['assembly/writer/index.ts', ['writer']],
  ['assembly/reader/asconfig.json', ['reader']],
  ['assembly/spell/powers.ts', expect.arrayContaining(['writer'])],
  ['src/kernel/contract.ts', expect.arrayContaining(['reader'])],
  ['assembly/unused.ts', []],
])('a change to %s makes only the modules that use it stale', (file, stale) => {
  const root = folder();
  for (const part of ['assembly', 'src/kernel']) cpSync(join(ROOT, part), join(root, part), { recursive: true });
  appendFileSync(join(root, file), '\n');
  expect(staleModules(root)).toEqual(stale);
});
