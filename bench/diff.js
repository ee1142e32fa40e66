// node bench/diff.js [peers|growth|files]   100 changes in 10 MB beside other libraries, the worst arrays, and large files
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import fastJsonPatch from 'fast-json-patch';
import { create } from 'jsondiffpatch';
import { format } from 'jsondiffpatch/formatters/jsonpatch';
import { applyPatch, diff, equal } from 'pyjson/patch';
import { record } from './inputs.js';
import { race } from './measure.js';
import { COMMAND, lastPeak, scratch, watchedNode } from './processes.js';
import { figure, ratioOf, table } from './report.js';

const range = (length, element) => Array.from({ length }, (_, i) => element(i));
/** Each of the two documents is parsed by itself, so that they share no object and no string. */
const parsed = (value) => JSON.parse(JSON.stringify(value));

const rename = (rows, at) => Object.assign(rows[at], { name: 'Ada' });
const insert = (rows, at) => rows.splice(at, 0, record(1e6 + at));
const remove = (rows, at) => rows.splice(at, 1);
const CHANGES = { 'values changed': [rename], 'changed, inserted and removed': [rename, insert, remove] };

/** Its search for inserted elements takes memory in the square of their number, so it compares by position here. */
const byPosition = create({ matchByPosition: true });

async function besideOthers() {
  const a = parsed({ rows: range(85_000, record) });
  const rows = [];
  for (const [name, changes] of Object.entries(CHANGES)) {
    const changed = parsed(a);
    for (let i = 0; i < 100; i++) changes[i % changes.length](changed.rows, 400 + ((i * 37) % 100) * 840);
    const b = parsed(changed);
    const rivals = {
      'pyjson `diff`': () => diff(a, b),
      'fast-json-patch, `compare`': () => fastJsonPatch.compare(a, b),
      jsondiffpatch: () => byPosition.diff(a, b),
    };
    const patches = Object.values(rivals).map((action, i) => (i === 2 ? format(action()) : action()));
    for (const patch of patches) assert.ok(equal(applyPatch(a, patch), b));
    const times = await race(rivals, { rounds: 5, turnMs: 0 });
    const names = Object.keys(rivals);
    figure(`diff lead, ${name}`, Math.min(...names.slice(1).map((rival) => ratioOf(times, rival))));
    const cell = (rival, i) =>
      `${Math.round(times[rival].ms)} ms${i ? `, ${ratioOf(times, rival).toFixed(1)}×` : ''}; ${patches[i].length.toLocaleString('en')}`;
    if (rows.length === 0)
      rows.push([`100 changes in ${(JSON.stringify(a).length / 1e6).toFixed(1)} MB: time; operations`, ...names]);
    rows.push([name, ...names.map(cell)]);
  }
  return table(rows[0], rows.slice(1));
}

const scattered = (element) => (length) => range(length, (i) => element((i * 7919) % length));
const small = (id) => ({ id, name: `User ${id}`, active: id % 3 === 0 });
const HARD_CASES = {
  'numbers, shuffled': [(length) => range(length, Number), scattered(Number)],
  'numbers, all different': [(length) => range(length, Number), scattered((i) => -1 - i)],
  'records, shuffled': [(length) => range(length, small), scattered(small)],
  'records, all different': [(length) => range(length, small), scattered((i) => small(-1 - i))],
};

function growth() {
  const lengths = [250_000, 1_000_000];
  const measure = (a, b) => {
    const start = performance.now();
    const patch = diff(a, b);
    const middle = performance.now();
    const result = applyPatch(a, patch);
    const times = `${Math.round(middle - start)} ms; ${Math.round(performance.now() - middle)} ms`;
    assert.ok(equal(result, b));
    return `${times}; ${patch.length.toLocaleString('en')}`;
  };
  const rows = Object.entries(HARD_CASES).map(([name, [first, second]]) => [
    name,
    ...lengths.map((length) => measure(first(length), second(length))),
  ]);
  return table(['an array: `diff`; `applyPatch`; operations', ...lengths.map((n) => n.toLocaleString('en'))], rows);
}

/** About 500 MB. */
const LINES = 4_000_000;

function writeLines(name, lineFor) {
  const fd = openSync(scratch(name), 'w');
  for (let start = 0; start < LINES; start += 10_000) writeSync(fd, range(10_000, (i) => lineFor(start + i)).join(''));
  closeSync(fd);
  return scratch(name);
}

function files() {
  const line = (value) => `${JSON.stringify(value)}\n`;
  const edited = (i) => (i % 40_000 === 1 ? '' : line(i % 40_000 === 2 ? { ...record(i), name: 'Ada' } : record(i)));
  const old = writeLines('a.jsonl', (i) => line(record(i)));
  const orders = { 'in the same order': (i) => i, shuffled: (i) => (i * 7919) % LINES };
  const rows = Object.entries(orders).map(([name, order]) => {
    const [node, ...flags] = watchedNode();
    const current = writeLines('b.jsonl', (i) => edited(order(i)));
    const start = performance.now();
    const words = [...flags, '--max-old-space-size=512', COMMAND, 'diff', '--key', 'id', old, current];
    const { status, stdout } = spawnSync(node, words, { encoding: 'utf8' });
    assert.deepEqual([status, stdout.split('\n').length - 1], [1, (2 * LINES) / 40_000]);
    return [name, `${((performance.now() - start) / 1000).toFixed(1)} s`, `${Math.round(lastPeak())} MB`];
  });
  const title = `\`pyjson diff --key id\`, ${Math.round(statSync(old).size / 1e6)} MB of lines each, in a heap of 512 MB`;
  return table([title, 'time', 'peak memory'], rows);
}

const PARTS = { peers: besideOthers, growth, files };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
  console.log(`${await PARTS[name]()}\n`);
