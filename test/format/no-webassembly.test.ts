import { expect, test } from 'vitest';
import { BIN, pyjson, run } from '../support/command.js';

test('the command writes the same bytes without WebAssembly', () => {
  const input = '{"b":[1.50,1e3,"é\\u00e9",{}],"a":{"x":1,"x":[null]}}';
  const flags = ['--sort-keys', '--indent', '1'];
  const { stdout } = run(process.execPath, ['--jitless', BIN, ...flags], { input });
  expect(stdout).toMatch(/^\{\n "a": \{\n {2}"x": \[\n {3}null/);
  expect(stdout).toBe(pyjson(flags, input).stdout);
});
