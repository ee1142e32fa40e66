// node bench/query.js [MEGABYTES] [ROW...]   `pyjson query` on JSON Lines, beside jaq and DuckDB from the PATH
import assert from 'node:assert/strict';
import { AS_TEXT, duckdb, outputOf, writeLines } from './log-files.js';
import { COMMAND, lastPeak, raceCommands, versionOf, watchedNode } from './processes.js';
import { figure, ratioOf, table } from './report.js';

const WHERE = ['query', '.', '-c', '--where', '@.level == "error"'];
const ONE_FIELD = duckdb("SELECT json->'$.user.name' FROM read_ndjson_objects(FILE)", AS_TEXT);

/** For each: its share of the size, our arguments, and the peer's command. */
const ROWS = {
  jaq: [0.1, WHERE, (file) => ['jaq', '-c', 'select(.level == "error")', file]],
  field: [1, ['query', '.user.name'], ONE_FIELD],
  select: [1, ['--json-lines', '--select', '$.user.name'], ONE_FIELD],
  where: [1, WHERE, duckdb("SELECT json FROM read_ndjson_objects(FILE) WHERE json->>'level' = 'error'", AS_TEXT)],
  csv: [
    1,
    ['query', '.', '--fields', 'id,user.name,response.status', '--to', 'csv'],
    duckdb('SELECT id, user.name AS "user.name", response.status AS "response.status" FROM read_json(FILE)', 'HEADER'),
  ],
};

const [megabytes = 1000, ...chosen] = process.argv.slice(2);
const sample = writeLines('sample.jsonl', 1);
const files = {};
const rows = [];
for (const [name, [share, words, peerFor]] of Object.entries(ROWS)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const [peer] = peerFor(sample);
  const work = [`\`${words.join(' ')}\``, `${share * megabytes} MB`];
  if (!versionOf(peer)) {
    rows.push([...work, '', '', `${peer} is not on the PATH`, '', '']);
    continue;
  }
  const ours = [...watchedNode(), COMMAND, ...words];
  assert.equal(outputOf([...ours, sample]), outputOf(peerFor(sample)), name);
  files[share] ??= writeLines(`${share}.jsonl`, share * megabytes);
  const times = await raceCommands({ theirs: peerFor(files[share]), ours: [...ours, files[share]] }, 3);
  const [time, peerTime] = [times.ours, times.theirs].map(({ ms }) => `${(ms / 1000).toFixed(2)} s`);
  const ratio = ratioOf(times, 'ours');
  figure(`query ${name}`, ratio);
  const version = /\d[\d.]*/.exec(versionOf(peer))[0];
  rows.push([...work, time, `${Math.round(lastPeak())} MB`, `${peer} ${version}`, peerTime, ratio.toFixed(2)]);
}
console.log(table(['pyjson', 'input', 'time', 'peak memory', 'peer', 'its time', 'ratio'], rows));
