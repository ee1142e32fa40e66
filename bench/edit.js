// node bench/edit.js [commands]   one change in 10 MB beside other editors, and how time and memory grow
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import commentJson from 'comment-json';
import jsoncParser from 'jsonc-parser';
import { edit } from 'pyjson/edit';
import { record } from './inputs.js';
import { flatten, race } from './measure.js';
import { COMMAND, execute, here, lastPeak, scratch, watchedNode } from './processes.js';
import { figure, table } from './report.js';

const arrayText = (length, element) =>
  Buffer.from(`[\n${Array.from({ length }, (_, i) => `  // ${i}\n  ${element(i)}`).join(',\n')}\n]\n`).toString();

const ELEMENTS = { records: (i) => JSON.stringify(record(i)), numbers: (i) => `${i % 1000}.50` };
const CHANGES = {
  reversed: (array) => array.reverse(),
  'one inserted': (array) => array.splice(array.length >> 1, 0, 0),
  'copied, less the first': (array) => copyAll(array).shift(),
};

function copyAll(array) {
  for (let i = 0; i < array.length; i++) array[i] = structuredClone(array[i]);
  return array;
}

async function besideOthers() {
  const rows = Array.from({ length: 54_000 }, (_, i) => record(i));
  const text = Buffer.from(`// Users\n${JSON.stringify({ rows }, null, 2)}\n`).toString();
  const rename = (value) => Object.assign(value.rows[27_000], { name: 'Ada' }) && value;
  const rivals = {
    '`edit`': () => flatten(edit(text, rename)),
    'jsonc-parser, `modify`': () =>
      flatten(jsoncParser.applyEdits(text, jsoncParser.modify(text, ['rows', 27_000, 'name'], 'Ada', {}))),
    'comment-json': () => flatten(`${commentJson.stringify(rename(commentJson.parse(text)), null, 2)}\n`),
  };
  for (const action of Object.values(rivals)) assert.ok(action() === text.replace('"User 27000"', '"Ada"'));
  const times = Object.entries(await race(rivals, { rounds: 5, turnMs: 0 }));
  figure('edit lead', Math.min(...times.slice(1).map(([, { ms }]) => ms)) / times[0][1].ms);
  return table(
    [`one change in ${(text.length / 1e6).toFixed(1)} MB`, 'time', 'beside `edit`'],
    times.map(([name, { ms }]) => [name, `${Math.round(ms)} ms`, `${(ms / times[0][1].ms).toFixed(1)}×`]),
  );
}

/** Runs in a process of its own, so that the peak of memory is that of one edit. */
function measure(elements, change, length) {
  const text = arrayText(Number(length), ELEMENTS[elements]);
  const start = performance.now();
  flatten(edit(text, CHANGES[change]));
  return `${Math.round(performance.now() - start)} ms, ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
}

function growth() {
  const lengths = [100_000, 200_000, 400_000];
  const rows = Object.keys(ELEMENTS).flatMap((elements) =>
    Object.keys(CHANGES).map((change) => [
      `${elements}, ${change}`,
      ...lengths.map((length) => execute([process.execPath, here('edit.js'), elements, change, length]).trim()),
    ]),
  );
  return table(['an array with a comment on each element', ...lengths.map((n) => n.toLocaleString('en'))], rows);
}

/** Whole commands. Each run is given the old file again. */
function commands() {
  const path = scratch('edited');
  const run = (text, words) => {
    writeFileSync(path, text);
    const start = performance.now();
    execute([...watchedNode(), '--max-old-space-size=512', COMMAND, ...words, path]);
    return `${((performance.now() - start) / 1000).toFixed(1)} s, ${Math.round(lastPeak())} MB`;
  };
  const lengths = [150_000, 300_000];
  const array = (length) => JSON.stringify(Array.from({ length }, (_, id) => ({ id, name: `n${id}` })));
  const lines = (length) => Array.from({ length }, (_, i) => `${JSON.stringify(record(i))}\n`).join('');
  const rows = [
    [`\`set '.[].z' '{"q":[1]}'\`, on an array`, array, ['set', '.[].z', '{"q":[1]}']],
    ["`jq --in-place 'del(.email)'`, on lines", lines, ['jq', '--in-place', 'del(.email)']],
  ].map(([name, textOf, words]) => [name, ...lengths.map((length) => run(textOf(length), words))]);
  return table(['a change to every record, in a heap of 512 MB', ...lengths.map((n) => n.toLocaleString('en'))], rows);
}

const words = process.argv.slice(2);
if (words[0] === 'commands') console.log(commands());
else console.log(words.length > 0 ? measure(...words) : [await besideOthers(), growth(), commands()].join('\n\n'));
