// Prints, as JSON, the times of loads, dumps and the coder beside their peers.
import assert from 'node:assert/strict';
import { parseChunked, stringifyChunked } from '@discoveryjs/json-ext';
import * as devalue from 'devalue';
import JSONbig from 'json-bigint';
import * as customNumbers from 'json-custom-numbers';
import { JSONParse, JSONStringify } from 'json-with-bigint';
import * as lossless from 'lossless-json';
import stableStringify from 'safe-stable-stringify';
import superjson from 'superjson';
import { coder } from '../dist/coder/index.js';
import { dumps, loads } from '../dist/index.js';
import { corpus, extras, record } from './inputs.js';
import { flatten, race } from './measure.js';

const bigWhereUnsafe = (_, text) => (text.length > 15 && /^-?\d+$/.test(text) ? BigInt(text) : Number(text));
const decoder = new TextDecoder();
const same = (object) => object;

/** The first rival of each is the one that the others are compared with. */
const READING = {
  loads: (text) => ({
    JSON: () => JSON.parse(text),
    pyjson: () => loads(text),
    exact: () => loads(text, { exact: true }),
    objectHook: () => loads(text, { objectHook: same }),
    'json-custom-numbers': () => customNumbers.parse(text, undefined, bigWhereUnsafe),
    'json-with-bigint': () => JSONParse(text),
    'json-bigint': () => JSONbig.parse(text),
    'lossless-json': () => lossless.parse(text),
  }),
  bytes: (text, bytes = Buffer.from(text)) => ({
    JSON: () => JSON.parse(decoder.decode(bytes)),
    pyjson: () => loads(bytes),
    'json-ext': () => parseChunked([bytes]),
  }),
};

const WRITING = {
  dumps: (value) => ({
    JSON: () => JSON.stringify(value),
    pyjson: () => dumps(value),
    'json-with-bigint': () => JSONStringify(value),
    'lossless-json': () => lossless.stringify(value),
    'json-ext': () => [...stringifyChunked(value)].join(''),
  }),
  indent: (value) => ({ JSON: () => JSON.stringify(value, null, 2), pyjson: () => dumps(value, { indent: 2 }) }),
  sortKeys: (value) => ({
    'safe-stable-stringify': () => stableStringify(value),
    pyjson: () => dumps(value, { sortKeys: true }),
  }),
};

/** Each library has its own wrappers for numbers, so results are compared as doubles. */
function comparable(value) {
  if (typeof value === 'bigint') return Number(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(comparable);
  const isNumber = !(value instanceof Map) && ![null, Object.prototype].includes(Object.getPrototypeOf(value));
  if (isNumber) return Number(value.toString());
  return Object.fromEntries(
    [...(value instanceof Map ? value : Object.entries(value))].map(([key, member]) => [key, comparable(member)]),
  );
}

/** Engines specialise for what they have seen, so first they are shown everything. */
function useManyOptions(texts) {
  const hooks = [
    { exact: true },
    { objectPairsHook: Object.fromEntries },
    { parseFloat: Number, parseInt: BigInt },
    { arrayHook: same, strict: false },
  ];
  for (const text of texts) {
    for (const options of hooks) dumps(loads(text, options), { sortKeys: true, indent: '\t', ensureAscii: false });
    assert.throws(() => loads(text.slice(0, -2)));
    assert.throws(() => dumps([loads(text), new Date(), new Set()], { separators: [',', ':'], checkCircular: false }));
  }
}

async function coderTimes() {
  const value = Array.from({ length: 5000 }, (_, i) => ({
    ...record(i),
    created: new Date(1.7e12 + i * 1e6),
    tags: new Set(['a', `tag${i % 50}`]),
    counts: new Map([
      ['views', i],
      ['likes', i % 7],
    ]),
    serial: 2n ** 64n + BigInt(i),
  }));
  const rivals = {
    pyjson: () => coder.loads(flatten(coder.dumps(value))),
    devalue: () => devalue.parse(flatten(devalue.stringify(value))),
    superjson: () => superjson.parse(flatten(superjson.stringify(value))),
  };
  for (const roundTrip of Object.values(rivals)) assert.deepEqual(roundTrip(), value);
  return race(rivals, { turnMs: 200 });
}

const documents = [...corpus(), ...extras()];
useManyOptions(documents.map(([, text]) => text));
const results = { coder: { records: await coderTimes() } };
for (const [work, rivalsFor] of Object.entries({ ...READING, ...WRITING })) {
  results[work] = {};
  for (const [name, text] of documents) {
    const expected = JSON.parse(text);
    const rivals = rivalsFor(work in READING ? text : expected);
    for (const [rival, action] of Object.entries(rivals)) {
      assert.deepEqual(
        work in READING ? comparable(await action()) : JSON.parse(action()),
        expected,
        `${rival}, ${name}`,
      );
      if (work in WRITING) rivals[rival] = () => flatten(action());
    }
    results[work][name] = await race(rivals);
  }
}
console.log(JSON.stringify(results));
