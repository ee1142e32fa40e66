import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { decodeSettings } from '../../src/decode/options.js';
import {
  dump,
  dumpSync,
  dumps,
  items,
  JSONDecodeError,
  JSONDecoder,
  load,
  loadAll,
  loadLines,
  loads,
} from '../../src/index.js';
import { borrowKernel, returnKernel } from '../../src/kernel/kernel.js';
import { parseWindows, placesInWindows } from '../../src/stream/long-value.js';
import { chunksOf, recorder } from '../support/chunks.js';
import { damaged, document, encoderOptions, loggingHooks, sample } from '../support/documents.js';
import { collect, rejected, thrown, withEachReader } from '../support/engines.js';
import { expectSameText } from '../support/same-text.js';

const HOOKS = ['objectHook', 'objectPairsHook', 'arrayHook', 'parseFloat', 'parseInt', 'parseConstant'];
const sizes = fc.oneof(
  fc.constant([1]),
  fc.constant([9999]),
  fc.array(fc.integer({ min: 1, max: 24 }), { minLength: 1 }),
);
const options = fc.record(
  {
    exact: fc.boolean(),
    strict: fc.boolean(),
    allowNan: fc.boolean(),
    duplicateKeys: fc.constantFrom('last', 'error'),
    maxDepth: fc.constantFrom(1000, 2),
    maxIntDigits: fc.constantFrom(4300, 16),
  },
  { requiredKeys: [] },
);
const FORMS = {
  string: (text) => text,
  utf8: (text) => new Uint8Array(Buffer.from(text)),
  marked: (text) => new Uint8Array(Buffer.from(`\ufeff${text}`)),
  utf16: (text) => new Uint8Array(Buffer.from(`\ufeff${text}`, 'utf16le')),
};
const cases = sample(
  fc.record({
    // A zero byte at the start would be taken for another encoding. Ill-formed bytes have their own tests.
    text: fc.oneof(document, damaged).filter((text) => !text.slice(0, 2).includes('\0')),
    form: fc.constantFrom(...Object.keys(FORMS)),
    sizes,
    options,
    hooks: fc.oneof(fc.constant([]), fc.subarray(HOOKS)),
  }),
  10_000,
  80,
);

async function outcome(read, hooks = []) {
  const log = [];
  try {
    return { value: dumps(await read(loggingHooks(hooks, log, dumps))), log };
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    const { message, lineno, colno, pos, code, path } = error;
    return { error: { message, lineno, colno, pos, code, path }, log };
  }
}

const WILDCARD = '*';
function select(value, pattern, path = []) {
  if (pattern.length === 0) return [{ path, value }];
  const children = value instanceof Map || Array.isArray(value) ? [...value.entries()] : [];
  const matching = children.filter(([key]) => pattern[0] === WILDCARD || pattern[0] === key);
  return matching.flatMap(([key, child]) => select(child, pattern.slice(1), [...path, key]));
}

/** Documents whose objects often repeat a key, in any spelling. Some are damaged after the repeat, or before it. */
const repeating = fc
  .tuple(
    fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 3 }, fc.constantFrom('1', '"é😀"', '[]'), tie('array'), tie('object'), tie('object')),
      array: fc.array(tie('value'), { maxLength: 3 }).map((values) => `[${values.join(', ')}]`),
      object: fc
        .array(fc.tuple(fc.constantFrom('"a"', '"\\u0061"', '"b"', '"é"', '"7"'), tie('value')), { maxLength: 4 })
        .map((members) => `{${members.map((member) => member.join(': ')).join(', ')}}`),
    })).value,
    fc.nat(),
    fc.constantFrom('', '', 'x', ',', 'cut'),
  )
  .map(([text, at, damage]) => {
    const chars = [...text];
    chars.splice(at % chars.length, damage === 'cut' ? Infinity : 0, damage === 'cut' ? '' : damage);
    return chars.join('');
  });

/** All that a reader yields, reports and throws, in order. */
async function trace(read) {
  const seen = [];
  const note = ({ message, code, path, pos }) => seen.push({ message, code, path, pos });
  try {
    for await (const value of read(note)) seen.push(dumps(value));
  } catch (error) {
    note(error);
  }
  return seen;
}

withEachReader((_, hasKernel) => {
  test('the error for a repeated key, and what comes before it, do not depend on the cuts', async () => {
    const options = { duplicateKeys: 'error' };
    const paths = ['$', '$.a', '$.*', '$[*].a', '$.*.*', '$..a', '$[?@.a]', '$[-1]', '$.*[0]', ['$.a', '$.*.b']];
    const readers = [
      ...paths.map((path) => [path, '', (source) => items(source, path, options)]),
      ['lines', '\n', (source, onError) => loadLines(source, { ...options, onError })],
      ['documents', ' ', (source, onError) => loadAll(source, { ...options, onError })],
      ['records', '\n\x1e', (source, onError) => loadAll(source, { ...options, onError })],
    ];
    for (const [texts, cuts] of sample(fc.tuple(fc.tuple(repeating, repeating), sizes), 400)) {
      const { error } = await outcome(() => loads(texts[0], options));
      expect((await outcome(() => collect(items(chunksOf(texts[0], cuts), '$', options)))).error, texts[0]).toEqual(
        error,
      );
      for (const [name, gap, read] of readers) {
        const text = gap ? gap + texts.join(gap) : texts[0];
        const inChunks = (sizes) => trace((onError) => read(chunksOf(FORMS.utf8(text), sizes), onError));
        expect(await inChunks(cuts), JSON.stringify({ name, text, cuts })).toEqual(await inChunks([9999]));
      }
    }
  });

  test('the kernel runs only where it is meant to', () => {
    expect(borrowKernel(0) !== undefined).toBe(hasKernel);
    returnKernel();
  });

  test('for any split into chunks, values, hook calls and errors equal those of loads', async () => {
    for (const { text, form, sizes, options, hooks } of cases) {
      const data = FORMS[form](text);
      const label = JSON.stringify({ text, form, sizes, options, hooks });
      const expected = await outcome((hooked) => loads(data, { ...options, ...hooked }), hooks);
      const whole = (hooked) => load(chunksOf(data, sizes), { ...options, ...hooked });
      const root = async (hooked) => (await collect(items(chunksOf(data, sizes), '$', { ...options, ...hooked })))[0];
      expect(await outcome(whole, hooks), label).toEqual(expected);
      expect(await outcome(root, hooks), label).toEqual(expected);
    }
  });

  test('what is skipped is checked with the same errors', async () => {
    for (const { text, form, sizes, options } of cases) {
      const data = FORMS[form](text);
      const settings = { ...options, duplicateKeys: 'last' };
      const { error } = await outcome(() => loads(data, settings));
      for (const path of ['$.absent', '$[*][*]']) {
        const found = await outcome(() => collect(items(chunksOf(data, sizes), path, settings)));
        expect(found.error, JSON.stringify({ text, form, sizes, options, path })).toEqual(error);
      }
    }
  });

  test('a document too long for a string is read the same through windows', async () => {
    for (const { text, sizes, options, hooks } of cases) {
      const windowed = (hooked) =>
        parseWindows(Buffer.from(text), decodeSettings({ ...options, ...hooked }), sizes[0] + 3);
      const expected = await outcome((hooked) => loads(text, { ...options, ...hooked }), hooks);
      expect(await outcome(windowed, hooks), text).toEqual(expected);
    }
    const places = placesInWindows(Buffer.from('["😀😀",\n {"a": 1}]'), [[1, 'a'], [0]], 4);
    expect(places).toMatchObject([
      { lineno: 2, colno: 8 },
      { lineno: 1, colno: 2 },
    ]);
  });

  test('items gives the values and paths that a walk of the whole value gives', async () => {
    const pattern = fc.array(fc.constantFrom(WILDCARD, WILDCARD, WILDCARD, 0, 1, 'a', '7', '__proto__'), {
      maxLength: 3,
    });
    for (const [original, parts, cuts] of sample(fc.tuple(document, pattern, sizes), 5000)) {
      const value = loads(original, { exact: true });
      const path = `$${parts.map((part) => (part === WILDCARD ? '[*]' : `[${JSON.stringify(part)}]`)).join('')}`;
      const found = await collect(items(chunksOf(FORMS.utf8(dumps(value)), cuts), [path], { exact: true }));
      expect(dumps(found), `${path} of ${original}`).toBe(dumps(select(value, parts)));
    }
  });

  test('for any split, loadLines gives what loads gives for each line', async () => {
    const line = fc.oneof(document, damaged, fc.constant(' ')).map((text) => text.replace(/[\r\n\0]/g, ' '));
    const file = fc.tuple(
      fc.array(line, { maxLength: 5 }),
      fc.constantFrom('\n', '\r\n'),
      sizes,
      fc.constantFrom(...Object.keys(FORMS)),
    );
    for (const [lines, ending, cuts, form] of sample(file, 3000)) {
      const expected = lines.flatMap((text, i) => {
        try {
          return /^[ \t]*$/.test(text) ? [] : [dumps(loads(text))];
        } catch ({ msg, colno }) {
          const before = [...lines.slice(0, i), ''].join(ending);
          return [`${msg}: line ${i + 1} column ${colno} (char ${[...before].length + colno - 1})`];
        }
      });
      const seen = [];
      const source = chunksOf(FORMS[form](lines.join(ending)), cuts);
      for await (const value of loadLines(source, { onError: (error) => seen.push(error.message) }))
        seen.push(dumps(value));
      expect(seen, JSON.stringify(lines)).toEqual(expected);
    }
  });

  test('the chunks of dump join to dumps', async () => {
    for (const [texts, settings] of sample(
      fc.tuple(fc.array(document, { minLength: 20, maxLength: 40 }), encoderOptions),
      60,
    )) {
      const value = new Array(60).fill(texts.map((text) => loads(text, { exact: texts.length % 2 === 0 })));
      const options = { ...settings, allowNan: true };
      const [eager, lazy] = [recorder(), recorder()];
      dumpSync(value, eager, options);
      await dump(ReadableStream.from(value.map((row) => row.values())), lazy, options);
      expectSameText(eager.text(), dumps(value, options));
      expectSameText(lazy.text(), eager.text());
    }
  });

  test('ill-formed bytes give one error for any split, after the good items', async () => {
    const bytes = new Uint8Array([...Buffer.from('[1,\n"é'), 0xe2, 0x82, ...Buffer.from('"]')]);
    for (const size of [1, 2, 3, 5, 100]) {
      const found = items(chunksOf(bytes, [size]), '$[*]');
      expect((await found.next()).value).toBe(1);
      expect((await rejected(found.next())).message).toBe(thrown(() => loads(bytes)).message);
    }
  });

  test('of two faults, items reports the first, and loads and load the ill-formed bytes, as Python does', async () => {
    const bytes = Buffer.from('[x, "\xe9"]', 'latin1');
    const errors = [
      await rejected(collect(items(bytes, '$'))),
      await rejected(load(bytes)),
      thrown(() => loads(bytes)),
    ];
    expect(errors.map((error) => error.code)).toEqual(['syntax', 'encoding', 'encoding']);
  });

  test('lone surrogates in a source of strings survive', async () => {
    const text = '{"\udc00": ["\ud800", "😀\ufffd\ud83d"]}';
    expect(await collect(items(chunksOf(text, [1]), ['$.*[*]']))).toEqual([
      { path: ['\udc00', 0], value: '\ud800' },
      { path: ['\udc00', 1], value: '😀\ufffd\ud83d' },
    ]);
  });

  test('a stream that is cut off is an error, after the good items', async () => {
    const seen = [];
    const read = async () => {
      for await (const row of items(['{"rows": [1, {"a": 2}, {"b": '], '$.rows[*]')) seen.push(row);
    };
    expect(await rejected(read())).toMatchObject({
      code: 'truncated',
      path: ['rows', 2, 'b'],
      hint: expect.stringContaining('cut off'),
    });
    expect(seen).toEqual([1, { a: 2 }]);
  });

  test('several paths take one pass, and may overlap', async () => {
    const text = '{"meta": {"n": 2}, "a.b": [10, 20], "it\'s": null}';
    expect(await collect(items([text], ["$['a.b'][1]", '$.meta', '$.meta.n', "$['it\\'s']", '$["a.b"][1]']))).toEqual([
      { path: ['meta', 'n'], value: 2 },
      { path: ['meta'], value: { n: 2 } },
      { path: ['a.b', 1], value: 20 },
      { path: ["it's"], value: null },
    ]);
  });

  test('a repeated key on the path yields each value, or is an error on request', async () => {
    expect(await collect(items(['{"a": 1, "a": 2}'], '$.a'))).toEqual([1, 2]);
    expect((await rejected(collect(items(['{"a": 1, "a": 2}'], '$.a', { duplicateKeys: 'error' })))).code).toBe(
      'duplicate-key',
    );
  });

  test('a repeated key on the path is placed as loads places it, also inside another selected value', async () => {
    const [text, options] = ['{"a": {"b": 1, "c": 2, "b": []}}', { duplicateKeys: 'error' }];
    for (const path of ['$.a.b', '$..b', ['$.a', '$.*.b']]) {
      for (const size of [1, 999]) {
        const { message } = await rejected(collect(items(chunksOf(text, [size]), path, options)));
        expect(message).toBe(thrown(() => loads(text, options)).message);
      }
    }
  });

  test('hooks run only for what is selected, and only when it is asked for', async () => {
    const hook = vi.fn(Number);
    const found = items(['{"skip": [1, 2], "take": [3, 4]}'], '$.take[*]', { parseInt: hook });
    await found.next();
    expect(hook.mock.calls).toEqual([['3']]);
  });

  test('maxBytes limits an item or a line, not the input', async () => {
    const text = `["${'x'.repeat(100)}", ["12345678"], ["123456789"]]`;
    for (const size of [1, 1000]) {
      const found = items(chunksOf(text, [size]), '$[*][*]', { maxBytes: 10 });
      expect((await found.next()).value).toBe('12345678');
      expect(await rejected(found.next())).toMatchObject({ code: 'max-bytes', path: [2, 0], colno: 121 });

      const onError = vi.fn();
      const lines = loadLines(chunksOf(`"123"\r\n"${'x'.repeat(50)}"\n3`, [size]), { maxBytes: 5, onError });
      expect(await collect(lines)).toEqual(['123', 3]);
      expect(onError.mock.calls).toMatchObject([[{ code: 'max-bytes', lineno: 2 }, 2]]);
    }
  });

  test('a line with ill-formed bytes spoils no other', async () => {
    const bytes = Buffer.from('"a"\n"b\xe2\n"\xff\xff"\n"c"\n"\xc3', 'latin1');
    for (const size of [1, 3, 100]) {
      const errors = [];
      const lines = loadLines(chunksOf(bytes, [size]), {
        onError: ({ code, lineno, colno }) => errors.push([code, lineno, colno]),
      });
      expect(await collect(lines)).toEqual(['a', 'c']);
      expect(errors).toEqual([
        ['encoding', 2, 3],
        ['encoding', 3, 2],
        ['encoding', 5, 2],
      ]);
    }
  });

  test('without onError a bad line ends the loop, and is the doc of its error', async () => {
    const error = await rejected(collect(loadLines(['1\n\n[2,]\n3'])));
    expect(error.lineno).toBe(3);
    expect(error.doc).toBe('[2,]');
    expect(error.doc[error.pos]).toBe(',');
  });

  test("a subclass's decode is given each value's text", async () => {
    class Echo extends JSONDecoder {
      decode(text) {
        return text;
      }
    }
    const settings = { cls: Echo, signal: new AbortController().signal };
    expect(await collect(items(['[[1, 2], {}]'], '$[*]', settings))).toEqual(['[1, 2]', '{}']);
    expect(await collect(loadLines(['1\r\n2'], settings))).toEqual(['1', '2']);
    expect(await load(['[', ']'], settings)).toBe('[]');
  });
});

test.each([
  ['rows', 'must start with $'],
  ['$.a-b', 'at index 3'],
  ["$['\\q']", 'not an escape'],
])('the path %s is refused at once', (path, reason) => {
  expect(() => items([], path)).toThrow(reason);
});
