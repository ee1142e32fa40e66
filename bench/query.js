// node bench/query.js [MEGABYTES] [ROW...]   `pyjson query` on JSON Lines, beside jaq and DuckDB from the PATH
import assert from 'node:assert/strict';
import { closeSync, fsyncSync, openSync, readFileSync, writeSync } from 'node:fs';
import { COMMAND, execute, lastPeak, raceCommands, scratch, versionOf, watchedNode } from './processes.js';
import { figure, ratioOf, table } from './report.js';

const WORDS = 'the request to upstream was retried after a timeout and then served from cache für Zoë'.split(' ');
const LEVELS = ['info', 'info', 'debug', 'info', 'warn', 'info', 'debug', 'info', 'info', 'error'];

/** About 700 bytes. A tenth are errors. */
function record(i) {
  const random = (n) => (Math.imul(i + n, 0x9e3779b1 + 2 * n * n) >>> 8) % n;
  const words = (count) => Array.from({ length: count }, (_, k) => WORDS[random(97 + k) % WORDS.length]).join(' ');
  const rest = {
    time: new Date(1.7e12 + i * 37).toISOString(),
    level: LEVELS[random(1009) % 10],
    message: words(12 + random(14)),
    user: {
      id: random(999_983),
      name: `user${random(50_021)}`,
      email: `u${random(50_021)}@example.com`,
      admin: i % 50 === 0,
    },
    request: {
      method: i % 4 ? 'GET' : 'POST',
      path: `/api/v2/orders/${random(99_991)}`,
      headers: { agent: 'Mozilla/5.0 (X11; Linux x86_64) Firefox/140.0', accept: 'application/json', referer: null },
    },
    response: { status: random(23) ? 200 : 502, bytes: random(65_521), ms: random(99_989) / 100 },
    geo: { lat: random(179_999) / 1000 - 90, lon: random(359_981) / 1000 - 180, city: words(1) },
    tags: [words(1), words(1), words(1)],
    spans: [0, 1].map((k) => ({ name: words(2 + k), ms: random(997 + k) })),
  };
  return `{"id":${2n ** 60n + BigInt(i)},${JSON.stringify(rest).slice(1)}\n`;
}

function writeLines(name, megabytes) {
  const block = Buffer.from(Array.from({ length: 7000 }, (_, i) => record(i)).join(''));
  const fd = openSync(scratch(name), 'w');
  for (let size = 0; size < megabytes * 1e6; ) size += writeSync(fd, block);
  // Otherwise the system would write it out on one of the cores during the timing.
  fsyncSync(fd);
  closeSync(fd);
  return scratch(name);
}

/** Through a file, since DuckDB cannot open the socket that Node would give it. */
function outputOf(command) {
  const fd = openSync(scratch('output'), 'w');
  execute(command, fd);
  closeSync(fd);
  return readFileSync(scratch('output'), 'utf8').replaceAll('\r', '');
}

const duckdb = (select, options) => (file) => [
  ...['duckdb', '-init', '/dev/null', '-c'],
  `COPY (${select.replace('FILE', `'${file}'`)}) TO '/dev/stdout' (FORMAT csv, ${options})`,
];
const AS_TEXT = "HEADER false, QUOTE '', ESCAPE ''";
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
