import { expect, test } from 'vitest';
import { decodeSettings } from '../../src/decode/options.js';
import { items, loads } from '../../src/index.js';
import { runSync, wait } from '../../src/io/steps.js';
import { outlining } from '../../src/outline/outliner.js';
import { pyjson } from '../support/command.js';
import { document, sample } from '../support/documents.js';
import { collect, thrown, withEachEngine } from '../support/engines.js';
import { piecesOf } from '../support/format.js';

/** The cells of each line. */
function outline(text, size = 50_000, isLines = false) {
  const written = [];
  const sink = { write: (bytes) => wait(written.push(Buffer.from(bytes))) };
  const take = outlining({ settings: decodeSettings({}), framing: isLines ? 'lines' : 'document' }, sink, {
    rootPath: '$',
    mayBeEmpty: true,
  });
  for (const piece of piecesOf(text, [size])) runSync(take(piece));
  const lines = Buffer.concat(written)
    .toString()
    .matchAll(/^(.*?) {2,}([a-z|-]+) +(\d+) +(\S+%) {2}(.*)$/gm);
  return [...lines].map((match) => match.slice(1));
}

const pathsOf = (value) => outline(JSON.stringify(value)).map(([path]) => path);
const many = (length, make) => Array.from({ length }, (_, i) => make(i));
const keyed = (length, key, value = () => 0) => Object.fromEntries(many(length, (i) => [key(i), value(i)]));
/** A different word for each number, without digits. */
const word = (i) => i.toString(10).replace(/\d/g, (digit) => 'abcdefghij'[digit]);

withEachEngine(() => {
  test.each([1, 7, 50_000])('types, counts, shares and examples, in chunks of %i', (size) => {
    const rows =
      '{"id":null,"a b":[1.50,NaN]},{"\\u0069d":9007199254740991,"a b":""},{"a b":true,"id":-9007199254740992}';
    expect(outline(` {"rows":[${rows}],"text":"\u009b${'é\\n'.repeat(600)}","none":[]} `, size)).toEqual([
      ['$', 'object', '1', '100.0%', '{"rows": …}'],
      ['$.rows', 'array', '1', '4.1%', '[{"id": …}, …]'],
      ['$.rows[*]', 'object', '3', '3.9%', '{"id": …}'],
      ['$.rows[*].id', 'integer|unsafe-integer|null', '3', '1.5%', '-9007199254740992'],
      ["$.rows[*]['a b']", 'array|string|boolean', '3', '0.6%', 'true'],
      ["$.rows[*]['a b'][*]", 'float', '2', '0.3%', '1.50'],
      ['$.text', 'string', '1', '94.8%', `"\\u009b${'é\\n'.repeat(19)}…`],
      ['$.none', 'array', '1', '0.1%', '[]'],
    ]);
  });

  test('any split gives the same outline, and each path selects values', async () => {
    for (const text of sample(document, 3000)) {
      const rows = outline(text);
      expect(outline(text, 3), text).toEqual(rows);
      // [*] and .* are one selector, so it finds more where arrays and objects share a path.
      const isMixed = rows.some(([, types]) => types.startsWith('object|array'));
      for (const [path, , count] of rows) {
        const { length } = await collect(items([text], path));
        expect(isMixed ? Math.min(length, count) : length, `${path} in ${text}`).toBe(Number(count));
      }
    }
  });

  test('a fault is the one that checking finds', () => {
    for (const text of sample(document, 2000)) {
      for (const broken of [`[1,${text},2x]`, `{"a":${text},"b":[${text},]}`, `[${text},${text}`, `[0,${text}}`]) {
        const { message, path } = thrown(() => loads(broken));
        expect(
          thrown(() => outline(broken, 40)),
          broken,
        ).toMatchObject({ message, path });
      }
    }
  });

  test('each of JSON Lines is $', () => {
    expect(outline('{"a":1}\n\n{"a":2}\r\n3', 99, true).map((row) => row.slice(0, 3))).toEqual([
      ['$', 'object|integer', '3'],
      ['$.a', 'integer', '2'],
    ]);
    expect(outline('\n', 99, true)).toEqual([]);
  });
});

test.each([
  ['numbers', keyed(3, (i) => 100 + i)],
  ['dates', keyed(3, (i) => `2024-01-0${i}T00:00Z`)],
  ['UUIDs', keyed(3, (i) => `f81d4fae-7dec-11d0-a765-00a0c91e6bf${i}`)],
  ['numbered names', keyed(20, (i) => `user_${i}`)],
  ['many words', keyed(150, word)],
  ['too many words', keyed(5000, word, (i) => [0, '', null][i % 3])],
  ['a very long key', { a: 0, ['k'.repeat(2000)]: 0 }],
])('%s fold', (_, value) => {
  expect(pathsOf(value)).toEqual(['$', '$.*']);
});

test('keys that each object has of its own fold', () => {
  expect(pathsOf(many(20, (i) => ({ [word(i)]: 0 })))).toEqual(['$', '$[*]', '$[*].*']);
});

test('named records fold, and their figures add up', () => {
  const rows = outline(JSON.stringify(keyed(20, word, (i) => ({ n: i, tags: [i, i] }))));
  expect(rows.map(([path, , count]) => `${path} ${count}`).join()).toBe(
    '$ 1,$.* 20,$.*.n 20,$.*.tags 20,$.*.tags[*] 40',
  );
});

test.each([
  ['a few fields with digits', [{ x1: 0, y1: 0, sha256: 0 }], 3],
  ['years in every row', many(3, () => keyed(5, (i) => 2020 + i)), 5],
  ['a wide table', many(3, () => keyed(300, (i) => `col${i}`)), 300],
  ['settings of many kinds', [keyed(150, word, (i) => [0, '', true][i % 3])], 150],
])('%s stay', (_, value, keyCount) => {
  expect(pathsOf(value)).toHaveLength(2 + keyCount);
});

test('ids within ids fold on the way, and no value is lost', () => {
  const value = keyed(300, String, (i) =>
    keyed(
      200,
      (k) => `${i}-${k}`,
      () => [1],
    ),
  );
  expect(outline(JSON.stringify(value)).map((row) => row.slice(0, 4).join(' '))).toEqual([
    '$ object 1 100.0%',
    '$.* object 300 99.7%',
    '$.*.* array 60000 22.9%',
    '$.*.*[*] integer 60000 7.6%',
  ]);
});

test('endless or very deep paths are cut, and the lines say so', () => {
  const tree = (depth) => (depth === 0 ? '0' : `{"l":${tree(depth - 1)},"r":${tree(depth - 1)}}`);
  for (const text of [tree(16), `${'['.repeat(1000)}${']'.repeat(1000)}`]) {
    const rows = outline(text);
    expect(rows.length).toBeLessThanOrEqual(text[0] === '[' ? 101 : 10_000);
    expect(rows.at(-1)[4]).toMatch(/has deeper paths/);
    expect(rows.filter(([, , count, share]) => count !== '1' || share.startsWith('-'))).toEqual([]);
  }
});

test('the command outlines a sequence of documents', () => {
  expect(pyjson(['--paths', '--json-stream'], '{"a":1}{\n"a":2}').stdout).toMatch(
    /^\$ +object +2 .*\n\$\.a +integer +2 /,
  );
});

test('the command outlines a selection under its own path', () => {
  expect(pyjson(['--paths', '--select', '$.a[*]'], '{"a": [{"b": 1}], "c": 0}').stdout).toBe(
    '$.a[*]    object   1  100.0%  {"b": …}\n$.a[*].b  integer  1   12.5%  1\n',
  );
});

test('on a terminal, examples are cut and a long path gets its own line', () => {
  const text = JSON.stringify({ 名前: 'あ'.repeat(30), 'a key that is much too long': 1 });
  const written = [];
  const sink = { write: (bytes) => wait(written.push(Buffer.from(bytes))) };
  const take = outlining({ settings: decodeSettings({}), framing: 'document' }, sink, {
    rootPath: '$',
    terminalWidth: 48,
  });
  for (const piece of piecesOf(text, [100])) runSync(take(piece));
  expect(Buffer.concat(written).toString().split('\n')).toEqual([
    '$               object   1  100.0%  {"名前": …}',
    `$['名前']       string   1   68.1%  "あああああ…`,
    "$['a key that is much too long']",
    '                integer  1    0.7%  1',
    '',
  ]);
});
