// node bench/compat.js [job...]   pyjson/compat and its peers, as multiples of the time of the engine's JSON
import { dismissRivals, raceApart, rival, serve } from './apart.js';
import { corpus, extras, record } from './inputs.js';
import { flatten, geometricMean } from './measure.js';
import { figure, ratioOf, table } from './report.js';

const PEERS = ['json-bigint', 'json-with-bigint'];
const files = Object.fromEntries(corpus());
const documents = { ...files, ...Object.fromEntries(extras()) };
const id = (i) => 2n ** 62n + BigInt(i) * 1_000_003n;
const withIds = (make) =>
  Buffer.from(
    JSON.stringify(
      Array.from({ length: 5000 }, (_, i) => make(i)),
      (_, value) => (typeof value === 'bigint' ? `<${value}>` : value),
    ).replace(/"<(\d+)>"/g, '$1'),
  ).toString();
const long = { ids: withIds(id), 'records with ids': withIds((i) => ({ ...record(i), id: id(i), owner: id(i * 7) })) };
const { twitter = documents.nested, message, records } = documents;
const same = (_, value) => value;

/** With `isLossless`, long integers are bigints. The engine, which refuses those, is given them rounded. */
const JOBS = {
  parse: { inputs: { ...documents, ...long }, hasMean: true },
  reviver: { inputs: { twitter, message, records }, callback: same, peers: PEERS },
  source: { inputs: { twitter, message, records }, callback: (_, value, _context) => value },
  stringify: { inputs: documents, writes: true, hasMean: true },
  replacer: { inputs: { twitter, message, records }, writes: true, callback: same, peers: PEERS },
  bigints: { inputs: long, writes: true, isLossless: true, peers: PEERS },
};

const LIBRARIES = {
  JSON: async () => JSON,
  pyjson: () => import('../dist/compat/index.js'),
  'json-bigint': async () => (await import('json-bigint')).default,
  async 'json-with-bigint'() {
    const { JSONParse, JSONStringify } = await import('json-with-bigint');
    return { parse: JSONParse, stringify: JSONStringify };
  },
};

async function rowsOf(job) {
  const { inputs, peers = [], hasMean } = JOBS[job];
  const ratios = {};
  for (const input of Object.keys(inputs)) {
    const times = await raceApart(['JSON', 'pyjson', ...peers], [job, input]);
    ratios[input] = ['pyjson', ...PEERS].map((name) => times[name] && ratioOf(times, name));
  }
  const rows = Object.entries(ratios).map(([input, all]) => [job, input, ...all.map((ratio) => ratio?.toFixed(2))]);
  if (!hasMean) return rows;
  const mean = geometricMean(Object.keys(files).map((name) => ratios[name][0]));
  figure(`compat ${job}`, mean);
  return [...rows, [job, '**the corpus**', mean.toFixed(2), '', '']];
}

if (rival) {
  const { parse, stringify } = await LIBRARIES[rival]();
  const { parse: readExactly } = await LIBRARIES.pyjson();
  serve(([job, input]) => {
    const { inputs, writes, isLossless, callback } = JOBS[job];
    const text = inputs[input];
    const value = writes && (isLossless && rival !== 'JSON' ? readExactly(text) : JSON.parse(text));
    const action = writes ? () => flatten(stringify(value, callback)) : () => parse(text, callback);
    // Numbers are compared as doubles.
    return { action, answer: JSON.stringify(JSON.parse(writes ? action() : stringify(action()))) };
  });
} else {
  const rows = [];
  for (const job of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS)) {
    rows.push(...(await rowsOf(job)));
  }
  dismissRivals();
  console.log(table(['job', 'input', 'pyjson', ...PEERS], rows));
}
