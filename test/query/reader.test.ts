import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fastPaths } from '../../src/core/fast-paths.js';
import { damaged, document, sample } from '../support/documents.js';
import { withEachEngine } from '../support/engines.js';
import { query } from '../support/query.js';

const SIZES = [[1], [5], [9999]];

withEachEngine(() => {
  test.each([
    ['CRLF and blank lines', '{"a":1}\r\n\r\n{"a":2}\r\n'],
    ['carriage returns alone', '{"a":1}\r{"a":2}\r'],
    ['nothing between', '{"a":1}{"a":2}'],
    ['indented documents', '{\n  "a": 1\n}\n{\n  "a": 2\n}'],
    ['record separators', '\x1e{"a":1}\n\x1e0\n\x1e{"a":2}\n'],
    ['record separators on one line', '\x1e{"a":1}\x1e{"a":2}\n'],
    ['files with marks, joined', '\ufeff{"a":1}\n\ufeff{"a":2}\n'],
    ['UTF-16', Buffer.from('\ufeff{"a":1}\r\n{"a":2}\r\n', 'utf16le')],
  ])('%s', (_, text) => {
    for (const sizes of SIZES) {
      for (const flags of [[], ['--skip-invalid']]) {
        expect(query(text, ['.a', ...flags], { sizes })).toMatchObject({
          output: '1\n2\n',
          error: undefined,
          skippedLines: 0,
        });
      }
    }
  });

  test.each([
    ['{"a":1}\nplain text\n', 'Expecting value: line 2 column 1 (char 8)', true],
    ['{"a":1}\n{"é":\n{"a":2}\n{"a":3}\n', 'Expecting value: line 2 column 6 (char 13)', true],
    ['{"a":1}\n{"a":12\r\n{"a":2}\n', "Expecting ',' delimiter: line 2 column 8 (char 15)", true],
    ['{"a":1}\n{"a":[\n', 'Expecting value: line 2 column 7 (char 14)', true],
    ['{"a":1}\n{\n  "a": 2\n  "b": 3\n}', "Expecting ',' delimiter: line 4 column 3 (char 21)", false],
    [Buffer.from('{"a":1}\n{"a":"\xe9"}', 'latin1'), 'line 2 column 7 (char 14)', false],
  ])('the error in %j follows the good results, and has its place', (text, message, isSkippable) => {
    for (const sizes of SIZES) {
      const { output, error } = query(text, ['.a'], { sizes });
      expect(output).toBe('1\n');
      expect(error.message).toContain(message);
      expect(/--skip-invalid/.test(error.hint)).toBe(isSkippable);
    }
  });

  test.each([
    ['text that starts as JSON does', '404 not found\n2026-01-01 up\n"GET /" 200 x\n[INFO] a\ntrue story', 5],
    ['a cut before a value', '{"b":', 1],
    ['a cut in an array', '{"b":[', 1],
    ['cuts in a row', '[\n{"b":[1,\n{"b":"x', 3],
    ['a record with text after it', '{"a":0} and more', 1],
    ['the inside of a broken, indented document', '{\n  "b": [\n    {"a": 0}\n  ]\n  "c": 1\n}', 6],
    ['indented JSON after text', 'body: [\n  {"a": 0}\n]', 3],
    ['bytes that are not UTF-8', '{"a":"\xff"}', 1],
  ])('--skip-invalid skips %s', (_, bad, skippedLines) => {
    for (const sizes of SIZES) {
      for (const newline of ['\n', '\r\n']) {
        const text = Buffer.from(`{"a":1}\n${bad}\n{"a":2}\n{\n "a":3\n}\n${bad}`.replaceAll('\n', newline), 'latin1');
        expect(query(text, ['.', '-c', '--skip-invalid'], { sizes })).toMatchObject({
          output: '{"a":1}\n{"a":2}\n{"a":3}\n',
          error: undefined,
          skippedLines: 2 * skippedLines,
          firstSkipped: 2,
        });
      }
    }
  });

  test('wherever a line is cut, it takes no good one along', () => {
    const line = '{"a": [1.5, {"b": "x\\"y"}, [true, null]], "c": {}}';
    const text = Array.from(line.slice(1), (_, i) => `${line.slice(0, i + 1)}\n[${i}]\n`).join('');
    const expected = Array.from(line.slice(1), (_, i) => `[${i}]\n`).join('');
    expect(query(text, ['.', '-c', '--skip-invalid'])).toMatchObject({
      output: expected,
      skippedLines: line.length - 1,
    });
  });

  test('lines longer than the kernel takes, and more results than it lists', () => {
    const long = `{"s": "${'x'.repeat(500_000)}", "a": [1]}\n`;
    expect(query(`${long}${long.slice(0, -5)}\n${long}`, ['.a[]', '--skip-invalid']).output).toBe('1\n1\n');
    const fields = Array.from({ length: 200 }, (_, i) => `k${i}`).join();
    expect(query(`[${'0,'.repeat(3000)}0]\n`, ['.[]', '--fields', fields, '--count']).results).toBe(3001);
  });

  test('the limits apply', () => {
    expect(query('[[[1]]]\n', ['.', '--max-depth', '2']).error.code).toBe('max-depth');
    expect(query('{"b": 12345}\n', ['.a', '--max-int-digits', '4']).error.code).toBe('max-int-digits');
    const deep = `${'['.repeat(5000)}${']'.repeat(5000)}\n`;
    expect(query(deep, ['.', '-c', '--max-depth', '5000', '--skip-invalid']).output).toBe(deep);
  });
});

test('on damaged input, the kernel and the general engine give the same results and errors', () => {
  const text = fc.array(fc.oneof(document, document, damaged), { maxLength: 6 }).map((texts) => texts.join('\n'));
  const outcome = (...call) => {
    const { error, ...rest } = query(...call);
    return { ...rest, message: error?.message };
  };
  for (const [input, path, mode] of sample(fc.tuple(text, fc.constantFrom('.', '.[]', '$..a'), fc.nat(2)), 6000, 60)) {
    const call = [
      input,
      [path, '-c', ...(mode === 1 ? ['--skip-invalid'] : [])],
      mode === 2 ? { framing: 'lines', repeatedKeys: 'each' } : {},
    ];
    const fast = outcome(...call);
    fastPaths.enabled = false;
    try {
      expect(fast, JSON.stringify(call)).toEqual(outcome(...call));
    } finally {
      fastPaths.enabled = true;
    }
  }
});
