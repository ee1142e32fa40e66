// node bench/jq-compute.js [NAME...]   jq programs that only compute, beside jq, as whole processes
import assert from 'node:assert/strict';
import { geometricMean } from './measure.js';
import { COMMAND, execute, raceCommands, versionOf } from './processes.js';
import { figure, ratioOf, table } from './report.js';

/** jq takes a few tenths of a second for each. */
const PROGRAMS = {
  sum: 'reduce range(2000000) as $i (0; . + $i % 7 * 3)',
  count: 'reduce range(300000) as $i ({}; .["k\\($i * 7919 % 5003)"] += 1) | length',
  sort: '[range(300000) | . * 7919 % 100003] | sort | unique | length',
  group: '[range(100000) | {id: ., k: (. * 31 % 997)}] | group_by(.k) | map({k: .[0].k, n: length}) | max_by(.n)',
  strings:
    '[range(60000) | "item-\\(.)" | ascii_upcase | split("-") | join("_")] | join(",") | explode | reverse | implode | length',
  patterns:
    '[range(20000) | "user\\(.)@host\\(. % 13).org" | select(test("[1-5]\\\\.org$")) | gsub("(?<d>\\\\d+)"; "<\\(.d)>")] | length',
  recursion: 'def fib: if . < 2 then . else (. - 1 | fib) + (. - 2 | fib) end; 28 | fib',
  queens: `def place($n): if length == $n then . else length as $row | range($n) as $c
    | select(. as $q | all(range($row); $q[.] != $c and ($q[.] - $c | abs) != $row - .)) | . + [$c] | place($n) end; [[] | place(8)] | length`,
  paths: '[range(20000) | {a: {b: [., {c: .}]}, d: "x"}] | (.. | numbers) |= . + 1 | [paths(scalars)] | length',
  entries:
    '[range(20000) | {a: ., b: [., "s"], c: null}] | walk(if type == "object" then with_entries(select(.value)) end) | tojson | fromjson | length',
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PROGRAMS);
const rows = [];
const shares = [];
for (const name of names) {
  const words = ['-nc', PROGRAMS[name]];
  const commands = { pyjson: [process.execPath, COMMAND, 'jq', ...words], jq: ['jq', ...words] };
  assert.equal(execute(commands.pyjson), execute(commands.jq));
  const times = await raceCommands(commands, 3);
  shares.push(1 / ratioOf(times, 'jq'));
  rows.push([
    name,
    ...[times.pyjson, times.jq].map(({ ms }) => `${(ms / 1000).toFixed(2)} s`),
    shares.at(-1).toFixed(2),
  ]);
}
figure('jq compute', geometricMean(shares));
rows.push(['**geometric mean**', '', '', `**${geometricMean(shares).toFixed(2)}**`]);
console.log(table(['program', 'pyjson jq', versionOf('jq'), "share of jq's time"], rows));
