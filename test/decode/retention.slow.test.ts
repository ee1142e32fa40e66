import { expect, test } from 'vitest';
import { run, script } from '../support/command.js';
import { scaled } from '../support/counts.js';

const MEGABYTES = scaled(100, 20);
const LOAD_KERNEL = `json.loads('[' + '1,'.repeat(50_000) + '1]')`;

/** How many megabytes are still in use after `work`, whose result is kept. */
function retained(work, before = LOAD_KERNEL) {
  const source = `const { literalEval } = await import(${JSON.stringify(new URL('../../dist/python/index.js', import.meta.url))});
    const { coder } = await import(${JSON.stringify(new URL('../../dist/coder/index.js', import.meta.url))});
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    ${before};
    const before = used();
    globalThis.kept = await (async () => { ${work} })();
    await new Promise(setImmediate);
    console.log((used() - before) / 1e6);`;
  const { stdout, stderr } = run(process.execPath, ['--expose-gc', ...script(source)]);
  expect(stderr).toBe('');
  return Number(stdout);
}

const DOCUMENT = `const text = '{"a key of more than 13 characters": ["a small string to keep", 1.2345678901234567, 12345678901234567890], "b": "' + 'x'.repeat(${MEGABYTES * 1e6}) + '"}';
  const small = (value) => (value instanceof Map ? [...value] : Object.entries(value))[0];`;

const READS = [
  'json.loads(text)',
  'json.loads(text, { exact: true })',
  'json.loads(Buffer.from(text))',
  'json.loads(text, { strict: false, parseFloat: (number) => new json.RawNumber(number) })',
  'await json.load([text], { exact: true })',
  '(await json.items([text], "$", { exact: true }).next()).value',
  'literalEval(text, { exact: true })',
  'coder.loads(text.replace("keep", "keep, and __Shared__"))',
];

test.each(READS)('a small part of a large document does not keep it in memory: %s', (read) => {
  expect(retained(`${DOCUMENT} return small(${read});`)).toBeLessThan(3);
});

test('the measure above does see a document that is kept', () => {
  expect(retained(`${DOCUMENT} return text.slice(40, 60);`)).toBeGreaterThan(0.9 * MEGABYTES);
});

test('caches are bounded, and a large buffer is released', () => {
  const work = `for (let i = 0; i < ${scaled(300_000)}; i++) {
      const value = { ['a key that is never seen again ' + i]: 1, b: 2 };
      json.loads(json.dumps(value, { sortKeys: true, separators: [',' + ' '.repeat(i % 50 ? 0 : i % 61), ':'] }), { exact: true });
    }
    json.dumps({ ['k'.repeat(2e7)]: 1 });`;
  expect(retained(work)).toBeLessThan(10);
});

test('the kernel and its table of shapes keep at most 32 MB', () => {
  const work = `for (let i = 0; i < 40; i++) {
      const objects = Array.from({ length: 500 }, (_, k) => '{' + Array.from({ length: 20 }, (_, n) => '"' + [i, k, n] + '":1') + '}');
      json.loads('[' + objects + ']');
    }`;
  const megabytes = retained(work, '');
  expect(megabytes).toBeGreaterThan(5);
  expect(megabytes).toBeLessThan(32);
});
