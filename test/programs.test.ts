import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolders } from './support/data.js';
import { whyUnusable } from './support/programs.js';

const folder = scratchFolders();

test.skipIf(process.platform === 'win32').each([
  ['jq-1.8.1', '1.8', undefined],
  ['jq-1.8', '1.8', undefined],
  ['v1.5.1 (Variegata) 7dbb2e6', '1', undefined],
  ['jq-1.6', '*', undefined],
  ['jq-1.6', '1.8', '1.6'],
  ['jq-1.80', '1.8', '1.80'],
  ['jq-master', '1.8', 'unknown'],
])('a program that prints %j, for a test that needs %s', (banner, version, refused) => {
  const program = join(folder(), 'peer');
  writeFileSync(program, `#!/bin/sh\necho '${banner}'\n`, { mode: 0o755 });
  expect(whyUnusable(program, version)).toBe(refused && `it needs ${program} ${version}, and the PATH has ${refused}`);
});

test('a program that is missing', () => {
  expect(whyUnusable(join(folder(), 'peer'), '*')).toMatch(/peer is not on the PATH$/);
});
