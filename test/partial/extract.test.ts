import { jsonrepair } from 'jsonrepair';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { float, loads } from '../../src/index.js';
import { extract, extractAll } from '../../src/partial/index.js';
import { scaled } from '../support/counts.js';
import { document, sample } from '../support/documents.js';
import { thrown } from '../support/engines.js';
import { BROKEN, CUT, fenced, WHOLE } from './messy-replies.js';

const OK = '{"ok": true}';
const LONG = '{"draft": "longer than the answer"}';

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

describe('messy replies', () => {
  test.each(WHOLE)('%j has an answer', (reply, value) => {
    const repair = vi.fn();
    expect(extract(reply)).toEqual(value);
    expect(extract(reply, { repair })).toEqual(value);
    expect(repair).not.toHaveBeenCalled();
  });

  test.each(BROKEN)('%j throws at its mistake, or is repaired', (reply, json, value) => {
    const error = thrown(() => extract(reply));
    const expected = thrown(() => loads(reply.slice(reply.indexOf(json))));
    expect(error).toMatchObject({ msg: expected.msg, pos: reply.indexOf(json) + expected.pos });
    expect(extract(reply, { repair: (text) => JSON.stringify(text) })).toBe(json);
    if (value) expect(extract(reply, { repair: jsonrepair })).toEqual(value);
  });

  test.each(CUT)('%j is cut off, and is not repaired', (reply) => {
    const repair = vi.fn();
    expect(thrown(() => extract(reply)).hint).toMatch(/cut off/);
    expect(thrown(() => extract(reply, { repair })).code).toBe('truncated');
    expect(repair).not.toHaveBeenCalled();
  });
});

describe('the schema chooses', () => {
  const schema = z.object({ name: z.string() });

  test.each([
    'You sent {"query": "who is oldest"}. Result: {"name": "Bob"}',
    `${fenced('{"query": 1}')} gives {"name": "Bob"}`,
    '{"name": "A"} or {"name": "Bob"} or {"name": "Cy"} for {"query": "who is oldest"}',
    `{"name": "a longer one"} ${fenced('{"name": "Bob"}')}`,
  ])('%j', (reply) => expect(extract(reply, { schema })).toEqual({ name: 'Bob' }));

  test('but no example in place of a broken or cut answer, and no citation in place of a wrong one', () => {
    expect(thrown(() => extract('Like {"name": "x"}: {"name": "B"ob"}', { schema })).code).toBe('syntax');
    expect(thrown(() => extract('Like {"name": "x"}: {"name": "B', { schema })).code).toBe('truncated');
    expect(thrown(() => extract('[1, "2"] (see [1])', { schema: z.array(z.int()) })).issues).toHaveLength(1);
  });

  test('if none fits, the issues are those of the longest', () => {
    expect(thrown(() => extract('[1] {"name": 12} {}', { schema })).issues).toMatchObject([{ colno: 14 }]);
  });

  test('a broken answer is repaired, though other JSON follows', () => {
    const reply = `Result: {'name': 'Bob'} for {"query": "who"}`;
    expect(extract(reply, { schema, repair: jsonrepair })).toEqual({ name: 'Bob' });
  });
});

describe('extractAll', () => {
  test('gives each complete value once, with its place', () => {
    const reply = `\ufeff<think>[0]</think>😀 [1] {'a': [2]} ${fenced('3')} ${fenced(`${OK}\n[4]`)} {"a": [5], "b`;
    const all = extractAll(reply);
    expect(all.map(({ value }) => value)).toEqual([[1], 3, { ok: true }, [4]]);
    for (const { value, start, end } of all) expect(loads(reply.slice(start, end))).toEqual(value);
    expect(extractAll('No.')).toEqual([]);
  });

  test('gives no part of a broken answer', () => {
    for (const [reply, json] of BROKEN) {
      const from = reply.indexOf(json);
      expect(
        extractAll(reply).filter(({ start, end }) => end > from && start < from + json.length),
        reply,
      ).toEqual([]);
    }
  });

  test("gives the schema's output for those that fit", () => {
    const schema = z.array(z.int()).transform(String);
    expect(extractAll('[1] ["a"] [2, 3]', { schema }).map(({ value }) => value)).toEqual(['1', '2,3']);
  });
});

describe('repair', () => {
  test.each([`{'a': "b"}`, '{a: "b"}', '{"a": "x "b" y"}', '{"a": "\\d"}', '{"a": None}'])(
    'is named by the hint for %s, and reads it',
    (json) => {
      expect(thrown(() => extract(`So: ${json}`)).hint).toMatch(
        /^[^.]+\. Ask the model again, or try the repair option/,
      );
      expect(extract(`So: ${json}`, { repair: jsonrepair })).toHaveProperty('a');
    },
  );

  test.each([
    ['{"a": 1,}', { jsonc: true }],
    ['{"a": 1 /* } */}', { jsonc: true }],
    ['{"a": "\n"}', { strict: false }],
  ])('is not needed for %j', (json, options) => {
    expect(thrown(() => extract(`So: ${json}`)).hint).toContain(Object.keys(options)[0]);
    expect(extract(`So: ${json}`, options)).toHaveProperty('a');
  });

  test.each([
    ['[NaN]', { allowNan: false }],
    ['[[1]]', { maxDepth: 1 }],
    ['I cannot say {note: sorry} now.', {}],
    ['So [1, 2, x, 4', {}],
    [`${fenced('{"name": "Bob"}')}\nYou wrote: {name: 'x'}`, {}],
  ])('is neither called nor advised for %j', (reply, options) => {
    const repair = vi.fn();
    expect(() => extract(reply, { ...options, repair })).toThrow(SyntaxError);
    expect(repair).not.toHaveBeenCalled();
    expect(thrown(() => extract(reply, options)).hint ?? '').not.toContain('repair');
  });

  test('its result is read with the options, and its failure is the cause of the first error', () => {
    const reply = 'Sure!\n{a: 1.0}';
    expect(extract(reply, { repair: jsonrepair, exact: true })).toEqual(new Map([['a', float(1)]]));
    const schema = z.object({ a: z.string() });
    expect(thrown(() => extract(reply, { repair: jsonrepair, schema })).issues).toMatchObject([{ lineno: 2 }]);
    for (const repair of [JSON.parse, String, () => ''])
      expect(thrown(() => extract(reply, { repair }))).toMatchObject({ pos: 7, cause: expect.any(SyntaxError) });
    expect(() => extract(reply, { repair: async () => '1' })).toThrow('must return a string');
    expect(() => extract(reply, { repair: true })).toThrow('must be a function');
  });
});

// Quadratic time would run into the test's time limit. bench/partial.js measures it.
test.each([
  '[',
  '{',
  ']',
  '[x',
  '[]',
  '[1,x',
  '["',
  '{"a"x',
  '[[],"a",',
  '</think>[',
  '```\n',
  '<think ',
  '{a:1} ',
  '[1],1]',
  '{a:1\n\nSo ',
])('a megabyte of %j does not hide the answer', (unit) => {
  const noise = unit.repeat(scaled(1e6, 100) / unit.length);
  expect(extract(`${noise} so\n${fenced(OK)}`)).toEqual({ ok: true });
});
