import { appendFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, script } from '../support/command.js';
import { scratchFolders } from '../support/data.js';

const path = join(scratchFolders()(), 'rows.json');

function loadInSmallHeap() {
  const source = `const outcome = await json.load(${JSON.stringify(path)}).then((rows) => rows.length, (error) => error);
    console.log(JSON.stringify(outcome));`;
  const { stdout, stderr } = run(process.execPath, ['--max-old-space-size=512', ...script(source)]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('a cut file of 205 MB gets its error in a heap in which the whole file loads', () => {
  // One character beyond Latin-1 doubles the size of the text as a string.
  writeFileSync(path, '["日"');
  const block = `,\n{"id": 1, "bio": "${'lorem ipsum '.repeat(15)}"}`.repeat(10_000);
  for (let i = 0; i < 102; i++) appendFileSync(path, block);
  appendFileSync(path, ',\n"日本"]');
  const { size } = statSync(path);
  expect(size).toBeGreaterThan(205e6);
  expect(loadInSmallHeap()).toBe(1_020_002);

  truncateSync(path, size - 2);
  expect(loadInSmallHeap()).toMatchObject({ code: 'truncated', lineno: 1_020_002, colno: 1, path: [1_020_001] });
  truncateSync(path, size - 3);
  expect(loadInSmallHeap()).toMatchObject({ code: 'encoding', lineno: 1_020_002, colno: 3 });
});
