// node --expose-gc bench/partial.js   showing a document as it arrives, beside partial-json; and extract on noise
import { parse } from 'partial-json';
import { extract, loadPartial } from '../dist/partial/index.js';
import { race, timed } from './measure.js';
import { figure, ratioOf, table } from './report.js';

const CHUNK = 4;
const SENTENCE = 'The quick brown fox said "hello" to the café.\n';

/** Each makes a document that grows with `count`. */
const SHAPES = {
  records: (count) => ({
    rows: Array.from({ length: count }, (_, id) => ({ id, name: `item ${id}`, tags: ['a', 'b'], note: SENTENCE })),
  }),
  'one long string': (count) => ({ path: 'notes.md', content: SENTENCE.repeat(count) }),
  'one long array': (count) => Array.from({ length: count }, (_, i) => i * 7),
  'one wide object': (count) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`key${i}`, `text ${i}`])),
};

function chunksOf(make, size) {
  let count = 100;
  for (let i = 0; i < 3; i++) count = Math.round((count * size) / JSON.stringify(make(count)).length);
  return JSON.stringify(make(count)).match(new RegExp(`.{1,${CHUNK}}`, 'g'));
}

async function ours(chunks) {
  let last;
  for await (const snapshot of loadPartial(chunks)) last = snapshot;
  return last;
}

/** partial-json parses the whole text for each chunk. That takes minutes in all, so every nth is timed. */
async function theirTime(chunks) {
  const step = Math.ceil(chunks.length / 100);
  const prefixes = [];
  for (let end = step >> 1; end < chunks.length; end += step) prefixes.push(chunks.slice(0, end).join(''));
  const run = () => prefixes.map((text) => parse(text)).length;
  await timed(run, 20);
  const { mean, best } = await timed(run, 100);
  const scale = chunks.length / prefixes.length;
  return { ms: mean * scale, best: best * scale };
}

const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;
const rows = [];
for (const [name, make] of Object.entries(SHAPES)) {
  const [small, large] = [5000, 50_000].map((size) => chunksOf(make, size));
  const times = await race({ small: () => ours(small), large: () => ours(large) }, { rounds: 3, turnMs: 150 });
  const theirs = { small: await theirTime(small), large: await theirTime(large) };
  const speedup = 1 / ratioOf({ theirs: theirs.large, ours: times.large }, 'ours');
  if (name === 'records') figure('partial records', speedup);
  const cells = ({ small, large }) => [ms(small.ms), ms(large.ms)];
  rows.push([name, ...cells(times), ratioOf(times, 'large').toFixed(1), ...cells(theirs), speedup.toFixed(0)]);
}
console.log(`In chunks of ${CHUNK} characters:\n`);
console.log(table(['', '5 kB', '50 kB', 'growth', 'partial-json, 5 kB', '50 kB', 'times faster at 50 kB'], rows));

const noise = [];
for (const unit of ['[', '{', '[]', '[1,x', '{"a"x', '{a:1} ', '[1],1]']) {
  const [small, large] = [1e5, 1e6].map((size) => `${unit.repeat(size / unit.length)} so\n\`\`\`json\n[1]\n\`\`\``);
  const times = await race({ small: () => extract(small), large: () => extract(large) }, { rounds: 1, turnMs: 0 });
  noise.push([`\`${unit.trim()}\``, ms(times.small.ms), ms(times.large.ms)]);
}
console.log(`\n\`extract\`, after a run of brackets:\n\n${table(['repeated', '100 kB', '1 MB'], noise)}`);
