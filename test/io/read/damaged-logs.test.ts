import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { loadLines } from '../../../src/index.js';
import { findIllFormed } from '../../../src/stream/utf8.js';
import { chunksOf } from '../../support/chunks.js';
import { sample } from '../../support/documents.js';
import { collect } from '../../support/engines.js';

test.each([1, 2, 3, 4, 5, 4096])('a log that starts with %i NULs loses only its first line', async (count) => {
  const bytes = Buffer.concat([Buffer.alloc(count), Buffer.from('{"n":1}\n{"n":2}\n{"n":3}\n')]);
  for (const size of [1, 9999]) {
    const onError = vi.fn();
    expect(await collect(loadLines(chunksOf(bytes, [size]), { onError }))).toEqual([{ n: 2 }, { n: 3 }]);
    expect(onError.mock.calls).toMatchObject([[{ lineno: 1, colno: 1 }, 1]]);
  }
});

test('ill-formed UTF-8 is found where TextDecoder replaces it', () => {
  const byte = fc.constantFrom(
    0x41,
    0x41,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbe,
    0xc0,
    0xc2,
    0xe0,
    0xe9,
    0xed,
    0xf0,
    0xf4,
    0xf5,
    0xff,
  );
  for (const codes of sample(fc.array(byte, { maxLength: 30, size: 'max' }), 20_000)) {
    const bytes = Buffer.from(codes);
    const strict = new TextDecoder('utf-8', { fatal: true });
    let [text, done] = ['', 0];
    for (const [start, end] of findIllFormed(bytes))
      [text, done] = [`${text}${strict.decode(bytes.subarray(done, start))}\ufffd`, end];
    expect(text + strict.decode(bytes.subarray(done)), bytes.toString('hex')).toBe(new TextDecoder().decode(bytes));
  }
});

test.each([
  ['utf-8', Buffer.from('"é日"\n'), Buffer.from('"\xe9"\n', 'latin1'), 1],
  ['utf-16le', Buffer.from('"é日"\n', 'utf16le'), Buffer.from('"\ud800"\n', 'utf16le'), 2],
  ['shift_jis', Buffer.from('2293fa93fa220a', 'hex'), Buffer.from('2293220a', 'hex'), 1],
])('each stray byte in a long log in %s costs one line, and has its offset', async (encoding, good, bad, within) => {
  const lines = Array.from({ length: 12_000 }, (_, i) => (i % 997 === 5 || i % 997 === 7 ? bad : good));
  const expected = [];
  lines.reduce((offset, line, i) => {
    if (line === bad) expected.push([i + 1, offset + within]);
    return offset + line.length;
  }, 0);
  const found = [];
  const onError = ({ msg }, lineno) => found.push([lineno, Number(/at byte (\d+)/.exec(msg)[1])]);
  const values = await collect(loadLines(Buffer.concat(lines), { encoding, onError }));
  expect(found).toEqual(expected);
  expect(values).toHaveLength(lines.length - expected.length);
  expect(new Set(values).size).toBe(1);
});
