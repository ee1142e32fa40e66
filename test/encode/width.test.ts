import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { ByteBuffer } from '../../src/core/byte-buffer.js';
import { fitToWidth, WidthFilter } from '../../src/encode/width.js';
import { dumpStream, dumps, JSONEncoder, loads } from '../../src/index.js';
import { document, sample } from '../support/documents.js';
import { withEachEngine } from '../support/engines.js';

const EXAMPLE = {
  size: [640, 480],
  box: [
    { x: 1, y: 2 },
    { x: 30, y: 40 },
  ],
};
const EXPECTED = '{\n  "size": [640, 480],\n  "box": [\n    {"x": 1, "y": 2},\n    {"x": 30, "y": 40}\n  ]\n}';

/** The rule as the docs state it, in quadratic time. */
function model(value, width, indent, margin = '', key = '', comma = '') {
  const write = (part) => dumps(part, { ensureAscii: false });
  const line = margin + key + write(value) + comma;
  const isArray = Array.isArray(value);
  const members = isArray || value instanceof Map ? [...value.entries()] : [];
  if (members.length === 0 || [...line].length <= width) return line;
  const lines = members.map(([name, member], i) =>
    model(member, width, indent, margin + indent, isArray ? '' : `${write(name)}: `, i < members.length - 1 ? ',' : ''),
  );
  const [open, close] = isArray ? '[]' : '{}';
  return [margin + key + open, ...lines, margin + close + comma].join('\n');
}

function filterInChunks(text, width, size) {
  const bytes = Buffer.from(text);
  const output = new ByteBuffer();
  const filter = new WidthFilter(width, output);
  for (let at = 0; at < bytes.length; at += size) filter.write(bytes.subarray(at, at + size));
  filter.end();
  return output.takeText();
}

const cases = fc.tuple(
  document.map((text) => loads(text, { exact: true })),
  fc.nat(120),
  fc.constantFrom('', ' ', '  ', '\t', ' '.repeat(8)),
);

withEachEngine(() => {
  test('dumps, dumpStream and iterencode keep on one line what fits', async () => {
    const options = { indent: 2, width: 24 };
    expect(dumps(EXAMPLE, options)).toBe(EXPECTED);
    expect(await new Response(dumpStream(EXAMPLE, { ...options, end: '\n' })).text()).toBe(`${EXPECTED}\n`);
    expect([...new JSONEncoder(options).iterencode(EXAMPLE)].join('')).toBe(EXPECTED);
  });

  test('random values are laid out by the rule', () => {
    for (const [value, width, indent] of sample(cases, 6000))
      expect(dumps(value, { indent, width, ensureAscii: false })).toBe(model(value, width, indent));
  });

  test('a value of many chunks is laid out by the rule, and each hook runs once', () => {
    const rows = Array.from({ length: 3000 }, (_, i) => [i, ['x'.repeat(i === 70 ? 100_000 : i % 40)]]);
    const convert = vi.fn((set) => [...set]);
    const text = dumps(
      rows.map((row) => new Set(row)),
      { indent: 2, width: 30, default: convert },
    );
    expect(text).toBe(model(rows, 30, '  '));
    expect(convert).toHaveBeenCalledTimes(rows.length);
  });
});

test('where the chunks are cut does not matter', () => {
  for (const [[value, width, indent], size] of sample(fc.tuple(cases, fc.integer({ min: 1, max: 9 })), 6000))
    expect(filterInChunks(dumps(value, { indent, ensureAscii: false }), width, size)).toBe(model(value, width, indent));
});

test('the indent, the key and the comma count', () => {
  const fits = (width) => dumps({ a: [1, 2], b: 'x'.repeat(20) }, { indent: 2, width }).includes('[1, 2]');
  expect(fits('  "a": [1, 2],'.length)).toBe(true);
  expect(fits('  "a": [1, 2]'.length)).toBe(false);
});

test('colours take no columns', () => {
  const paint = (text) => text.replace(/[[\]{}]|"\w+"|\d+/g, '\x1b[1;34m$&\x1b[0m');
  for (const size of [1, 3, 1000])
    expect(filterInChunks(paint(dumps(EXAMPLE, { indent: 2 })), 22, size)).toBe(paint(EXPECTED));
});

test('each of several documents is written as soon as its line ends', () => {
  const output = new ByteBuffer();
  const filter = new WidthFilter(80, output);
  for (const id of [1, 2]) {
    filter.write(Buffer.from(`[\n  ${id}\n]\n`));
    expect(output.takeText()).toBe(`[${id}]\n`);
  }
});

test('no more than a line is held', () => {
  const output = new ByteBuffer();
  const filter = new WidthFilter(20, output);
  for (const text of [`[\n${'  1,\n'.repeat(10)}`, `  [\n    "${'x'.repeat(30)}`]) {
    filter.write(Buffer.from(text));
    expect(output.takeText()).toBe(text);
  }
});

test('a text may start with a key and end in a comma', () => {
  expect(fitToWidth('  "a": [\n    1\n  ],', 11)).toBe('  "a": [1],');
});

test('width needs indent to have an effect, and separators that are JSON', () => {
  expect(dumps(EXAMPLE, { width: 1 })).toBe(dumps(EXAMPLE));
  expect(dumps(EXAMPLE, { indent: 2, width: Infinity })).toBe(dumps(EXAMPLE));
  expect(dumps(EXAMPLE, { indent: 2, width: 0 })).toBe(dumps(EXAMPLE, { indent: 2 }));
  expect(dumps([{ a: 1 }, 2], { indent: 2, width: 14, separators: [', ', ' : '] })).toBe('[{"a" : 1}, 2]');
  expect(() => dumps(1, { indent: '→', width: 9 })).toThrow('With width, indent may hold only spaces and tabs');
  expect(() => dumps(1, { indent: 1, width: 9, separators: [',\n', ':'] })).toThrow('With width');
  expect(() => dumps(1, { width: -1 })).toThrow('Option width must be a whole number');
});
