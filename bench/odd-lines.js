// node bench/odd-lines.js   `pyjson query` on lines that repeat a key or are cut off, beside as many clean ones
import { writeFileSync } from 'node:fs';
import { many } from './inputs.js';
import { COMMAND, raceCommands, scratch } from './processes.js';
import { timeTable } from './report.js';

const LINES = 200_000;
const clean = (i) => `{"id":${i},"n":2}`;
const repeated = (i) => `{"id":${i},"id":2}`;
const cut = (i) => `{"id":${i},"data":`;
const either = (odd) => (i) => (i % 2 ? odd : clean)(i);

function call(line, words) {
  const file = scratch(line === clean ? 'clean.jsonl' : 'odd.jsonl');
  writeFileSync(file, `${many(LINES, line).join('\n')}\n`);
  // The note on skipped lines would be printed at each run.
  return ['sh', '-c', 'exec "$@" 2> /dev/null', 'sh', process.execPath, COMMAND, ...words.split(' '), file];
}

const rows = {};
for (const [name, line, words] of [
  ['a repeated key', repeated, 'query .id'],
  ['a repeated key', repeated, 'query $..id'],
  ['a repeated key', repeated, 'query . --to csv'],
  ['a repeated key', repeated, 'jq .id'],
  ['cut off', cut, 'query .id --skip-invalid'],
  ['cut off', cut, 'query .id --skip-invalid --json-lines'],
  ['every other cut off', either(cut), 'query .id --skip-invalid'],
]) {
  rows[`${name}: \`${words}\``] = await raceCommands({ clean: call(clean, words), odd: call(line, words) }, 3);
}
console.log(timeTable(`${LINES.toLocaleString('en')} short lines`, rows));
