import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { bundle } from '../../scripts/bundle.js';
import { dumps, Float, JSONDecodeError, loads, RawNumber } from '../../src/index.js';
import { JqError, jq } from '../../src/jq/index.js';
import { scratchFolders } from '../support/data.js';
import { collect, rejected, thrown } from '../support/engines.js';

const folder = scratchFolders();
const bytes = (text) => Buffer.from(text);
const TEXT = '{"b": [1.0, 2.5, 12345678901234567890, NaN], "1": {"__proto__": null}}';

describe('run', () => {
  test('gives what loads would, with or without exact', () => {
    for (const value of [loads(TEXT), loads(TEXT, { exact: true })])
      expect(jq('.').run(value)).toStrictEqual([loads(TEXT)]);
    expect(dumps(jq('.', { exact: true }).run(loads(TEXT, { exact: true }))[0])).toBe(TEXT);
    expect(jq('1.0, 1.0 + 1, 1e400, nan, infinite', { exact: true }).run(null)).toStrictEqual([
      new Float(1),
      2,
      Infinity,
      null,
      Number.MAX_VALUE,
    ]);
    expect(jq('. + 1, . - 9007199254740990').run(2n ** 53n)).toEqual([2n ** 53n + 1n, 2]);
  });

  test('gives back a RawNumber that it does not change', () => {
    const prices = loads('[1.50, 0.10000000000000000001]', { parseFloat: (text) => new RawNumber(text) });
    expect(dumps(jq('sort, add, (.[0] | tostring)').run(prices))).toBe('[[0.10000000000000000001, 1.50], 1.6, "1.50"]');
  });

  test('neither changes its input nor shares anything with it, or between runs', () => {
    const input = { a: [1], b: { c: 2 } };
    const program = jq('.a += [2] | del(.b.c), $list, []', { args: { list: input.a } });
    for (const output of program.run(input).slice(1)) output.push(9);
    expect(program.run(input)).toEqual([{ a: [1, 2], b: {} }, [1], []]);
    expect(input).toEqual({ a: [1], b: { c: 2 } });
  });

  test.each([
    [{ a: [1, undefined] }, 'undefined at $.a[1]'],
    [{ at: new Date(0) }, 'Date at $.at'],
    [[new Map([[1, 2]])], 'a Map with a key of type number at $[0]'],
    [() => 1, 'function at $'],
  ])('refuses what is not JSON: %#', (value, what) => {
    expect(() => jq('1').run(value)).toThrow(new TypeError(`A jq program takes only JSON values, not ${what}`));
  });

  test('checks its options', () => {
    expect(() => jq('.', { max_steps: 1 })).toThrow('use maxSteps');
    expect(() => jq('.', { inputs: 'a.json' })).toThrow('Option inputs must be');
    expect(() => jq('.', { env: { A: 1 } })).toThrow('Option env must be');
    expect(() => jq(undefined)).toThrow('must be a string');
  });

  test('may be called from within a run', () => {
    const program = jq('if . > 0 then [., input] else "inner" end', {
      inputs: {
        *[Symbol.iterator]() {
          yield program.run(0);
        },
      },
    });
    expect(program.run(1)).toEqual([[1, ['inner']]]);
  });
});

describe('a JqError', () => {
  test.each([
    ['.a |\n  "😀" | lenght', 'undefined', 'lenght', 'lenght/0 is not defined; did you mean length?: line 2 column 9'],
    ['1 as $level | $levle', 'undefined', '$levle', '$levle is not defined; did you mean $level?: line 1 column 15'],
    [
      'sub("a", "b")',
      'undefined',
      'sub',
      'sub/1 is not defined; there is sub/2 or sub/3, and ; separates arguments: line 1 column 1',
    ],
    ['[1, 2', 'syntax', '', "syntax error, unexpected end of file, expecting ']': line 1 column 6"],
    [".a == 'b'", 'syntax', "'", 'syntax error, unexpected "\'"; a string takes double quotes: line 1 column 7'],
    ['test("\\d")', 'syntax', '\\d', 'Invalid escape; for a backslash, write two: line 1 column 7'],
    [
      'import "a" as a; .',
      'unsupported',
      'import',
      'Modules are not supported, so import cannot be used: line 1 column 1',
    ],
  ])('has the place in %j', (program, code, part, message) => {
    const error = thrown(() => jq(program));
    expect(error).toBeInstanceOf(JqError);
    expect([error.code, program.slice(error.pos, error.pos + error.length), error.message]).toEqual([
      code,
      part,
      message,
    ]);
  });

  test('has the value that was raised', () => {
    expect(thrown(() => jq('error({id: .})').run(1))).toMatchObject({
      code: 'runtime',
      value: { id: 1 },
      message: '{"id":1} (not a string)',
    });
    expect(thrown(() => jq('.a').run(1))).toMatchObject({
      code: 'runtime',
      value: 'Cannot index number with string ("a")',
    });
    expect(thrown(() => jq('error').run(null))).toMatchObject({ code: 'runtime', value: null });
    expect(thrown(() => jq('try halt_error(2)').run('bye'))).toMatchObject({ code: 'halt', value: 'bye', status: 2 });
  });
});

describe('stream', () => {
  test('runs on each document of a compressed file', async () => {
    const path = join(folder(), 'app.log.gz');
    writeFileSync(path, gzipSync('{"level":"error","id":9007199254740993,"ms":1.50}\n{"level":"info"}\n'.repeat(3000)));
    const rows = await collect(
      jq('select(.level == $level) | {id, ms: (.ms | tostring)}', { args: { level: 'error' } }).stream(path),
    );
    expect(rows).toEqual(Array(3000).fill({ id: 9007199254740993n, ms: '1.50' }));
  });

  test('takes the options of loadAll', async () => {
    const program = jq('.a');
    expect(await collect(program.stream(bytes('{"a": 1.0,} // b'), { jsonc: true, exact: true }))).toStrictEqual([
      new Float(1),
    ]);
    expect(await collect(program.stream(bytes('{"a": 1}'), { parseInt: String }))).toEqual(['1']);
    const lines = [];
    const checked = { schema: z.object({ a: z.number() }), onError: (_, lineno) => lines.push(lineno) };
    expect([await collect(program.stream(bytes('{"a": 1}\n{"a": ""}'), checked)), lines]).toEqual([[1], [2]]);
    expect(await rejected(collect(program.stream(bytes('{"a": NaN}'), { allowNan: false })))).toBeInstanceOf(
      JSONDecodeError,
    );
    expect(() => program.stream(bytes(''), { nonsense: 1 })).toThrow('Unknown option');
  });

  test('gives the outputs before an error, and ends at halt', async () => {
    const outputs = jq('.[] | 1 / .').stream(bytes('[1] [2, 0] [4]'));
    expect([(await outputs.next()).value, (await outputs.next()).value]).toEqual([1, 0.5]);
    expect((await rejected(outputs.next())).code).toBe('runtime');
    expect(await collect(jq('., (select(. == 2) | halt)').stream(bytes('1 2 3')))).toEqual([1, 2]);
  });
});

test('a browser bundle runs programs, and has no Node module and no code generation', async () => {
  const { text, modules } = bundle("export * from 'pyjson/jq'");
  expect(modules.filter((name) => name.startsWith('node:'))).toEqual([]);
  expect(text).not.toMatch(/\beval\(|\bFunction\(/);
  expect(text).toContain('Contains oniguruma-to-es');
  const built = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  expect(built.jq('(fromjson + 1 | @base64), test("(?>9+)0"), (0 | todate)').run('9007199254740993')).toEqual([
    'OTAwNzE5OTI1NDc0MDk5NA==',
    true,
    '1970-01-01T00:00:00Z',
  ]);
});
