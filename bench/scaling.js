// node bench/scaling.js   looks for quadratic behaviour: each hard input at one size and at ten times that
import { writeFileSync } from 'node:fs';
import { coder } from '../dist/coder/index.js';
import { dumps, items, loads } from '../dist/index.js';
import { literalEval } from '../dist/python/index.js';
import { flatten, race } from './measure.js';
import { COMMAND, execute, scratch } from './processes.js';
import { table } from './report.js';

const members = (count, key) => `{${Array.from({ length: count }, (_, i) => `"${key(i)}": 1`)}}`;

/** Each makes a text that grows in proportion to its scale, 1 or 10. */
const INPUTS = {
  'a million keys': (scale) => members(scale * 1e5, (i) => `k${(i * 7919) % 1_000_003}`),
  'a million repeats of ten keys': (scale) => members(scale * 1e5, (i) => `k${i % 10}`),
  'ten million digits in a float': (scale) => `0.${'1'.repeat(scale * 1e6)}`,
  '2,000 integers of 4,300 digits': (scale) => `[${new Array(scale * 200).fill('9'.repeat(4300))}]`,
  '500,000 integers that round alike': (scale) =>
    `[${Array.from({ length: scale * 5e4 }, (_, i) => 10n ** 30n + BigInt(i))}]`,
  'three million escapes': (scale) => `"${'\\\\\\"\\u00e9'.repeat(scale * 1e5)}"`,
  'a path a million deep': (scale) => `${'{"a":['.repeat(scale * 5e4)}${']}'.repeat(scale * 5e4)}`,
  '1,000 levels of indentation, ten times': (scale) =>
    dumps(new Array(scale).fill(loads('['.repeat(999) + ']'.repeat(999))), { indent: 2 }),
};

const LIMITS = { maxDepth: Infinity };

/** Each prepares for a text, and returns what is timed. */
const WORKS = {
  loads: (text) => () => loads(text, LIMITS),
  exact: (text) => () => loads(text, { ...LIMITS, exact: true }),
  items: (text) => async () => {
    for await (const _ of items([text], '$.*.a', LIMITS));
  },
  dumps(text) {
    const value = loads(text, LIMITS);
    return () => flatten(dumps(value, { ...LIMITS, sortKeys: true, indent: text.includes('\n') ? 2 : null }));
  },
  literalEval: (text) => () => literalEval(text, LIMITS),
  Coder: (text) =>
    text.startsWith('{"a":[') || text.includes('\n') ? undefined : () => coder.dumps(coder.loads(text)),
  command(text) {
    const path = scratch(`${text.length}.json`);
    writeFileSync(path, text);
    const layout = text.includes('\n') ? '--indent=2' : '--compact';
    return () => execute([process.execPath, COMMAND, '--max-depth=2000000', '--sort-keys', layout, path], 'ignore');
  },
};

const rows = [];
for (const [name, make] of Object.entries(INPUTS)) {
  const texts = [1, 10].map((scale) => flatten(make(scale)));
  const row = [name];
  for (const prepare of Object.values(WORKS)) {
    const [small, large] = texts.map(prepare);
    const times = small && (await race({ small, large }, { rounds: 3, turnMs: 0 }));
    row.push(times ? (times.large.ms / times.small.ms).toFixed(0) : '');
  }
  rows.push(row);
}
console.log(table(['the larger input', ...Object.keys(WORKS)], rows));
