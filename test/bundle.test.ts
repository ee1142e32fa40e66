import { expect, test } from 'vitest';
import { z } from 'zod';
import { bundle } from '../scripts/bundle.js';

test.each(['browser', 'node'])(
  'a %s bundle of dumps and loads holds no Node module, no schema engine and no streams',
  (platform) => {
    const { modules, gzipped } = bundle("export { dumps, loads } from 'pyjson'", platform);
    expect(modules.filter((name) => /^node:|node_modules|platform|streams/.test(name))).toEqual([]);
    // This keeps it from growing unnoticed.
    // Node's has the kernel and the tables of Python's codecs too.
    expect(gzipped).toBeLessThan(platform === 'node' ? 56_500 : 21_500);
  },
);

test('a browser bundle writes a small value, and names exact when a schema fails', async () => {
  const { text } = bundle("export { dumps, loads } from 'pyjson'");
  const { dumps, loads } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  expect(new Set(Array.from({ length: 50 }, () => dumps({ a: [1] })))).toEqual(new Set(['{"a": [1]}']));
  expect(() => loads('[1.0]', { exact: true, schema: z.array(z.number()) })).toThrow(/With exact.*toPlain/);
});

test('a browser bundle of all but the schemas has no Node module, third-party code or code generation', () => {
  const { modules, text } = bundle(
    "export * from 'pyjson'; export * from 'pyjson/coder'; export * from 'pyjson/compat'; export * from 'pyjson/edit'; export * from 'pyjson/python'",
  );
  expect(modules.filter((name) => /^node:|node_modules|kernel.binaries.\w+\.js/.test(name))).toEqual([]);
  expect(text).not.toMatch(/\beval\(|\bFunction\(/);
});
