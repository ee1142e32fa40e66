// node bench/paths.js [MEGABYTES]   --paths beside --check, as whole processes; needs that much temporary disk space
import assert from 'node:assert/strict';
import { closeSync, openSync, writeSync } from 'node:fs';
import { ELEMENTS, writeLarge } from './inputs.js';
import { race } from './measure.js';
import { COMMAND, execute, lastPeak, scratch, watchedNode } from './processes.js';
import { figure, table } from './report.js';

const size = Number(process.argv[2] ?? 200) * 1e6;
const file = scratch('data.json');
const node = watchedNode();

/** One object, in which no key comes twice. */
function writeKeyed() {
  const fd = openSync(file, 'w');
  for (let id = 0, written = writeSync(fd, '{"0":0'); written < size; ) {
    written += writeSync(fd, Array.from({ length: 1000 }, () => `,"${++id}":{"n":${id % 100}}`).join(''));
  }
  writeSync(fd, '}');
  closeSync(fd);
}

const NAMES = ['alpha', 'beta', 'gamma', 'delta', 'epsilon', 'zeta', 'eta', 'theta', 'iota', 'kappa', 'lambda'];
/** No key tells which comes next. */
const shuffledRecord = (i) =>
  `{${Array.from({ length: 5 }, (_, k) => `"${NAMES[(i + k * (1 + (i % 10))) % NAMES.length]}":${k}`)}}`;

/** How to write each input, a line that its outline must have, and its flags. */
const CASES = {
  records: [() => writeLarge(file, size, ELEMENTS.records), /^\$\[\*\]\.city +string/m],
  'lines of records': [
    () => writeLarge(file, size, ELEMENTS.records, ['', '\n', '\n']),
    /^\$\.city +string/m,
    '--json-lines',
  ],
  'records with shuffled keys': [() => writeLarge(file, size, shuffledRecord), /^\$\[\*\]\.kappa +integer/m],
  coordinates: [() => writeLarge(file, size, ELEMENTS.coordinates), /^\$(\[\*\]){3} +integer\|float/m],
  'small integers': [() => writeLarge(file, size, String), /^\$\[\*\] +integer/m],
  'an object keyed by ids': [writeKeyed, /^\$\.\*\.n +integer/m],
};

const rows = [];
for (const [name, [write, line, ...flags]] of Object.entries(CASES)) {
  write();
  const run = (action) => execute([...node, COMMAND, action, ...flags, file]);
  let megabytes = 0;
  const outline = () => {
    assert.match(run('--paths'), line);
    megabytes = Math.max(megabytes, lastPeak());
  };
  const { paths, check } = await race(
    { paths: outline, check: () => run('--check') },
    { rounds: size > 5e8 ? 1 : 3, turnMs: 0 },
  );
  const seconds = [paths, check].map(({ ms }) => `${(ms / 1000).toFixed(2)} s`);
  rows.push([name, ...seconds, (paths.ms / check.ms).toFixed(1), `${Math.round(megabytes)} MB`]);
}
figure('paths', Math.max(...rows.map((row) => Number(row[3]))));
console.log(table([`${size / 1e6} MB of`, '`--paths`', '`--check`', 'times as long', 'peak memory'], rows));
