// node bench/peers.js   whole processes on 100 MB: items and the command, beside the tools that do the same
// PYJSON_BASELINE names the folder of another build of pyjson, whose command then gets a column too.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ELEMENTS, writeLarge } from './inputs.js';
import { COMMAND, execute, here, raceCommands, scratch, versionOf } from './processes.js';
import { figure, ratioOf, timeTable } from './report.js';

const node = process.execPath;
const BASELINE = process.env.PYJSON_BASELINE;
const STREAMERS = ['@streamparser/json', 'stream-json'];
const READERS = Object.fromEntries(['pyjson', ...STREAMERS].map((name) => [name, [node, here('read-items.js'), name]]));
const PRINTERS = {
  pyjson: [node, COMMAND],
  ...(BASELINE && { baseline: [node, join(BASELINE, 'dist/cli/main.cjs')] }),
  ...(versionOf('jq') && { jq: ['jq', '--indent', '4', '.'] }),
  ...(versionOf('python3') && { 'json.tool': ['python3', '-m', 'json.tool'] }),
};

/** Checks that all give the same answer for a sample, and then times them on the real file. */
function compare(commands, [sample, file], read) {
  const answers = Object.values(commands).map((command) => read(execute([...command, sample])));
  for (const answer of answers) assert.deepEqual(answer, answers[0]);
  return raceCommands(Object.fromEntries(Object.entries(commands).map(([name, words]) => [name, [...words, file]])), 3);
}

/** How many times as fast as the fastest of `peers`, in the worst row. */
function reportLead(name, rows, peers) {
  const leads = Object.values(rows).flatMap((row) =>
    peers.filter((peer) => row[peer]).map((peer) => ratioOf(row, peer)),
  );
  if (leads.length > 0) figure(name, Math.min(...leads));
}

const [items, printing] = [{}, {}];
for (const [name, element] of Object.entries(ELEMENTS)) {
  const files = [2e6, 1e8].map((size) => writeLarge(scratch(`${size}.json`), size, element));
  items[name] = await compare(READERS, files, String);
  printing[name] = await compare(PRINTERS, files, JSON.parse);
}
reportLead('items lead', items, STREAMERS);
reportLead('command lead', printing, ['jq', 'json.tool']);
console.log(`${timeTable('`items`', items)}\n${timeTable('Pretty-printing', printing)}`);
