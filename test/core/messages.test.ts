import { expect, test } from 'vitest';
import { coder } from '../../src/coder/index.js';
import { dumps, items, loads } from '../../src/index.js';
import { literalEval, repr } from '../../src/python/index.js';
import { jsonSchema } from '../../src/schema/index.js';
import { collect, rejected, thrown } from '../support/engines.js';

const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/u;
const ALL_UNSAFE = Array.from({ length: 0xd801 }, (_, code) => String.fromCharCode(code))
  .filter((char) => UNSAFE.test(char))
  .join('');
const QUOTED = JSON.stringify(ALL_UNSAFE);

test.each([
  ['a payload', () => coder.loads(`{"__Float__":${QUOTED}}`)],
  ['a repeated key', () => loads(`{${QUOTED}:1,${QUOTED}:2}`, { duplicateKeys: 'error' })],
  [
    'a repeated key in a stream',
    () => collect(items([`{${QUOTED}:1,${QUOTED}:2}`], '$.*', { duplicateKeys: 'error' })),
  ],
  ['a path', () => dumps({ [ALL_UNSAFE]: new Set() })],
  ['a path in repr', () => repr({ [ALL_UNSAFE]: new Date() })],
  ['an issue', () => loads('{}', { schema: jsonSchema({ required: [ALL_UNSAFE] }) })],
])('control characters in %s are escaped in the message', async (_, action) => {
  const { message, msg = '' } = await rejected(Promise.resolve().then(action));
  expect(message).toContain('\\u009b');
  expect(message + msg).not.toMatch(UNSAFE);
});

test('other characters, and the path itself, are left as they are', () => {
  expect(thrown(() => dumps({ 'é😀\x9b': new Set() }))).toMatchObject({
    message: "Object of type Set is not JSON serializable at $['é😀\\u009b']",
    path: ['é😀\x9b'],
  });
});

const spread = (value) => [...value];
const copy = (value) => ({ ...value });

test.each([
  [/type Promise .*await it/, () => Promise.resolve(1), (value) => value],
  [/type Map Iterator .*\[\.\.\.value\]/, () => new Map([[1, 2]]).values(), spread],
  [/type Array Iterator .*\[\.\.\.value\]/, () => [1].keys(), spread],
  [
    /type Generator .*\[\.\.\.value\]/,
    function* () {
      yield 1;
    },
    spread,
  ],
  [
    /type AsyncGenerator .*for await/,
    async function* () {
      yield 1;
    },
    collect,
  ],
  [/type Object .*not a plain object.*\{ \.\.\.value \}/, () => Object.create({ a: 1 }), copy],
  [/type process\.env .*\{ \.\.\.value \}/, () => process.env, copy],
])('a refusal names the cause and a way out that works: %s', async (message, make, follow) => {
  for (const write of [dumps, repr]) {
    expect(thrown(() => write({ a: make() })).message).toMatch(message);
    expect(write({ a: await follow(make()) })).toMatch(/^\{.a.: /);
  }
});

test('no key of a Python literal can spoil an error', () => {
  expect(thrown(() => literalEval("{{'toString': 1}: x}"))).toMatchObject({
    name: 'JSONDecodeError',
    message: 'Cannot use a dict as a dict key: line 1 column 2 (char 1)',
  });
  const deep = `{${'('.repeat(50_000)}1${',)'.repeat(50_000)}: x}`;
  expect(thrown(() => literalEval(deep, { maxDepth: Infinity })).path).toEqual(['1']);
});
