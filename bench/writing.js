// node bench/writing.js [job...]   dumps on the jobs that are hardest for it, as multiples of a peer's time
// PYJSON_BASELINE names the folder of another build of pyjson, which then gets a column too.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dismissRivals, raceApart, rival, serve } from './apart.js';
import { corpus, ELEMENTS, extras, many } from './inputs.js';
import { flatten, geometricMean } from './measure.js';
import { figure, table } from './report.js';

const BASELINE = process.env.PYJSON_BASELINE;
const STABLE = 'safe-stable-stringify';
const separators = [',', ':'];

const onNode20or26 = (old, recent) => `≤ ${Number.parseInt(process.versions.node, 10) < 25 ? old : recent}`;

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

/** `each` is the target for every input, and `mean` that for the geometric mean over the corpus. */
const JOBS = {
  signature: { inputs: { message }, options: { sortKeys: true, separators }, peer: STABLE, each: '≤ 1' },
  // The Map is empty because JSON.stringify writes every Map so.
  late: { inputs: { Date: [...records, new Date(0)], Map: [...records, new Map()] }, each: '≤ 1.3' },
  floats: { inputs: floats, each: onNode20or26(0.55, 1.4) },
  escaped: { inputs: { Chinese: chinese, 'non-Latin': nonLatin }, each: onNode20or26(2, 3) },
  unescaped: { inputs: { Chinese: chinese, 'non-Latin': nonLatin }, options: { ensureAscii: false } },
  compact: { inputs: { ...files, ...generated }, options: { separators }, mean: '≤ 1.5 on Node 26' },
  default: { inputs: { ...files, message, records }, mean: onNode20or26(0.85, 1.7) },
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
  const { inputs, peer = 'JSON', each = '', mean = '' } = JOBS[job];
  const ratios = {};
  for (const input of Object.keys(inputs)) {
    const times = await raceApart([peer, ...builds], [job, input]);
    ratios[input] = builds.map((build) => times[build].ms / times[peer].ms);
  }
  function row(input, figures, target) {
    if (target || input.startsWith('**')) figure(`${job} ${input.replaceAll('*', '')}`, figures[0]);
    return [job, input, peer, ...figures.map((ratio) => ratio.toFixed(2)), target];
  }
  const rows = Object.entries(ratios).map(([input, figures]) => row(input, figures, each));
  const names = Object.keys(files);
  if (!(names[0] in inputs)) return rows;
  const means = builds.map((_, i) => geometricMean(names.map((name) => ratios[name][i])));
  return [...rows, row('**the corpus**', means, mean)];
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
  console.log(table(['job', 'input', 'peer', ...builds, 'target'], rows));
}
