import { describe, expect, test } from 'vitest';
import { float, loads } from '../../src/index.js';
import { loadPartial, loadsPartial } from '../../src/partial/index.js';
import { chunksOf } from '../support/chunks.js';
import { damaged, document, sample } from '../support/documents.js';
import { collect, rejected, thrown } from '../support/engines.js';
import { isStartOf } from '../support/partial.js';

describe('loadsPartial', () => {
  test.each([
    ...['', ' \n', '\ufeff', '-', '1.', '1e+', 'tru', 'Na'].map((text) => [text, undefined]),
    ['{"city": "Ber', { city: 'Ber' }],
    ['{"city": "', { city: '' }],
    ...['{', '{"ci', '{"city"', '{"city": ', '{"city": 12', '{"city": nul', '{"city": -Inf'].map((text) => [text, {}]),
    ['{"n": [1, 2', { n: [1] }],
    ['{"n": [1, 2 ', { n: [1, 2] }],
    ['\ufeff[[], {"a": [true', [[], { a: [true] }]],
    ['[9007199254740993, NaN, 1.5,', [9007199254740993n, NaN, 1.5]],
    ...['"a\\', '"a\\u00e', '"a\\ud83d', '"a\\ud83d\\ude0', '"a\ud83d', '"a\\ud800\ud83d'].map((text) => [text, 'a']),
    ['"a\\u00e9', 'aé'],
    ['"a\\ud83d\\ude00', 'a😀'],
    ['"a\\ud83db', 'a\ud83db'],
    ['{"a": 1, "a": 2', { a: 1 }],
    ['{"a": 1, "a": 2,', { a: 2 }],
    ['12', 12],
  ])('%j gives %o', (text, value) => expect(loadsPartial(text)).toStrictEqual(value));

  test('bytes may end inside a character', () => {
    for (const encoding of ['utf8', 'utf16le']) {
      const bytes = Buffer.from('\ufeff["é😀"]', encoding);
      const values = Array.from(bytes, (_, i) => JSON.stringify(loadsPartial(bytes.subarray(0, i + 1))));
      expect([...new Set(values)].filter(Boolean).slice(-3)).toEqual(['[""]', '["é"]', '["é😀"]']);
    }
    for (const bytes of ['["\xff and more', '[1]\xc3']) {
      expect(thrown(() => loadsPartial(Buffer.from(bytes, 'latin1'))).code).toBe('encoding');
    }
  });

  test('the options of loads hold', () => {
    expect(loadsPartial('{"a": [1.0, 2', { exact: true })).toStrictEqual(new Map([['a', [float(1)]]]));
    const hooks = { parseInt: BigInt, parseFloat: (text) => loads(`"${text}"`), parseConstant: String };
    expect(loadsPartial('[1, 2.50, NaN, 3', hooks)).toEqual([1n, '2.50', 'NaN']);
    expect(loadsPartial('["a\nb', { strict: false })).toEqual(['a\nb']);
    for (const end of [',', ', /', ' /* a', ', // a', ',]'])
      expect(loadsPartial(`[1${end}`, { jsonc: true })).toEqual([1]);
    expect(() => loadsPartial('{', { objectHook: String })).toThrow(/Unknown option objectHook/);
    expect(() => loadsPartial(undefined)).toThrow(TypeError);
  });

  test.each([
    ['[[[', { maxDepth: 2 }],
    ['[1234, ', { maxIntDigits: 3 }],
    ['[NaN', { allowNan: false }],
    ['[1, 2', { maxBytes: 4 }],
    ['[{"a": {"a": 1}, "a"', { duplicateKeys: 'error' }],
    ['{"a": [1,]', {}],
    ["{'a", {}],
    ['{} x', {}],
  ])('%j with %j throws what loads does', async (text, options) => {
    const error = thrown(() => loads(text, options));
    expect(thrown(() => loadsPartial(text, options))).toMatchObject({ ...error.toJSON(), doc: error.doc });
    expect(await rejected(collect(loadPartial([...text], options)))).toMatchObject({
      message: error.message,
      path: error.path,
    });
  });

  test('damaged text fails as in loads, unless it is only cut off', () => {
    const outcome = (read, text) => {
      try {
        return { value: read(text) };
      } catch ({ message, code }) {
        return { message, code };
      }
    };
    for (const text of sample(damaged, 6000)) {
      const [whole, partial] = [outcome(loads, text), outcome(loadsPartial, text)];
      if (whole.code === 'truncated') expect(partial, text).toHaveProperty('value');
      else expect(partial, text).toEqual(whole);
    }
  });
});

describe('loadPartial', () => {
  test('yields only when the value changes, and shares what is finished', async () => {
    const chunks = [' ', '{"a": [{"b"', ': 1', '}', ']', ', "c": "x', '\\u00e9', '"', '}', '\n'];
    const snapshots = await collect(loadPartial(chunks));
    const a = [{ b: 1 }];
    expect(snapshots).toEqual([{ a: [{}] }, { a }, { a, c: 'x' }, { a, c: 'xé' }]);
    expect(snapshots[3].a).toBe(snapshots[1].a);
  });

  test.each([1, 200])('a key named __proto__ stays a key in every copy, among %i others', async (count) => {
    const text = `{"__proto__": {"a": "bc"}${Array.from({ length: count }, (_, i) => `, "k${i % 150}": ${i}`).join('')}}`;
    const snapshots = await collect(loadPartial(chunksOf(text, [9])));
    for (const snapshot of snapshots) expect(Object.getPrototypeOf(snapshot)).toBe(Object.prototype);
    expect(Object.entries(snapshots.at(-1))).toEqual(Object.entries(loads(text)));
  });

  test.each([
    ['text', ['["a", ', '12'], 'truncated'],
    ['half a character', [Buffer.from('["aé').subarray(0, -1)], 'truncated'],
    ['a mistake', ['["a", x'], 'syntax'],
  ])('an end in %s throws after the last snapshot', async (_, chunks, code) => {
    const snapshots = loadPartial(chunks);
    expect((await snapshots.next()).value).toEqual(['a']);
    expect((await rejected(snapshots.next())).code).toBe(code);
  });

  test('a snapshot comes before the next chunk, and leaving the loop releases the source', async () => {
    let isCancelled = false;
    const cancel = () => {
      isCancelled = true;
    };
    const stream = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from('["a')), cancel });
    for await (const snapshot of loadPartial(Promise.resolve(new Response(stream)))) {
      expect(snapshot).toEqual(['a']);
      break;
    }
    expect(isCancelled).toBe(true);
  });

  test('a signal stops it', async () => {
    const controller = new AbortController();
    const snapshots = loadPartial(['[', '1]'], { signal: controller.signal });
    await snapshots.next();
    controller.abort();
    expect((await rejected(snapshots.next())).name).toBe('AbortError');
  });
});

describe('for random documents', () => {
  const hasUniqueKeys = (text) => {
    try {
      return [loads(text, { duplicateKeys: 'error' })];
    } catch {
      return false;
    }
  };
  // Each prefix is read from its start, so long documents would take minutes.
  const texts = sample(
    document.filter((text) => text.length > 20 && text.length < 200),
    400,
  ).map((text) => `[${text}]`);

  test('no prefix shows a value that a longer one contradicts', () => {
    for (const text of texts.filter(hasUniqueKeys)) {
      let earlier: unknown;
      for (let length = 0; length <= text.length; length++) {
        const value = loadsPartial(text.slice(0, length));
        if (!isStartOf(earlier, value)) expect.fail(`${text.slice(0, length)} contradicts what came before`);
        earlier = value;
      }
      expect(earlier).toEqual(loads(text));
    }
  });

  test.each([[[1]], [[2, 7, 3]], [[50]]])('loadPartial agrees with loadsPartial in chunks of %j', async (sizes) => {
    for (const [i, text] of texts.entries()) {
      const [input, options] = [i % 2 ? text : Buffer.from(text), { exact: i % 3 === 0 }];
      const [snapshots, expected] = [[], []];
      let length = 0;
      function* source() {
        for (const chunk of chunksOf(input, sizes)) {
          length += chunk.length;
          yield chunk;
          // One byte does not show the encoding yet.
          if (length > 3) expect(snapshots.at(-1), text).toEqual(loadsPartial(input.slice(0, length), options));
        }
      }
      for await (const snapshot of loadPartial(source(), options)) {
        snapshots.push(snapshot);
        expected.push(loadsPartial(input.slice(0, length), options));
      }
      expect(snapshots, 'no snapshot has changed since').toEqual(expected);
      expect(snapshots.at(-1)).toEqual(loads(text, options));
    }
  });
});
