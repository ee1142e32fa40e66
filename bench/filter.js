// node bench/filter.js [MEGABYTES]   --select with a filter, beside jq's select, as whole processes
import assert from 'node:assert/strict';
import { ELEMENTS, writeLarge } from './inputs.js';
import { race } from './measure.js';
import { COMMAND, execute, scratch, versionOf } from './processes.js';
import { figure, table } from './report.js';

const CASES = {
  'a tenth of the records': ['$.rows[?@.score > 90]', '.rows[] | select(.score > 90)'],
  'half of the records': ['$.rows[?@.score > 50]', '.rows[] | select(.score > 50)'],
  'a member, by two tests': [
    "$.rows[?@.score > 50 && match(@.city, 'L.*')].email",
    '.rows[] | select(.score > 50 and (.city | test("^L"))) | .email',
  ],
};

const rows = [];
const [sample, file] = [1, Number(process.argv[2] ?? 100)].map((megabytes, i) =>
  writeLarge(scratch(`${i}.json`), megabytes * 1e6, ELEMENTS.records, ['{"rows":[', ',', ']}']),
);
for (const [name, [path, program]] of Object.entries(CASES)) {
  const ours = [process.execPath, COMMAND, '--compact', '--no-ensure-ascii', '--select', path];
  const theirs = ['jq', '-c', program];
  assert.equal(execute([...ours, sample]), execute([...theirs, sample]));
  const rivals = { pyjson: () => execute([...ours, file], 'ignore'), jq: () => execute([...theirs, file], 'ignore') };
  const { pyjson, jq } = await race(rivals, { rounds: 5, turnMs: 0 });
  rows.push([name, ...[pyjson, jq].map(({ ms }) => `${(ms / 1000).toFixed(2)} s`), (jq.ms / pyjson.ms).toFixed(1)]);
}
figure('filter lead', Math.min(...rows.map((row) => Number(row.at(-1)))));
console.log(table(['selected', 'pyjson', versionOf('jq'), 'times as fast'], rows));
