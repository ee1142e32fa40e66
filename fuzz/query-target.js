// The first byte chooses a form of output, and the second a size of chunks. Then come a path, a filter and fields,
// a line each, and the input. Only our own errors may be thrown, and the kernel must agree with the general engine.
import assert from 'node:assert/strict';
import { UsageError } from '../src/cli/flags.js';
import { fastPaths } from '../src/core/fast-paths.js';
import { query as runQuery } from '../test/support/query.js';

const FORMS = [
  ['-c'],
  ['-r', '-S'],
  ['--to', 'csv'],
  ['--to', 'tsv'],
  ['--to', 'table'],
  ['--to', 'array'],
  ['--with-paths'],
  ['--count'],
];

export const QUERY_SEEDS = [
  '.a[]\n@.n >= 1.5 && !(@.s == "é" || @.t)\nn,u.v,t[0]\n{"a": [{"n": 2, "s": "\\u00e9", "u": {"v": "=,"}}, {"n": 1e400, "n": 3}]}\n[1]',
  '."my-key".[0]?\n\n\n{"my-key": [12345678901234567890]}\r\nplain {\n  1\n{"my-key": [\n{\n "my-key": [null]\n}',
  '$..[?@.a][-1:]\nlength(@) > 0\n\n\x1e{"b": {"a": 1}, "c": [{"a": []}]} 1 "x"true',
  'map(select(.a | test("b") and c = d) | {e, f: .g}) | length\n\n\n',
];

function outcome(input, words, sizes, isFast) {
  fastPaths.enabled = isFast;
  try {
    const { error, ...rest } = runQuery(input, words, { sizes });
    // A printer's error is placed at its result, or at the start of a document that had to be rewritten.
    return { ...rest, error: ['unsupported', 'too-large'].includes(error?.code) ? error.msg : error?.message };
  } catch (error) {
    if (error instanceof UsageError || /pattern of match or search is too large/.test(error.message))
      return error.message;
    throw error;
  } finally {
    fastPaths.enabled = true;
  }
}

export function query(data) {
  const [path, where, fields, ...lines] = Buffer.from(data.subarray(2)).toString('latin1').split('\n');
  if (fields === undefined) return;
  const text = (line) => Buffer.from(line, 'latin1').toString();
  const words = [
    ...FORMS[(data[0] & 7) % FORMS.length],
    ...(data[0] & 8 ? ['--skip-invalid'] : []),
    ...(data[0] & 16 ? ['--limit', '2'] : []),
    ...(where ? [`--where=${text(where)}`] : []),
    ...(fields ? [`--fields=${text(fields)}`] : []),
    ...['--', text(path)],
  ];
  const call = [Buffer.from(lines.join('\n'), 'latin1'), words, [1 + (data[1] % 16) ** 3]];
  assert.deepEqual(outcome(...call, true), outcome(...call, false));
}
