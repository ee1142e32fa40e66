// Each target takes bytes from the fuzzer and throws if an invariant fails: only our own errors are thrown;
// the fast, general and streaming paths agree; no prototype changes.
import assert from 'node:assert/strict';
import { Coder } from '../src/coder/index.js';
import { fastPaths } from '../src/core/fast-paths.js';
import { decodeSettings } from '../src/decode/options.js';
import { tapeParse } from '../src/decode/tape/tape.js';
import { edit } from '../src/edit/index.js';
import { dumps, JSONDecodeError, JSONEncodeError, loads } from '../src/index.js';
import { Transcoder } from '../src/io/read/transcoder.js';
import { runQuery } from '../src/jsonpath/filters.js';
import { parsePath } from '../src/jsonpath/parser.js';
import { borrowKernel, returnKernel } from '../src/kernel/kernel.js';
import { literalEval as evaluate, repr } from '../src/python/index.js';
import { parseWindows } from '../src/stream/long-value.js';
import { ItemSplitter } from '../src/stream/split/item-splitter.js';
import { LineSplitter } from '../src/stream/split/line-splitter.js';
import { splitterFor } from '../src/stream/split/query-splitter.js';
import { SequenceSplitter } from '../src/stream/split/sequence-splitter.js';
import { split } from '../src/stream/split/splitter.js';
import { chunksOf } from '../test/support/chunks.js';
import { customCoder } from '../test/support/custom-types.js';
import { loggingHooks } from '../test/support/documents.js';
import { format } from '../test/support/format.js';

// The kernel is compiled only once there is enough to read, and then serves small inputs too.
assert(borrowKernel(Infinity));
returnKernel();

const PROTOTYPES = [Object, Array, Function, Map, Set, Error].map((Class) => Class.prototype);
const prototypeState = () =>
  PROTOTYPES.flatMap((prototype) => [Object.getPrototypeOf(prototype), ...Reflect.ownKeys(prototype)]);
const CLEAN = prototypeState();

function outcome(action, fast = fastPaths.enabled) {
  const before = fastPaths.enabled;
  fastPaths.enabled = fast;
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof JSONDecodeError || error instanceof JSONEncodeError)) throw error;
    return { message: error.message, code: error.code, path: error.path };
  } finally {
    fastPaths.enabled = before;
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

/** A hook of each kind that the fuzzer has chosen, which logs its calls. */
const hooksFor = (has, log) =>
  loggingHooks(
    has(6)
      ? has(7)
        ? ['objectHook', 'arrayHook', 'parseFloat']
        : ['objectPairsHook', 'parseInt', 'parseConstant']
      : [],
    log,
    dumps,
  );

/** Through windows of any size, the tape gives the general parser's value and calls, or declines before any call. */
export const tape = target((bytes, has, [size]) => {
  for (const input of [bytes, textOf(bytes)]) {
    const [calls, expectedCalls] = [[], []];
    const options = (log) => ({ ...decodeOptions(has), encoding: 'utf-8', ...hooksFor(has, log) });
    const found = tapeParse(input, decodeSettings(options(calls)), false, size + 8);
    const expected = outcome(() => dumps(loads(input, options(expectedCalls))), false);
    if (found) assert.deepEqual([{ value: dumps(found[0]) }, calls], [expected, expectedCalls]);
    else assert.deepEqual(calls, []);
  }
});

function valuesOf(splitter, bytes, sizes, describe = (batch, i) => batch.valueAt(i)) {
  const transcoder = new Transcoder(splitter.decoding.settings, splitter.framing);
  const values = [];
  function take(piece) {
    for (const batch of split(splitter, piece)) for (let i = 0; i < batch.length; i++) values.push(describe(batch, i));
  }
  for (const chunk of chunksOf(bytes, sizes)) for (const piece of transcoder.push(chunk)) take(piece);
  for (const piece of transcoder.push(undefined)) take(piece);
  take(undefined);
  return dumps(values);
}

const itemsOf = (bytes, sizes, path, options) =>
  valuesOf(new ItemSplitter([parsePath(path)], { settings: decodeSettings(options) }), bytes, sizes);

const withPlace = (batch, i) => [outcome(() => batch.valueAt(i)), batch.spanAt(i).path, batch.spanAt(i).origin];

/** The kernel's runs of members and of lines give the values, paths and places that the scanner gives. */
export const runs = target((bytes, has, sizes) => {
  const decoding = { settings: decodeSettings(decodeOptions(has)) };
  const paths = has(6) ? ['$[*]', '$.*.*', '$.a[1]'] : ['$.*.a', "$['7']", '$[0][*]'];
  const splitter = () => (has(7) ? new LineSplitter(decoding) : new ItemSplitter(paths.map(parsePath), decoding));
  const read = () => valuesOf(splitter(), bytes, sizes, withPlace);
  assert.deepEqual(outcome(read), outcome(read, false));
});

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

/** Documents, and the errors between them, are the same for any split, and with or without the kernel. */
export const sequence = target((bytes, has, sizes) => {
  const decoding = { settings: decodeSettings({ ...decodeOptions(has), jsonc: has(6) }) };
  const describe = (batch, i) => [outcome(() => batch.valueAt(i)), batch.spanAt(i).origin];
  const read = (cuts) => valuesOf(new SequenceSplitter(decoding), bytes, cuts, describe);
  assert.deepEqual(
    outcome(() => read(sizes)),
    outcome(() => read([bytes.length + 1]), false),
  );
});

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const COMMENTS = new RegExp(String.raw`${STRING}|//[^\r\n]*|/\*.*?\*/`, 'gs');
const TRAILING_COMMAS = new RegExp(String.raw`${STRING}|(?<![[{,:]\s*),(?=\s*[\]}])`, 'gs');
const without = (pattern, text) => text.replace(pattern, (found) => (found[0] === '"' ? found : ' '));

/** `jsonc` accepts just what is JSON once the extras are cut out, and streams agree with `loads`. */
export const jsonc = target((bytes, has, sizes) => {
  const text = textOf(bytes).replaceAll('\0', '').replaceAll('\ufeff', '');
  const options = { ...decodeOptions(has), jsonc: true };
  const whole = outcome(() => dumps([loads(text, options)]));
  const cut = without(TRAILING_COMMAS, without(COMMENTS, text));
  assert.equal(whole.value, outcome(() => dumps([loads(cut, decodeOptions(has))])).value);
  const found = outcome(() => itemsOf(Buffer.from(text), sizes, '$', options));
  // The end of a stream in a comment is met before a token that the comment cuts short is judged.
  if (found.message?.startsWith('Unterminated comment')) assert(whole.message);
  else assert.deepEqual(found, whole);

  const describe = (batch, i) => outcome(() => batch.valueAt(i));
  const lines = (cuts) => valuesOf(new LineSplitter({ settings: decodeSettings(options) }), bytes, cuts, describe);
  assert.equal(lines(sizes), lines([bytes.length + 1]));
});

/** The input is two texts with a NUL between them. The first can be edited into the value of the second. */
export const editor = target((bytes) => {
  const [text, other = '[]'] = textOf(bytes).split('\0');
  const read = (json) => loads(json, { jsonc: true });
  const [old, { value, message }] = [text, other].map((json) => outcome(() => read(json)));
  if (old.message || message) return;
  assert.equal(edit(text, old.value), text);
  assert.deepEqual(read(edit(text, value)), value);
});

/** The first line is a path. Any split gives the same of the rest, and as many values as a walk in memory finds. */
export const jsonpath = target((bytes, has, sizes) => {
  const [path, text = ''] = textOf(bytes).split(/\n(.*)/s);
  const options = decodeOptions(has);
  try {
    const patterns = [path, ...(has(7) ? ['$..a'] : [])].map(parsePath);
    const splitter = () => splitterFor(patterns, { settings: decodeSettings(options) }, undefined, has(6));
    const read = (cuts) => () => valuesOf(splitter(), Buffer.from(text), cuts, withPlace);
    assert.deepEqual(outcome(read(sizes)), outcome(read([bytes.length * 3]), false));

    const { value } = outcome(() => loads(text));
    if (value === undefined) return;
    const single = splitterFor([patterns[0]], { settings: decodeSettings({}) });
    const found = outcome(() => valuesOf(single, Buffer.from(dumps(value)), sizes, () => 0));
    if (found.code !== 'too-large') assert.equal(loads(found.value).length, runQuery(patterns[0], value, Infinity)[0]);
  } catch (error) {
    if (!/^Invalid JSONPath|^the pattern of match or search is too large/.test(error.message)) throw error;
  }
});

export const formatter = target((bytes, has, sizes) => {
  const text = textOf(bytes).replaceAll('\0', '');
  const options = { sortKeys: has(0), ensureAscii: has(1), indent: has(2) ? 1 : null };
  const found = outcome(
    () => format(text, sizes, options, has(3) ? { pace: { smallBytes: 0, holdBytes: 8 } } : {}),
    has(4),
  );
  if (has(3) && found.code === 'duplicate-key') return;
  assert.deepEqual(
    found,
    outcome(() => `${dumps(loads(text, { exact: true }), options)}\n`),
  );
});

const withCodecs = customCoder();
const withoutCodecs = new Coder();

export const coder = target((bytes, has) => {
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
  const tree = JSON.parse(JSON.stringify(subject.serialize(subject.loads(first.value))));
  assert.equal(subject.dumps(subject.deserialize(tree)), first.value);
});

export const literalEval = target((bytes, has) => {
  const { value } = outcome(() => repr(evaluate(bytes, { exact: has(0), maxDepth: has(1) ? 3 : 1000 })));
  if (value !== undefined) assert.equal(repr(evaluate(value, { exact: true })), value);
});

export { CALLS_SEEDS, calls } from './calls-target.js';
export { JQ_SEEDS, jq } from './jq-target.js';
export { PARTIAL_SEEDS, partial } from './partial-target.js';
export { QUERY_SEEDS, query } from './query-target.js';
