// React Native's bundler refuses some current syntax. `npm run test:runtimes` runs it; this finds the known cases quickly.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { bundle } from '../scripts/bundle.js';
import { ROOT } from './support/data.js';

const REFUSED = {
  'class-static-blocks': 'class A { static { f(); } }',
  'import-meta': 'f(import.meta.url);',
  'regexp-set-notation': 'f(/[a--b]/v);',
  'top-level-await': 'await f();',
  using: '{ using a = f(); }',
};

/** Whether esbuild has to rewrite `code`, or cannot, for a target that lacks `features`. */
function usesAny(code, features) {
  const print = (supported) => transformSync(code, { format: 'esm', supported }).code;
  const unchanged = print({});
  try {
    return print(Object.fromEntries(features.map((name) => [name, false]))) !== unchanged;
  } catch {
    return true;
  }
}

test.each(Object.entries(REFUSED))('the check finds %s', (name, code) => {
  expect(usesAny(code, [name])).toBe(true);
});

test('no entry point has syntax that Metro refuses', () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json')));
  const names = Object.keys(exports).filter((name) => exports[name].default);
  const { text } = bundle(names.map((name, i) => `export * as entry${i} from 'pyjson${name.slice(1)}';`).join(''));
  const features = Object.keys(REFUSED);
  expect(usesAny(text, features) ? features.filter((name) => usesAny(text, [name])) : []).toEqual([]);
});
