// node bench/jq.js [MEGABYTES] [ROW...]   `pyjson jq` on JSON Lines, beside jaq and DuckDB from the PATH
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { AS_TEXT, duckdb, outputOf, writeLines } from './log-files.js';
import { COMMAND, lastPeak, raceCommands, scratch, versionOf, watchedNode } from './processes.js';
import { figure, ratioOf, table } from './report.js';

/** For each: its share of the size, the arguments, and the same work for DuckDB. */
const ROWS = {
  select: [
    1,
    ['select(.level == "error" and (.message | test("time ?out"))) | {id, user: .user.name, status: .response.status}'],
    `SELECT json_object('id', id, 'user', user.name, 'status', response.status) FROM read_json(FILE)
     WHERE level = 'error' AND regexp_matches(message, 'time ?out')`,
  ],
  count: [
    1,
    ['-n', '-S', 'reduce inputs as $r ({}; .[$r.level] += 1)'],
    `SELECT json_group_object(level, n) FROM (SELECT level, count(*) AS n FROM read_json(FILE) GROUP BY 1 ORDER BY 1)`,
  ],
  update: [1, ['del(.user.email) | .response.bytes += 1']],
  group: [
    0.1,
    ['-s', 'group_by(.user.name) | map({user: .[0].user.name, n: length, bytes: (map(.response.bytes) | add)})'],
  ],
  'group whole records': [0.1, ['-s', 'group_by(.level)']],
};

const seconds = (time) => (time ? `${(time.ms / 1000).toFixed(2)} s` : '');
const [megabytes = 1000, ...chosen] = process.argv.slice(2);
const isChosen = (name) => chosen.length === 0 || chosen.includes(name);
const sample = writeLines('sample.jsonl', 1);
const files = {};
const rows = [];
for (const [name, [share, words, sql]] of Object.entries(ROWS)) {
  if (!isChosen(name)) continue;
  const callsFor = (file) => ({
    ...(versionOf('jaq') && { jaq: ['jaq', '-c', ...words, file] }),
    ...(sql && versionOf('duckdb') && { duckdb: duckdb(sql, AS_TEXT)(file) }),
    ours: [...watchedNode(), COMMAND, 'jq', '-c', ...words, file],
  });
  const outputs = Object.values(callsFor(sample)).map(outputOf);
  for (const output of outputs) assert(output === outputs[0], name);
  files[share] ??= writeLines(`${share}.jsonl`, share * megabytes);
  const times = await raceCommands(callsFor(files[share]), 3);
  const ratio = times.jaq && ratioOf(times, 'ours');
  if (ratio) figure(`jq ${name}`, ratio);
  const work = [`\`${words.join(' ').replaceAll('|', '\\|')}\``, `${share * megabytes} MB`];
  const ours = [seconds(times.ours), `${Math.round(lastPeak())} MB`];
  rows.push([...work, ...ours, seconds(times.jaq), ratio?.toFixed(2) ?? '', seconds(times.duckdb)]);
}
const peer = versionOf('jaq') ?? 'jaq is not on the PATH';
console.log(table(['`pyjson jq -c`', 'input', 'time', 'peak memory', peer, 'ratio', 'DuckDB'], rows));

if (isChosen('start')) {
  writeFileSync(scratch('tiny.json'), '{"name": "pyjson", "tags": ["a", "b"]}\n');
  const callOf = (verb) => [process.execPath, COMMAND, verb, '.name', scratch('tiny.json')];
  const times = await raceCommands({ query: callOf('query'), jq: callOf('jq') }, 60);
  figure('jq start', ratioOf(times, 'jq'));
  const [jq, query] = [times.jq, times.query].map(({ ms }) => `${ms.toFixed(0)} ms`);
  console.log(
    `\nOn a tiny file it takes ${jq}, and \`pyjson query\` ${query}: a ratio of ${ratioOf(times, 'jq').toFixed(2)}.`,
  );
}
