import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { dumps, JSONDecoder, loadAll, loads } from '../../../src/index.js';
import { chunksOf } from '../../support/chunks.js';
import { damaged, document, loggingHooks, sample } from '../../support/documents.js';
import { withEachReader } from '../../support/engines.js';
import { format } from '../../support/format.js';

const sizes = fc.oneof(
  fc.constant([1]),
  fc.constant([9999]),
  fc.array(fc.integer({ min: 1, max: 24 }), { minLength: 1 }),
);
const bytesOf = (text) => new Uint8Array(Buffer.from(text));

/** The values as text, then any error that ends the loop. With `goesOn`, those of `onError` stand among them. */
async function readAll(data, cuts, options = {}, goesOn = false) {
  const seen = [];
  const onError = goesOn ? (error, lineno) => seen.push(`line ${lineno}: ${error.code ?? 'invalid'}`) : undefined;
  try {
    for await (const value of loadAll(chunksOf(data, cuts), { ...options, onError })) seen.push(dumps(value));
  } catch (error) {
    seen.push(error.message);
  }
  return seen;
}

/** The same by a loop over `rawDecode`, which is how Python reads such input. */
function byRawDecode(text, options) {
  const decoder = new JSONDecoder(options);
  const seen = [];
  try {
    for (let at = text.search(/[^ \t\r\n]|$/); at < text.length; at += text.slice(at).search(/[^ \t\r\n]|$/)) {
      const [value, end] = decoder.rawDecode(text, at);
      if (/^-?\d/.test(text.slice(at)) && /[^ \t\r\n[{"tfnNI]/.test(text.charAt(end))) return undefined;
      seen.push(dumps(value));
      at = end;
    }
  } catch (error) {
    seen.push(error.message);
  }
  return seen;
}

withEachReader(() => {
  test('for any split, values, hook calls and errors equal those of a loop over rawDecode', async () => {
    const part = fc
      .oneof({ arbitrary: document, weight: 5 }, damaged)
      .filter((text) => ![...'\0\x1e\ufeff'].some((char) => text.includes(char)));
    const file = fc.tuple(fc.array(part, { maxLength: 5 }), fc.constantFrom('', ' ', '\n', '\r\n'), sizes, fc.nat(3));
    for (const [parts, gap, cuts, mode] of sample(file, 1000)) {
      const text = parts.join(gap);
      const [log, expectedLog] = [[], []];
      const options = (calls) =>
        [
          {},
          { exact: true, maxDepth: 3 },
          { duplicateKeys: 'error' },
          loggingHooks(['objectHook', 'parseInt'], calls, dumps),
        ][mode];
      const expected = byRawDecode(text, options(expectedLog));
      // Numbers that run on are refused, where that loop would cut them.
      if (!expected) continue;
      const found = await readAll(mode % 2 ? text : bytesOf(text), cuts, options(log));
      expect([found, log], JSON.stringify({ text, cuts, mode })).toEqual([expected, expectedLog]);
    }
  });

  test('for any split, the command formats each document', () => {
    for (const [texts, cuts] of sample(fc.tuple(fc.array(document, { maxLength: 4 }), sizes), 200)) {
      const expected = texts.map((text) => `${dumps(loads(text, { exact: true }), { indent: 1 })}\n`).join('');
      for (const text of [texts.join(' '), texts.map((record) => `\x1e${record}\n`).join('')])
        expect(format(text, cuts, { indent: 1 }, { framing: 'sequence' })).toBe(expected);
    }
  });

  const forAnySize = async (text, expected, options, goesOn) => {
    const bytes = Buffer.from(text, 'latin1');
    for (const size of [1, 2, 5, 999]) expect(await readAll(bytes, [size], options, goesOn)).toEqual(expected);
  };

  test.each([
    ['', []],
    [' \n', []],
    ['{"n":1}{"n":2}', ['{"n": 1}', '{"n": 2}']],
    ['1[2]"a""b"3"c"truenull4', ['1', '[2]', '"a"', '"b"', '3', '"c"', 'true', 'null', '4']],
    ['\x1e{}\n\x1e\x1e2\n\x1e', ['{}', '2']],
    ['1 007', ['1', 'Extra data: line 1 column 4 (char 3)']],
    ['2024-01-31', ['Extra data: line 1 column 5 (char 4)']],
    ['1.2.3', ['Extra data: line 1 column 4 (char 3)']],
    ['{},{}', ['{}', 'Expecting value: line 1 column 3 (char 2)']],
    ['[1]\n[2', ['[1]', "Expecting ',' delimiter: line 2 column 3 (char 6)"]],
    ['\x1e1\n\x1e23', ['1', 'No newline shows that the record is whole after the number at: line 2 column 2 (char 4)']],
  ])('%j', (text, expected) => forAnySize(text, expected));

  test('onError goes on at the next record separator', () =>
    forAnySize(
      '\x1e1\n\x1e{"a":\n\x1e2\n\x1e["cut\x1e3\n\x1e45\x1e"\xff\xff"\n\x1e[6, 6, 6, 6, 6]\n\x1etru\xff\n\x1e7\n\x1e[',
      [
        '1',
        'line 3: syntax',
        '2',
        'line 4: syntax',
        '3',
        'line 5: truncated',
        'line 5: encoding',
        'line 6: max-bytes',
        'line 7: encoding',
        '7',
        'line 9: truncated',
      ],
      { maxBytes: 9 },
      true,
    ));

  test.each(['"b": 2}', '1, 2]', '{"a": 1}}', '[1] [2] x', 'true story', '{}{"cut', '"a" \xff', '"a"  "b":'])(
    'the damaged record %j yields nothing',
    async (record) => {
      const bytes = Buffer.from(`\x1e0\n\x1e${record}\n\x1e{"c":3} \r\n\x1e[]\x1e4 5\n\x1e"end"`, 'latin1');
      for (const size of [1, 2, 5, 999]) {
        const error = expect.stringMatching(/^line [23]: /);
        expect(await readAll(bytes, [size], {}, true)).toEqual(['0', error, '{"c": 3}', '[]', '4', '5', '"end"']);
      }
    },
  );

  test('for any split, damaged records give the same values and errors', async () => {
    const record = fc.oneof(document, damaged).map((text) => `\x1e${text}\n`);
    for (const [records, cuts] of sample(fc.tuple(fc.array(record, { maxLength: 5 }), sizes), 4000)) {
      const bytes = bytesOf(records.join(''));
      expect(await readAll(bytes, cuts, {}, true), JSON.stringify({ records, cuts })).toEqual(
        await readAll(bytes, [9999], {}, true),
      );
    }
  });

  test('a record comes with its newline, before the next separator', async () => {
    const values = loadAll(new ReadableStream({ start: (controller) => controller.enqueue('\x1e"a"\n') }));
    expect((await values.next()).value).toBe('a');
    await values.return();
  });

  test('a record that is cut within a string spoils no other, whatever is allowed', () =>
    forAnySize('\x1e["cut\x1e["a/*b*/",]\n', ['line 1: syntax', '["a/*b*/"]'], { strict: false, jsonc: true }, true));

  test('without separators, it goes on only after a document that is JSON', () =>
    forAnySize(
      '{"n": 1}\n{\n"n": "x"}\n{"n": 1, "n": 1}\n{"n": 2} {x} {"n": 3}',
      [
        '{"n": 1}',
        'line 2: invalid',
        'line 4: duplicate-key',
        '{"n": 2}',
        'Expecting property name enclosed in double quotes: line 5 column 11 (char 48)',
      ],
      { schema: z.object({ n: z.number() }), duplicateKeys: 'error' },
      true,
    ));

  test('each value comes as soon as it is complete', async () => {
    const cancel = vi.fn();
    const values = loadAll(new ReadableStream({ start: (controller) => controller.enqueue('{"n":1}"a"'), cancel }));
    expect([(await values.next()).value, (await values.next()).value]).toEqual([{ n: 1 }, 'a']);
    await values.return();
    expect(cancel).toHaveBeenCalled();
  });
});
