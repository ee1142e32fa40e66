import { expect, test } from 'vitest';
import { run } from '../support/command.js';

const MODULE = JSON.stringify(new URL('../../dist/python/index.js', import.meta.url));

test.each([
  ['ten million integers', "literalEval('[' + '12, '.repeat(1e7) + ']').length", 1e7],
  ['a tuple of them', "literalEval('12, '.repeat(1e7)).length", 1e7],
  ['a set of one of them', "literalEval('{' + '12, '.repeat(1e7) + '}').size", 1],
  ['two million pairs', "literalEval('[' + '(1, 2), '.repeat(2e6) + ']').length", 2e6],
  ['ten million escapes', String.raw`literalEval('"' + 'a\\n'.repeat(1e7) + '"').length`, 2e7],
  ['repr of five million integers', 'repr(new Array(5e6).fill(12)).length', 2e7],
  ['repr of a Map', 'repr(new Array(2e6).fill().reduce((map, _, i) => map.set(1e6 + i, 0), new Map())).length', 24e6],
  ['repr of ten million bytes', 'repr(new Uint8Array(1e7)).length', 4e7 + 3],
])('%s in a heap of 256 MB', (_, expression, expected) => {
  const source = `import { literalEval, repr } from ${MODULE}; console.log(${expression});`;
  const { stdout, stderr } = run(process.execPath, [
    '--max-old-space-size=256',
    '--input-type=module',
    '--eval',
    source,
  ]);
  expect(stderr).toBe('');
  expect(stdout).toBe(`${expected}\n`);
});
