// Each target takes bytes from the fuzzer and throws if an invariant fails: only our own errors are thrown;
// the fast, general and streaming paths agree; no prototype changes.
import assert from 'node:assert/strict';
import { Coder } from '../src/coder/index.js';
import { fastPaths } from '../src/core/fast-paths.js';
import { decodeSettings } from '../src/decode/options.js';
import { dumps, JSONDecodeError, JSONEncodeError, loads } from '../src/index.js';
import { Transcoder } from '../src/io/transcoder.js';
import { literalEval as evaluate, repr } from '../src/python/index.js';
import { ItemSplitter } from '../src/stream/item-splitter.js';
import { parsePath } from '../src/stream/jsonpath.js';
import { kernelFor } from '../src/stream/kernel.js';
import { split } from '../src/stream/splitter.js';
import { parseWindows } from '../src/stream/windows.js';
import { chunksOf } from '../test/support/chunks.js';
import { customCoder } from '../test/support/custom-types.js';
import { format } from '../test/support/format.js';

// The kernel loads only for a large chunk, and then serves small ones too.
assert(kernelFor(new Uint8Array(5000)));

const PROTOTYPES = [Object, Array, Function, Map, Set, Error].map((Class) => Class.prototype);
const prototypeState = () =>
  PROTOTYPES.flatMap((prototype) => [Object.getPrototypeOf(prototype), ...Reflect.ownKeys(prototype)]);
const CLEAN = prototypeState();

function outcome(action, fast = true) {
  fastPaths.enabled = fast;
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof JSONDecodeError || error instanceof JSONEncodeError)) throw error;
    return { message: error.message, code: error.code, path: error.path };
  } finally {
    fastPaths.enabled = true;
  }
}

/** The first byte chooses options, and the second a size of chunks. The rest is the input. */
const target = (check) => (data) => {
  if (data.length < 2) return;
  check(new Uint8Array(data.subarray(2)), (bit) => (data[0] >> bit) % 2 === 1, [1 + (data[1] % 16) ** 3]);
  assert(prototypeState().every((item, i) => item === CLEAN[i]));
};

const decodeOptions = (has) => ({
  exact: has(0),
  strict: !has(1),
  allowNan: !has(2),
  duplicateKeys: has(3) ? 'error' : 'last',
  maxDepth: has(4) ? 3 : 1000,
  maxIntDigits: has(5) ? 17 : 4300,
});
const textOf = (bytes) =>
  Buffer.from(bytes)
    .toString()
    .replace(/^\ufeff+/, '');

export const decoder = target((bytes, has, [size]) => {
  const options = { ...decodeOptions(has), encoding: has(6) && has(7) ? 'shift_jis' : undefined };
  const read = (input) => dumps(loads(input, options), { ensureAscii: has(6), sortKeys: has(7) });
  assert.deepEqual(
    outcome(() => read(bytes)),
    outcome(() => read(bytes), false),
  );
  const text = textOf(bytes);
  const windowed = () => dumps(parseWindows(Buffer.from(text), decodeSettings(options), size + 3));
  assert.deepEqual(
    outcome(windowed),
    outcome(() => dumps(loads(text, options))),
  );
});

function itemsOf(bytes, sizes, path, options) {
  const splitter = new ItemSplitter([parsePath(path)], { settings: decodeSettings(options) });
  const transcoder = new Transcoder();
  const values = [];
  function take(piece) {
    const batch = split(splitter, piece);
    values.push(...batch.spans.map((_, i) => batch.valueAt(i)));
    batch.finish();
  }
  for (const chunk of chunksOf(bytes, sizes)) for (const piece of transcoder.push(chunk)) take(piece);
  [...transcoder.push(undefined), undefined].forEach(take);
  return dumps(values);
}

export const scanner = target((bytes, has, sizes) => {
  const options = decodeOptions(has);
  const path = ['$', '$[*]', '$.*[0]', '$.a'][has(6) + 2 * has(7)];
  const found = outcome(() => itemsOf(bytes, sizes, path, options));
  assert.deepEqual(
    found,
    outcome(() => itemsOf(bytes, [bytes.length + 1], path, options), false),
  );
  const whole = outcome(() => dumps([loads(bytes, options)]));
  // The documented exceptions: which of two faults comes first, and repeated keys in what is skipped.
  if (whole.code === 'encoding') assert(found.message);
  else if (path === '$') assert.deepEqual(found, whole);
  else if (!has(3)) assert.equal(found.message, whole.message);
});

export const formatter = target((bytes, has, sizes) => {
  const text = textOf(bytes).replaceAll('\0', '');
  const options = { sortKeys: has(0), ensureAscii: has(1), indent: has(2) ? 1 : null };
  const found = outcome(() => format(text, sizes, options, { holdBytes: has(3) ? 8 : Infinity }), has(4));
  if (has(3) && found.code === 'duplicate-key') return;
  assert.deepEqual(
    found,
    outcome(() => `${dumps(loads(text, { exact: true }), options)}\n`),
  );
});

const withCodecs = customCoder();
const withoutCodecs = new Coder();

export const coder = target((bytes, has) => {
  // Only a coder with no codecs of its own writes directly.
  const subject = has(3) ? withoutCodecs : withCodecs;
  const read = () =>
    subject.loads(bytes, { exact: has(0), liveReferences: has(1), arrayHook: has(2) ? (array) => array : undefined });
  const first = outcome(() => subject.dumps(read()));
  assert.deepEqual(
    first,
    outcome(() => subject.dumps(read()), false),
  );
  if (first.message) return;
  // What the coder has written, it must read, in any order of keys.
  assert.equal(subject.dumps(subject.loads(first.value)), first.value);
  subject.loads(subject.dumps(read(), { sortKeys: true }));
});

export const literalEval = target((bytes, has) => {
  const { value } = outcome(() => repr(evaluate(bytes, { exact: has(0), maxDepth: has(1) ? 3 : 1000 })));
  if (value !== undefined) assert.equal(repr(evaluate(value, { exact: true })), value);
});
