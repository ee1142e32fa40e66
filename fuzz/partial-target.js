// The target for pyjson/partial. The first byte chooses options, and the second a size of chunks.
import assert from 'node:assert/strict';
import { decodeSettings } from '../src/decode/options.js';
import { JSONDecodeError, loads } from '../src/index.js';
import { extract, extractAll, loadsPartial } from '../src/partial/index.js';
import { PartialReader } from '../src/partial/partial-reader.js';
import { ReplyReader } from '../src/partial/reply-reader.js';
import { isStartOf } from '../test/support/partial.js';

export const PARTIAL_SEEDS = [
  '{"a": [1, -2.5e3, 12345678901234567890, NaN], "__proto__": {"b": "é\\ud83d\\ude00\\n</think>```"}}',
  '<think>{"a": [</think> See [2], "[" and [0, 1).\n```json\n{"a": [1, "]"]}\n```\n~~~\n[THINK]{b: 1}',
  `Format: {"a": "x"} Answer: {'a': ["r["k"]", True]}}, "b": 2} // c\n\nSorry: [1, 2, 3]`,
];

function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
    return { message: error.message, code: error.code };
  }
}

/** Snapshots only grow, stay as they were, and are what `loadsPartial` gives for the text so far. */
function checkSnapshots(text, size, options) {
  const reader = new PartialReader(decodeSettings(options));
  const taken = [];
  for (let end = size; end < text.length + size; end += size) {
    if (outcome(() => reader.push(text.slice(end - size, end))).code) break;
    taken.push([reader.builder.snapshot(), text.slice(0, end)]);
  }
  for (const [i, [snapshot, prefix]] of taken.entries()) {
    if (snapshot !== undefined) assert.deepEqual(snapshot, loadsPartial(prefix, options));
    if (options.duplicateKeys === 'error') assert(isStartOf(taken[i - 1]?.[0], snapshot));
  }
}

/** With `extract: true`, the chunks make no difference. */
function checkReplyStream(text, size, options) {
  const read = (step) => {
    const reader = new ReplyReader(decodeSettings(options), false);
    for (let start = 0; start < text.length; start += step) reader.push(text.slice(start, start + step));
    reader.end();
    return reader.builder.snapshot();
  };
  assert.deepEqual(
    outcome(() => read(size)),
    outcome(() => read(text.length)),
  );
}

/** Each value is that of its own text, and `repair` is given only invalid text. */
function checkCandidates(text, options) {
  let previousEnd = 0;
  for (const { value, start, end } of outcome(() => extractAll(text, options)).value ?? []) {
    assert(start >= previousEnd);
    assert.deepEqual(value, loads(text.slice(start, end), options));
    previousEnd = end;
  }
  const given = [];
  outcome(() => extract(text, { ...options, repair: (json) => `${given.push(json)}` }));
  for (const json of given) assert(outcome(() => loads(json, options)).code);
}

export function partial(data) {
  if (data.length < 2) return;
  const has = (bit) => (data[0] >> bit) % 2 === 1;
  const options = {
    strict: !has(0),
    allowNan: !has(1),
    duplicateKeys: has(2) ? 'last' : 'error',
    maxDepth: has(3) ? 3 : 1000,
  };
  const text = Buffer.from(data.subarray(2)).toString().replaceAll('\ufeff', '');
  const whole = outcome(() => loads(text, options));
  const part = outcome(() => loadsPartial(text, options));
  if (whole.code === 'truncated') assert.equal(part.code, undefined);
  else assert.deepEqual(part, whole);
  const size = 1 + (data[1] % 16) + (text.length >> 4);
  checkSnapshots(text, size, options);
  checkReplyStream(text, size, options);
  checkCandidates(text, options);

  const found = outcome(() => extract(text, options));
  if (!/^[ \t\r\n]*[[{]/.test(text)) return;
  if (whole.code === 'truncated') assert.equal(found.code, 'truncated');
  if (whole.code) return;
  assert.deepEqual(found, whole);
  assert.deepEqual(extract(`<think>[</think>{"a": 0}\n\`\`\`json\n${text}\n\`\`\``, options), whole.value);
}
