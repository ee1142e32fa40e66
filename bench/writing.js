// node bench/writing.js [job...]   dumps on the jobs that are hardest for it, as multiples of a peer's time
// PYJSON_BASELINE names the folder of another build of pyjson, which then gets a column too.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dismissRivals, raceApart, rival, serve } from './apart.js';
import { corpus, ELEMENTS, extras, many } from './inputs.js';
import { flatten } from './measure.js';
import { figure, meanRatio, ratioOf, table } from './report.js';

const BASELINE = process.env.PYJSON_BASELINE;
const STABLE = 'safe-stable-stringify';
const separators = [',', ':'];

const parsed = (texts) => Object.fromEntries(texts.map(([name, text]) => [name, JSON.parse(text)]));
const files = parsed(corpus());
const generated = parsed(extras());
const { message, records, 'non-Latin': nonLatin } = generated;
const embeddings = many(100, (i) => many(768, (k) => Math.fround(Math.sin(i * 768 + k) / 8)));
const floats = { embeddings, coordinates: JSON.parse(`[${many(500, ELEMENTS.coordinates)}]`) };
/** Titles and paragraphs of ideographs, with punctuation and a few numbers. */
const ideographs = (length, seed) =>
  many(length, (k) =>
    k % 97 === 96 ? ` ${k} ` : k % 13 === 12 ? '，' : String.fromCharCode(0x4e00 + (((seed + k) * 7919) % 20_000)),
  ).join('');
const articles = many(1000, (i) => ({
  id: i,
  title: ideographs(8 + (i % 9), i),
  body: ideographs(20 + ((i * 37) % 300), i),
}));
const chinese = JSON.parse(JSON.stringify(articles));

const JOBS = {
  signature: { inputs: { message }, options: { sortKeys: true, separators }, peer: STABLE },
  // The Map is empty because JSON.stringify writes every Map so.
  late: { inputs: { Date: [...records, new Date(0)], Map: [...records, new Map()] } },
  floats: { inputs: floats },
  escaped: { inputs: { Chinese: chinese, 'non-Latin': nonLatin } },
  unescaped: { inputs: { Chinese: chinese, 'non-Latin': nonLatin }, options: { ensureAscii: false } },
  compact: { inputs: { ...files, ...generated }, options: { separators } },
  default: { inputs: { ...files, message, records } },
  indent: { inputs: { ...files, ...generated }, options: { indent: 2 } },
  width: { inputs: { records, coordinates: floats.coordinates }, options: { indent: 2, width: 100 } },
  sorted: { inputs: { ...files, records }, options: { sortKeys: true }, peer: STABLE },
};

/** Returns this rival's way to write a value. */
async function loadWriter() {
  if (rival === 'JSON') return (value, options) => JSON.stringify(value, null, options?.indent);
  if (rival === STABLE) {
    const { stringify } = await import(STABLE);
    return (value) => stringify(value);
  }
  const entry = rival === 'baseline' ? pathToFileURL(join(BASELINE, 'dist/index.js')) : '../dist/index.js';
  const { dumps, loads } = await import(entry);
  // Engines specialise for what they have seen, so first they are shown everything.
  for (const value of Object.values({ ...files, ...generated })) {
    dumps(loads(dumps(value), { exact: true }), { sortKeys: true, indent: '\t', ensureAscii: false });
    assert.throws(() => dumps([value, new Date(), new Set()], { separators, checkCircular: false }));
  }
  return dumps;
}

async function rowsOf(job, builds) {
  const { inputs, peer = 'JSON' } = JOBS[job];
  const times = {};
  for (const input of Object.keys(inputs)) times[input] = await raceApart([peer, ...builds], [job, input]);
  function row(input, ratioFor) {
    figure(`${job} ${input.replaceAll('*', '')}`, ratioFor('pyjson'));
    return [job, input, peer, ...builds.map((build) => ratioFor(build).toFixed(2))];
  }
  const rows = Object.keys(inputs).map((input) => row(input, (build) => ratioOf(times[input], build)));
  const names = Object.keys(files);
  return names[0] in inputs ? [...rows, row('**the corpus**', (build) => meanRatio(times, names, build))] : rows;
}

if (rival) {
  const write = await loadWriter();
  serve(([job, input]) => {
    const { inputs, options } = JOBS[job];
    const action = () => flatten(write(inputs[input], options));
    return { action, answer: JSON.stringify(JSON.parse(action())) };
  });
} else {
  const builds = BASELINE ? ['pyjson', 'baseline'] : ['pyjson'];
  const rows = [];
  for (const job of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS)) {
    rows.push(...(await rowsOf(job, builds)));
  }
  dismissRivals();
  console.log(table(['job', 'input', 'peer', ...builds], rows));
}
