import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { float, loads } from '../../src/index.js';
import { extract } from '../../src/partial/index.js';
import { scaled } from '../support/counts.js';
import { document, sample } from '../support/documents.js';
import { thrown } from '../support/engines.js';

const OK = '{"ok": true}';
const LONG = '{"draft": "longer than the answer"}';
const fenced = (json, language = 'json') => `\`\`\`${language}\n${json}\n\`\`\``;

describe('the answer is found', () => {
  test.each([
    OK,
    `\ufeff${OK}`,
    `See [2]. ${OK} :}`,
    `It's [the user's] {name}, isn't it? ${OK} That's all :-[`,
    `In [0, 1) and [see ${OK}] or (0, 1]`,
    `It starts with "[" or "{", like ${OK}, and not with "[" alone, as I said`,
    `I took ["a quote from ${OK}`,
    `"${OK}"`,
    `The form is {"ok": <true or false>, "why": ...}. So: ${OK}`,
    `Of [1, 2, 3, ..., 100] and {'python': [1, 2, 3, 4, 5, 6]}: ${OK}`,
    `${OK} as in [1`,
    `I use no \`<think>\` tags. ${OK}`,
  ])('in prose: %j', (reply) => expect(extract(reply)).toEqual({ ok: true }));

  test.each([
    `<think>${LONG}</think>${OK}`,
    `<Thinking mode="deep">\n${fenced(LONG)}\n</Thinking>\n${OK}`,
    `<reasoning>{"open": [</reasoning><thought>${LONG}</thought><answer>${OK}</answer>`,
    `[THINK]${LONG}[/THINK]${OK}`,
    `${fenced(LONG)} is my draft\n</think>\n${OK}`,
    `perhaps {"ok": "or </think> ${OK}`,
    `${OK}<think>${LONG}`,
  ])('beside reasoning: %j', (reply) => expect(extract(reply)).toEqual({ ok: true }));

  test.each([
    ...['json', 'JSON', '', 'javascript', ' json', 'json title="a.json"'].map((language) => fenced(OK, language)),
    fenced(OK).replaceAll('\n', '\r\n'),
    `~~~json\n${OK}\n~~~`,
    `\`\`\`json${OK}\`\`\``,
    `\`\`\`json\n${OK}`,
    `\`\`\`json\n${OK}\n\`\``,
    `${fenced('print([1, 2])', 'python')}\n${fenced(OK)}`,
    `${fenced(LONG, '')}\n${fenced(OK)}`,
    `${fenced('{"ok": tru}')} Sorry:\n${fenced(OK)}`,
    `I will use \`\`\` for it:\n${fenced(OK)}`,
    `{"never": closed\n${fenced(OK)}`,
    `${fenced(OK)} and {"cut`,
  ])('in a fence, which wins: %j', (reply) => expect(extract(`${LONG}\n${reply}`)).toEqual({ ok: true }));

  test('in a fence that is never closed, before more prose', () => {
    expect(extract(`\`\`\`json\n${OK}\nAnything else?`)).toEqual({ ok: true });
  });

  test.each(['42', 'null', '"a ``` [1]"'])('a fence may hold %s', (json) => {
    expect(extract(`See [2].\n${fenced(json)}`)).toBe(loads(json));
  });

  test('tags and fences in its strings mean nothing', () => {
    const value = { a: '<think>', b: `</think> ${fenced('[1]')}`, c: '[/THINK]' };
    for (const wrap of [String, fenced]) expect(extract(`Here:\n${wrap(JSON.stringify(value))}`)).toEqual(value);
  });

  test('whatever the document', () => {
    for (const json of sample(document, 1000).map((text) => `{"answer": ${text}}`)) {
      expect(extract(`<think>[${json}, 1]</think>It's in [1]: ${json} :}`)).toEqual(loads(json));
      expect(extract(`[${json}, 1]\n${fenced(json)}`)).toEqual(loads(json));
    }
  });
});

describe('no part of an answer passes for it', () => {
  test.each(['See [2]. ', `For example ${OK}.\n\`\`\`json\n`, '<think>[1]</think>```\n'])(
    'cut off after %j',
    (before) => {
      const json = '{"rows": [{"id": 12, "tags": ["a\\u00e9"]}, [1.5e3, null]], "note": "see [1] </think> {}"}';
      for (let length = 1; length < json.length; length++) {
        for (const after of ['', '\n']) {
          const reply = before + json.slice(0, length) + after;
          expect(thrown(() => extract(reply)).code, reply).toBe('truncated');
        }
      }
    },
  );

  test.each([`${LONG} Now: {"ok": t`, `<think>${OK}`, '```json\n', '```json\n12', fenced('{"a": [1], "b": "x')])(
    'cut off: %j',
    (reply) => expect(thrown(() => extract(reply)).code).toBe('truncated'),
  );

  test.each([
    ['See [2]. {"a": [1, 2],}', /trailing comma/],
    ['{"a": 1,, "b": {"c": 1}}', /property name/],
    ['{"a": 1,, "b": {"c": 1}, "d": "cut', /property name/],
    [`{'a': ${OK}}`, /property name/],
    [`{a: ${OK}}`, /property name/],
    [`{ // note\n"a": ${OK}}`, /property name/],
    [`[${OK} ${OK}]`, /delimiter/],
    [`[ // note\n${OK}, ${OK}]`, /Expecting value/],
    [`{"a" ${OK}}`, /delimiter/],
    [`{first-name: ${OK}}`, /property name/],
    [`[True, ${OK}]`, /Expecting value/],
    ['[[1] [2]]', /delimiter/],
    ['[[1, 2], [3, 4],, [5]]', /Expecting value/],
    [`{"a": "two\nlines", "b": ${OK}}`, /control character/],
    [`${OK}\n${fenced('{"a": oops}')}`, /Expecting value/],
    [fenced(`${OK}\n${OK}`), /Extra data/],
    [`See [2]. ${'['.repeat(2500)}${']'.repeat(2500)}`, /maxDepth/],
    [`${'['.repeat(1000)}[1], [2]`, /maxDepth/],
  ])('with a mistake: %#', (reply, message) => expect(() => extract(reply)).toThrow(message));
});

test.each([
  '',
  'I cannot help [sorry] with {that}.',
  'It is 42.',
  '- [ ] to do',
  `<think>${OK}</think>No.`,
  fenced('ls', 'sh'),
])('%j has no JSON', (reply) => expect(() => extract(reply)).toThrow(/^No JSON/));

test('errors and issues have their places in the reply', () => {
  const reply = `Sure!\n${fenced('{"a": [1,]}')}`;
  expect(thrown(() => extract(reply))).toMatchObject({ lineno: 3, colno: 9, doc: reply, path: ['a'] });
  const { issues } = thrown(() => extract(`Sure!\nIt is ${OK}.`, { schema: z.object({ ok: z.string() }) }));
  expect(issues).toMatchObject([{ path: ['ok'], lineno: 2, colno: 14 }]);
});

test("the options of loads hold, and hooks see only the answer's values", () => {
  const seen = [];
  extract('[1] and [2, 3] or [4]', { parseInt: (text) => seen.push(text) });
  expect(seen).toEqual(['2', '3']);
  expect(extract(Buffer.from('So [1.0, 9007199254740993]'), { exact: true })).toEqual([float(1), 9007199254740993n]);
  expect(extract(`${OK} or {"a": [1,], /* } */ "b": 2}`, { jsonc: true })).toEqual({ a: [1], b: 2 });
  expect(extract('So {"a": "two\nlines"}', { strict: false })).toEqual({ a: 'two\nlines' });
  expect(Object.keys(extract('So {"__proto__": {"a": 1}}'))).toEqual(['__proto__']);
  expect(thrown(() => extract('[1] or [[1], NaN]', { allowNan: false })).code).toBe('non-finite');
  expect(thrown(() => extract('So [[1]]', { maxDepth: 1 })).code).toBe('max-depth');
});

// Quadratic time would run into the test's time limit. bench/partial.js measures it.
test.each(['[', '{', ']', '[x', '[]', '[1,x', '["', '{"a"x', '[[],"a",', '</think>[', '```\n', '<think '])(
  'a megabyte of %j does not hide the answer',
  (unit) => {
    const noise = unit.repeat(scaled(1e6, 100) / unit.length);
    expect(extract(`${noise} so\n${fenced(OK)}`)).toEqual({ ok: true });
  },
);
