import { expect, test } from 'vitest';
import { extract, loadPartial, loadsPartial } from '../../src/partial/index.js';
import { chunksOf } from '../support/chunks.js';
import { sample } from '../support/documents.js';
import { thrown } from '../support/engines.js';
import { isStartOf } from '../support/partial.js';
import { fenced } from './messy-replies.js';
import { reply } from './replies.js';

const OK = '{"ok": [true, "é😀"]}';
const ok = JSON.parse(OK);

/** The last snapshot or the error, which must be the same however the reply is cut. */
async function read(text, options = {}) {
  const results = [];
  for (const chunks of [[text], chunksOf(text, [1]), chunksOf(Buffer.from(text), [1]), chunksOf(text, [7, 2, 3])]) {
    const result = {};
    try {
      for await (const snapshot of loadPartial(chunks, { extract: true, ...options })) {
        expect(isStartOf(result.value, snapshot), text).toBe(true);
        result.value = snapshot;
      }
    } catch (error) {
      if (!error.code) throw error;
      // How much of a string is shown before a mistake in it depends on the chunks.
      Object.assign(result, { value: undefined, code: error.code, message: error.message });
    }
    results.push(result);
  }
  for (const result of results) expect(result, text).toEqual(results[0]);
  return results[0];
}

test.each([
  OK,
  `\ufeffSure! ${OK} Anything else? {"no": 1} /* "`,
  fenced(OK),
  `\`\`\`json${OK}\`\`\``,
  `~~~\r\n${OK}\r\n~~~`,
  `<think>{"draft": ${'😀 '.repeat(150)}</think>\n${fenced(OK)}`,
  `<Thinking mode="deep">["a"]</Thinking>[THINK]["b"][/THINK]${OK}`,
  `No \`<think>\` here, and 1 < 2: ${OK}`,
  `[1] says, as do [2, 3] and [the rest](https://a.b), {name} in [0, 1) is row["k"]: ${OK}`,
  `It starts with "[" or "{", like "${OK}"`,
  `- [ ] {tip: it's easy} :-[ so ${OK}}`,
  `${fenced('f({"a": 1}, ["b"])', 'python')}\n${OK}`,
])('the answer in %j', async (text) => {
  for (const options of [{}, { jsonc: true }]) {
    expect(await read(text, options)).toEqual({ value: ok });
    expect(loadsPartial(text, { extract: true, ...options })).toEqual(ok);
  }
});

test.each([
  ['Sure', undefined],
  ['<think>{"a": 1', undefined],
  ['See [1]', undefined],
  ['```json\n', undefined],
  ['See [1]. {"ci', {}],
  ['```json\n[{"city": "Ber', [{ city: 'Ber' }]],
  ['Sure! [1, 2, 3', [1, 2]],
  ['It is [1, 2].', [1, 2]],
  ['None: []', []],
])('%j so far gives %j', (text, value) => expect(loadsPartial(text, { extract: true })).toEqual(value));

test('a value that may be a citation is the answer if no other comes', async () => {
  expect(await read('By [1], it is [2, 3] I think.')).toEqual({ value: [2, 3] });
});

test.each([
  'I cannot help [sorry].',
  '😀\n<think>[1]',
  'So [1, 2',
  `😀 Sure!\n${fenced('{"a": [1,]}')}`,
  "See [1]. {'a': [2]}",
  'So {a: ["b"]}',
  'So {"a": "b',
  'So {"a": {"x": 1}}, "b": 2}',
  'So {"code": "print("}")", "lang": "py"}',
  'So ["a"], "b"]',
])('%j throws what extract does', async (text) => {
  const { code, message } = thrown(() => extract(text));
  expect(await read(text)).toMatchObject({ code, message });
});

test('the options hold for the answer, and not for the prose', async () => {
  expect(await read('See http://a.b /* {"a": [1,], // c\n}', { jsonc: true })).toEqual({ value: { a: [1] } });
  expect(await read('[[x]] {"a": [1]}', { maxDepth: 1 })).toMatchObject({ code: 'max-depth' });
  expect(thrown(() => loadsPartial(Buffer.from('So \xff [1]', 'latin1'), { extract: true })).code).toBe('encoding');
  expect(thrown(() => loadsPartial(`So ${OK}`, { extract: false })).code).toBe('syntax');
});

test('generated replies give the same at any cut, and their answer if it comes first', async () => {
  for (const { text, kind, value, example } of sample(reply, 3000, 60)) {
    const result = await read(text);
    if (example || text.startsWith('So {')) continue;
    if (kind === 'whole') expect(result, text).toEqual({ value });
    else expect(result, text).toHaveProperty('code');
  }
});
