import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DATA = process.env.PYJSON_DATA ?? fileURLToPath(new URL('../../shared/data', import.meta.url));
const CORPUS = join(DATA, 'corpus');
export const hasCorpus = existsSync(CORPUS);

export const record = (i) => ({
  id: i,
  name: `User ${i}`,
  email: `user${i}@example.com`,
  active: i % 3 === 0,
  score: ((i * 37) % 10_000) / 100,
  city: ['Zürich', 'Lagos', 'Lima', 'Oslo'][i % 4],
  note: null,
});

const ring = (i) => Array.from({ length: 50 }, (_, k) => [Math.sin(i * 50 + k) * 180, Math.cos(i * 50 + k) * 90]);
const SENTENCES = [
  'Съешь же ещё этих мягких булок. ',
  '色は匂へど散りぬるを、',
  'نص حكيم له سر قاطع. ',
  'नमस्ते दुनिया 😀 ',
];
export const many = (length, make) => Array.from({ length }, (_, i) => make(i));
/** Through bytes, so that the text is one flat string, as it is from a file. */
const textOf = (value, indent) => Buffer.from(JSON.stringify(value, null, indent)).toString();

function readDocument(name) {
  const text = readFileSync(join(CORPUS, name), 'utf8');
  return name.endsWith('.ndjson') ? Buffer.from(`[${text.trim().replaceAll('\n', ',')}]`).toString() : text;
}

/** The documents that the geometric means are over. */
export function corpus() {
  if (hasCorpus) return readdirSync(CORPUS).map((name) => [name.replace(/\.\w+$/, ''), readDocument(name)]);
  return [
    [
      'nested',
      textOf(
        many(2000, (i) => ({ ...record(i), friends: [record(i + 1)] })),
        2,
      ),
    ],
    ['coordinates', textOf(many(500, ring))],
    ['prose', textOf(many(1000, (i) => ({ i, body: 'The quick brown fox jumps over the lazy dog.\n'.repeat(20) })))],
  ];
}

export function extras() {
  const lines = [
    { sku: 'A-100', qty: 2, price: 19.99 },
    { sku: 'B-200', qty: 1, price: 5.5 },
  ];
  const user = { name: 'Ada', email: 'ada@example.com', active: true };
  return [
    ['message', textOf({ id: 123_456, type: 'order.created', user, lines, note: null })],
    ['records', textOf(many(5000, record))],
    ['non-Latin', textOf(many(2000, (i) => ({ id: i, text: SENTENCES[i % 4].repeat(5) })))],
  ];
}

/** What the large arrays are made of. */
export const ELEMENTS = {
  records: (i) => JSON.stringify(record(i)),
  coordinates: (i) => JSON.stringify(ring(i)),
};

/** Writes about `size` bytes of elements, between `open` and `close`. */
export function writeLarge(path, size, element, [open, separator, close] = ['[', ',', ']']) {
  const block = many(1000, element).join(separator);
  const next = Buffer.from(separator + block);
  const fd = openSync(path, 'w');
  for (let written = writeSync(fd, open + block); written < size; ) written += writeSync(fd, next);
  writeSync(fd, close);
  closeSync(fd);
  return path;
}
