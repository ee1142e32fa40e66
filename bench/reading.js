// node bench/reading.js [job...]   loads beside JSON.parse and the lossless parsers
// PYJSON_BASELINE names the folder of another build of pyjson, which then gets a column too.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dismissRivals, raceApart, rival, serve } from './apart.js';
import { corpus, extras } from './inputs.js';
import { kinds } from './kinds.js';
import { figure, meanRatio, ratioOf, timeTable } from './report.js';

const BASELINE = process.env.PYJSON_BASELINE;
const files = Object.fromEntries(corpus());
const documents = { ...files, ...Object.fromEntries([...extras(), ...kinds()]) };

const same = (value) => value;
const bigWhereUnsafe = (_, text) => (text.length > 15 && /^-?\d+$/.test(text) ? BigInt(text) : Number(text));

async function ours(options, entry = '../dist/index.js') {
  const { loads } = await import(entry);
  // Engines specialise for what they have seen, so first they are shown everything.
  const others = [{ exact: true }, { objectPairsHook: Object.fromEntries }, { parseFloat: Number, arrayHook: same }];
  for (const text of Object.values(files)) {
    for (const other of others) loads(text, other);
    loads(Buffer.from(text));
    assert.throws(() => loads(text.slice(0, -2)));
  }
  return (input) => loads(input, options);
}

/** Each loads its library, and returns its way to read. */
const READERS = {
  JSON: () => (input) => JSON.parse(input.toString()),
  pyjson: () => ours(),
  exact: () => ours({ exact: true }),
  objectHook: () => ours({ objectHook: same }),
  baseline: () => ours(undefined, pathToFileURL(join(BASELINE, 'dist/index.js'))),
  async 'json-custom-numbers'() {
    const { parse } = await import('json-custom-numbers');
    return (text) => parse(text, undefined, bigWhereUnsafe);
  },
  'json-with-bigint': async () => (await import('json-with-bigint')).JSONParse,
  'json-bigint': async () => (await import('json-bigint')).default.parse,
  'lossless-json': async () => (await import('lossless-json')).parse,
};

const BUILDS = BASELINE ? ['pyjson', 'baseline'] : ['pyjson'];
const JOBS = {
  bytes: {
    title: '`loads` of bytes, beside `Buffer.toString` and `JSON.parse`',
    rivals: ['JSON', ...BUILDS, 'exact', 'objectHook'],
    isBytes: true,
  },
  string: { title: '`loads` of a string', rivals: ['JSON', ...BUILDS, 'exact', 'objectHook'] },
  sum: { title: 'Reading bytes, and then summing every field', rivals: ['JSON', ...BUILDS], isBytes: true, use: sumOf },
  peers: {
    title: '`loads` of a string, beside the lossless parsers',
    rivals: ['JSON', 'pyjson', 'json-custom-numbers', 'json-with-bigint', 'json-bigint', 'lossless-json'],
    inputs: [...Object.keys(files), 'records with ids'],
  },
};

function sumOf(value) {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object') return Number(value);
  let sum = 0;
  if (Array.isArray(value)) for (const element of value) sum += sumOf(element);
  else for (const key in value) sum += sumOf(value[key]);
  return sum;
}

/** Each library has its own wrappers for numbers, so answers are compared as doubles. */
function comparable(key, value) {
  const own = this[key];
  if (own instanceof Map) return Object.fromEntries(own);
  const isWrapper = own instanceof Object && !Array.isArray(own) && own.constructor !== Object;
  return typeof own === 'bigint' || isWrapper ? Number(own.toString()) : value;
}

if (rival) {
  const read = await READERS[rival]();
  serve(([job, name]) => {
    const { isBytes, use = same } = JOBS[job];
    // JSON.parse refuses NaN, so it gets the same text with a null.
    const text = rival === 'JSON' ? documents[name].replace(/NaN]$/, 'null]') : documents[name];
    const bytes = Buffer.from(text);
    const input = isBytes ? bytes : bytes.toString();
    return { action: () => use(read(input)), answer: JSON.stringify(read(input), comparable) };
  });
} else {
  const ratios = [];
  for (const job of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS)) {
    const { title, rivals, inputs = Object.keys(documents) } = JOBS[job];
    const rows = {};
    for (const name of inputs) rows[name] = await raceApart(rivals, [job, name]);
    console.log(timeTable(title, rows, Object.keys(files)));
    for (const name of rivals.slice(1)) figure(`${job} ${name}`, meanRatio(rows, Object.keys(files), name));
    if (!rivals.includes('exact')) continue;
    for (const row of Object.values(rows))
      ratios.push(...['pyjson', 'exact', 'objectHook'].map((name) => ratioOf(row, name)));
  }
  figure('worst reading', Math.max(...ratios));
  dismissRivals();
}
