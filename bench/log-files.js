// The log that the benchmarks of `query` and `jq` read, and how they run DuckDB on it.
import { closeSync, fsyncSync, openSync, readFileSync, writeSync } from 'node:fs';
import { execute, scratch } from './processes.js';

const WORDS = 'the request to upstream was retried after a timeout and then served from cache für Zoë'.split(' ');
const LEVELS = ['info', 'info', 'debug', 'info', 'warn', 'info', 'debug', 'info', 'info', 'error'];

/** About 700 bytes. A tenth are errors. */
export function logLine(i) {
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

export function writeLines(name, megabytes) {
  const block = Buffer.from(Array.from({ length: 7000 }, (_, i) => logLine(i)).join(''));
  const fd = openSync(scratch(name), 'w');
  for (let size = 0; size < megabytes * 1e6; ) size += writeSync(fd, block);
  // Otherwise the system would write it out on one of the cores during the timing.
  fsyncSync(fd);
  closeSync(fd);
  return scratch(name);
}

/** Through a file, since DuckDB cannot open the socket that Node would give it. */
export function outputOf(command) {
  const fd = openSync(scratch('output'), 'w');
  execute(command, fd);
  closeSync(fd);
  return readFileSync(scratch('output'), 'utf8').replaceAll('\r', '');
}

export const duckdb = (select, options) => (file) => [
  ...['duckdb', '-init', '/dev/null', '-c'],
  `COPY (${select.replace('FILE', `'${file}'`)}) TO '/dev/stdout' (FORMAT csv, ${options})`,
];
export const AS_TEXT = "HEADER false, QUOTE '', ESCAPE ''";
