import { expect, test } from 'vitest';
import { bundle } from '../scripts/bundle.js';

test.each(['browser', 'node'])(
  'a %s bundle of dumps and loads holds no Node module, no schema engine and no streams',
  (platform) => {
    const { modules, gzipped } = bundle("export { dumps, loads } from 'pyjson'", platform);
    expect(modules.filter((name) => /^node:|node_modules|platform|streams/.test(name))).toEqual([]);
    // This keeps it from growing. The target of 10 kB is not met: see docs/performance.md.
    // Node's has the kernel and the tables of Python's codecs too.
    expect(gzipped).toBeLessThan(platform === 'node' ? 44_000 : 16_450);
  },
);

test('a browser bundle of all but the schemas has no Node module, third-party code or code generation', () => {
  const { modules, text } = bundle(
    "export * from 'pyjson'; export * from 'pyjson/coder'; export * from 'pyjson/compat'; export * from 'pyjson/edit'; export * from 'pyjson/python'",
  );
  expect(modules.filter((name) => /^node:|node_modules|kernel.binary\.js/.test(name))).toEqual([]);
  expect(text).not.toMatch(/\beval\(|\bFunction\(/);
});
