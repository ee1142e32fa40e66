import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { createParser } from 'eventsource-parser';
import { expect, test, vi } from 'vitest';
import * as places from '../../src/core/place.js';
import * as hints from '../../src/decode/hints.js';
import { items, load, loadAll, loadLines, loads } from '../../src/index.js';
import { extract } from '../../src/partial/index.js';
import { literalEval } from '../../src/python/index.js';
import { BIN, pyjson, run } from '../support/command.js';
import { scratchFolders } from '../support/data.js';
import { collect, rejected, thrown } from '../support/engines.js';

/** `[1]`, from `zstd --no-check`. */
const ZSTD = Buffer.from('28b52ffd00581900005b315d', 'hex');

const CASES = [
  ["{'a': 1}", /Python or JSON5.*literalEval/],
  ["{'a': None}", /are Python, not JSON/],
  ["{'url': 'http://a.b, c: d', 1: 2}", /Python or JSON5/],
  ["{'a': 1, b: 'None'}", /^JSON5/],
  ['// settings\n{\n  port: 80}', /^JSON5/],
  ["/* a\n b */ ['x']", /^JSON5/],
  [`// don't, note: this\n{"a": "{b: 'c'}"}`, /no comments/],
  ['{größe: 1}', /^JSON5/],
  ['{max-age: 1}', /This key is unquoted/],
  ['<<<<<<< HEAD\n{}', /merge conflict/],
  ['{\r\n<<<<<<< HEAD\r\n"a": 1', /merge conflict/],
  ['{"a": 1\n=======\n', /merge conflict/],
  ['[1,\n||||||| base\n', /merge conflict/],
  ['{}\n>>>>>>> origin/main:a.json', /merge conflict/],
  ['\n<think>\nSo, ```json\n{}\n```</think>{}', /reasoning block/],
  ['<thinking>a</thinking>{}', /reasoning block/],
  ['Let me see.\n</think>\n{}', /reasoning block/],
  ['data: {"a": 1}\n\n', /server-sent events/],
  [': ping\r\n\r\nevent: start\r\nid: 1\r\ndata:[DONE]', /server-sent events/],
  ['<?xml version="1.0"?>', /XML/],
  ['<thinkpad>', /XML/],
  ['{"a": None}', /literalEval/],
  ['[True]', /literalEval/],
  ['{\n // port\n "a": 1}', /no comments/],
  ['/* licence */ {}', /no comments/],
  ['[1] # done', /no comments/],
  ['[1,]', /trailing comma/],
  ['{"a": 1,\n}', /trailing comma/],
  ['{name: 1}', /unquoted/],
  ['{"a":1,2: 3}', /unquoted/],
  ['{“a”: 1}', /curly quote/],
  ['{"a":\xa01}', /non-breaking/],
  ['"one\ntwo"', /raw newline/],
  ['"C:\\Users"', /Windows path/],
  ['"C:\\users"', /Windows path/],
  ['{"price": 1,50}', /decimal comma/],
  ['1,5', /decimal comma/],
  ['{"a": 1}\n{"a": 2}', /loadAll/],
  ['1\n2', /loadAll/],
  ['```json\n{}\n```', /Markdown/],
  ['Here it is:\n```json\n{}\n```', /Markdown/],
  ['\n<!DOCTYPE html><html>', /HTML/],
  ['', /empty/],
  [' \n', /empty/],
  ['{"a": [1, 2', /cut off/],
  ['{"a": "b', /cut off/],
  ['{"a": [1, \0\0\0\0', /cut off/],
  ['{"a": "b\0\0\0\0', /cut off/],
  ['{"a": 1}\0\0\0', /padding/],
  [Buffer.from('{"a": 1}  \0\0\0\0'), /padding/],
  [gzipSync('{}'), /gzip/],
  [gzipSync('{}').toString(), /gzip/],
  [ZSTD, /zstd/],
  ['data.json', /file name/],
  ['2024.json', /file name/],
  ['/var/data/export', /file name/],
  ['C:\\data\\export.json', /file name/],
];

test.each(CASES)('%j', (input, hint) => {
  expect(thrown(() => loads(input)).hint).toMatch(hint);
});

test.each(CASES.filter(([, hint]) => /JSON5|conflict|reasoning|events/.test(hint)))(
  'in a stream: %j',
  async (text, hint) => {
    expect((await rejected(collect(items([text], '$.x')))).hint).toMatch(hint);
    expect((await rejected(collect(loadAll([text])))).hint).toMatch(hint);
  },
);

test.each(['// a\n{b: 1}', "/* a */ {'b': 1,}", '{"a": 1, // b\n c: 2}'])('with jsonc, %j is JSON5', async (text) => {
  expect(thrown(() => loads(text, { jsonc: true })).hint).toMatch(/JSON5/);
  expect((await rejected(collect(items([text], '$', { jsonc: true })))).hint).toMatch(/JSON5/);
});

test('the cases above reach every hint', () => {
  const reached = new Set(CASES.map(([input]) => thrown(() => loads(input)).hint));
  expect(reached).toEqual(new Set(Object.values(hints.Hint)));
});

const file = join(scratchFolders()(), 'data.json');
writeFileSync(file, '[1]');
/** Does as a hint says at the place of the error, and reads the result. */
const edited =
  (pattern, replacement) =>
  (text, { pos }) =>
    loads(text.slice(0, pos) + text.slice(pos).replace(pattern, replacement));

function dataOfEvents(text) {
  const values = [];
  createParser({ onEvent: ({ data }) => values.push(loads(data)) }).feed(text);
  return values;
}

/** For each hint: what its advice is in code, and inputs with the values that must then come of them. */
const ADVICE = {
  SingleQuotes: [(text) => literalEval(text), ["{'bg': false}", { bg: false }]],
  Json5: [(text) => loads(text.replace(/'?([a-z]+)'?/g, '"$1"')), ["{a: 'b'}", { a: 'b' }]],
  Conflict: [
    (text) => loads(text.replace(/^(?:<{7}.*|={7}[\s\S]*>{7}.*)\n/gm, '')),
    ['{\n<<<<<<< HEAD\n"a": 1\n=======\n"a": 2\n>>>>>>> main\n}', { a: 1 }],
  ],
  Reasoning: [(text) => loads(text.split('</think>')[1]), ['<think>Is it [2]?</think>\n[1]', [1]]],
  Events: [dataOfEvents, ['event: a\ndata: {"a":\ndata: 1}\n\ndata: [2]\n\n', [{ a: 1 }, [2]]]],
  Python: [
    (text) => literalEval(text),
    ['[true, None, NaN, -Infinity, "\\ud83d\\ude00"]', [true, null, NaN, -Infinity, '😀']],
    ["[null, u'a', 1E3]\r\n", [null, 'a', 1000]],
  ],
  Comment: [(text) => loads(text, { jsonc: true }), ['[1, // one\n 2]', [1, 2]], ['/* a */ 1', 1]],
  HashComment: [edited(/^#.*/, ''), ['1 # a', 1]],
  TrailingComma: [(text) => loads(text, { jsonc: true }), ['[1, ]', [1]], ['{"a": 1,\n}', { a: 1 }]],
  UnquotedKey: [edited(/^\w+/, '"$&"'), ['{404: 1}', { 404: 1 }]],
  CurlyQuote: [edited(/[“”]/g, '"'), ['{“a”: 1}', { a: 1 }]],
  OddSpace: [edited(/^./, ' '), ['[1,\xa02]', [1, 2]], ['[1\u200b]', [1]]],
  Newline: [(text) => loads(text, { strict: false }), ['"a\r\nb"', 'a\r\nb']],
  Backslash: [(text) => loads(text.replaceAll('\\', '\\\\')), ['"C:\\users\\new"', 'C:\\users\\new']],
  DecimalComma: [(text) => loads(text.replace(',', '.')), ['{"a": 1,50}', { a: 1.5 }], ['1,5', 1.5]],
  Documents: [
    (text) => collect(loadAll([text])),
    ['\x1e[1]\n\x1e2\n', [[1], 2]],
    ['[1]\n[2]', [[1], [2]]],
    ['{}{}', [{}, {}]],
    ['[\n1\n]\n[\n2\n]', [[1], [2]]],
  ],
  Fence: [(text) => loads(text.split(/^```.*/m)[1]), ['Here it is:\n```json\n[1]\n```\nEnjoy!', [1]]],
  Padding: [(text) => loads(text.slice(0, text.indexOf('\0'))), ['{"a": 1} \0\0\0', { a: 1 }], ['{}\0\0\x07', {}]],
  Gzip: [(bytes) => loads(gunzipSync(bytes)), [gzipSync('[1]'), [1]]],
  FileName: [(path) => load(path), [file, [1]]],
};

test.each(Object.entries(ADVICE))('following the hint %s works', async (name, [follow, ...cases]) => {
  for (const [input, value] of cases) {
    const error = thrown(() => loads(input));
    expect(error.hint).toBe(hints.Hint[name]);
    expect(await follow(input, error)).toEqual(value);
  }
});

test.each([
  'Here it is:\n```json\n[1]\n```\nEnjoy!',
  ...['think', 'thinking', 'thought', 'reasoning', 'THINK'].map((tag) => `<${tag}>Is it [2, 3]?</${tag}>\n[1]`),
  'Is it [2, 3]?\n</think>\n[1]',
])('extract reads what its hint is given for: %j', (text) => {
  expect(thrown(() => loads(text)).hint).toContain('extract from pyjson/partial');
  expect(extract(text)).toEqual([1]);
});

test('every hint is followed above, but those that say that the document is not there, or that need a newer Node', () => {
  expect(Object.keys(hints.Hint).filter((name) => !ADVICE[name])).toEqual(['Html', 'Empty', 'CutOff', 'Zstd']);
});

test.each([
  ['\n  [1]\n  ', /Trim/, (text) => text.trim(), [1]],
  ["'a\nb'", /triple quotes/, (text) => text.replaceAll("'", "'''"), 'a\nb'],
  ['{‘a’: 1}', /straight quotes/, (text) => text.replace(/[‘’]/g, '"'), { a: 1 }],
])('following the hint of literalEval for %j works', (text, hint, follow, value) => {
  expect(thrown(() => literalEval(text)).hint).toMatch(hint);
  expect(literalEval(follow(text))).toEqual(value);
});

test.each(['[1 2]', '{"a" 1}', '[01]', 'hello', '"\t"', '1\x002\0', 'data: x\nid: 1', '[1 <<<<<<< 2]', '<thi'])(
  '%j gets no guess',
  (text) => {
    expect(thrown(() => loads(text)).hint).toBeUndefined();
  },
);

test.each([
  ['[\n  1\n]', /not JSON Lines: then read it with loadAll/],
  ['{}\r{}\r', /carriage return/],
  [gzipSync('{}'), /gzip/],
  ['1\n<<<<<<< HEAD:a.jsonl\n2', /merge conflict/],
  ['1\n=======\n2', /merge conflict/],
  ['event: message_start\ndata: {}', /server-sent events/],
  ['<think>\na\n</think>\n1', /reasoning block/],
  ['{} {}', /Read it with loadAll/],
])('JSON Lines: %j', async (text, hint) => {
  expect((await rejected(collect(loadLines([text])))).hint).toMatch(hint);
});

test.each([
  ['```python\n{}\n```', /Markdown/],
  ['[1,\xa02]', /non-breaking/],
  ['[1]\0\0', /padding/],
])('literalEval: %j', (text, hint) => {
  expect(thrown(() => literalEval(text)).hint).toMatch(hint);
});

test('valid input pays nothing for hints or positions', () => {
  const spies = [vi.spyOn(hints, 'hintFor'), vi.spyOn(places, 'placeAfter')];
  const schema = { '~standard': { validate: (value) => ({ value }) } };
  for (const options of [{}, { exact: true }, { schema }]) loads('{"a": [1, NaN, "\\n"]}', options);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  thrown(() => loads('[1,]'));
  for (const spy of spies) expect(spy).toHaveBeenCalledOnce();
});

test.each([
  ['<think>a</think>{}', /reasoning block. Keep only what follows its closing tag\.$/],
  ['```json\n{}\n```', /between the ``` lines\.$/],
  ["{'a': 1}", /Read Python with --from python, and convert JSON5/],
  ['{a: 1}', /^JSON5/],
  ['[\n<<<<<<< HEAD\n', /merge conflict/],
])('the command names no function in its hint for %j', (text, hint) => {
  expect(pyjson([], text).stderr.split('hint: ')[1].trim()).toMatch(hint);
});

test("the pipe in the command's hint for server-sent events works", () => {
  const input = 'event: a\r\ndata: {"a": 1}\r\n\r\ndata:{}\n\ndata: [DONE]\n\n';
  const pipe = /sed .*/.exec(pyjson([], input).stderr)[0].replace('FILE', '').replace('pyjson', '"$0" "$1"');
  const { stdout } = run('sh', ['-c', `${pipe} --compact`, process.execPath, BIN], { input });
  expect(stdout).toBe('{"a":1}\n{}\n');
});

test.each([
  '{"code": "print("}")"}',
  '{"code": "f("}", "a")", "b": 1}',
  '["print("]")"]',
  '{"a": "b"}"}',
  '"say "{name}""',
  '{"a": 1} that is all',
  '{"a": 1}\n- a note',
  '{"a": 1}\n3 rows affected',
  '{"a": 1}\n[INFO] done',
])('%j is not called a sequence of documents', async (text) => {
  for (const error of [thrown(() => loads(text)), await rejected(collect(items([text], '$.x')))])
    expect([error.code, error.hint]).toEqual(['extra-data', undefined]);
});

test.each([
  '{"a": "b"}"c"',
  '"a""b""c"',
  '{}[]',
  '[] [null]',
  '1 -2.5e3 true',
  '{}\n"a"\n',
  '1 -Infinity',
  `1 "${'x'.repeat(300)}"`,
])('%j is called a sequence of documents, and is one', async (text) => {
  expect(thrown(() => loads(text)).hint).toMatch(/loadAll/);
  expect((await collect(loadAll([text]))).length).toBeGreaterThan(1);
});
