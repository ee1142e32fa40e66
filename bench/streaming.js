// node bench/streaming.js   whole processes: loading a file, items beside --check, a first call, and the command's start
// PYJSON_BASELINE names the folder of another build of pyjson, whose command then gets a column too.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpus, ELEMENTS, extras, writeLarge } from './inputs.js';
import { race } from './measure.js';
import { COMMAND, execute, here, raceCommands, scratch } from './processes.js';
import { figure, ratioOf, table, timeTable } from './report.js';

const node = process.execPath;
const BASELINE = process.env.PYJSON_BASELINE && join(process.env.PYJSON_BASELINE, 'dist/cli/main.cjs');

async function besideCheck() {
  const file = writeLarge(scratch('records.json'), 1e8, ELEMENTS.records);
  const lines = writeLarge(scratch('records.jsonl'), 1e8, ELEMENTS.records, ['', '\n', '\n']);
  const reader = (library, path = file) => [node, here('read-items.js'), library, path];
  const commands = {
    '`--check`': [node, COMMAND, '--check', file],
    ...(BASELINE && { 'baseline `--check`': [node, BASELINE, '--check', file] }),
    '`items`': reader('pyjson'),
    'one field': reader('pyjson, one field'),
    '`loadLines`': reader('pyjson, lines', lines),
    '`loadAll`': reader('pyjson, sequence', lines),
    '`items` without WebAssembly': reader('pyjson, no kernel'),
  };
  const row = await raceCommands(commands, 7);
  figure('items', ratioOf(row, '`items`'));
  figure('one field', ratioOf(row, 'one field'));
  return timeTable('100 MB of records', { records: row });
}

/** What a user waits for: Node's start, the import, reading the file, and building the value. */
async function wholeLoad() {
  const rows = {};
  for (const [name, element] of Object.entries(ELEMENTS)) {
    const file = writeLarge(scratch(`${name}.json`), 1e8, element);
    const commands = ['JSON', 'pyjson'].map((reader) => [reader, [node, here('load-file.js'), reader, file]]);
    rows[name] = await raceCommands(Object.fromEntries(commands), 9);
    figure(`process ${name}`, ratioOf(rows[name], 'pyjson'));
  }
  return timeTable('A new process that loads 100 MB, beside `readFileSync` and `JSON.parse`', rows);
}

/** The call is timed inside its process, so this counts compiling the kernel and warming up, but not the import. */
function firstCalls() {
  const file = scratch('document.json');
  const documents = Object.fromEntries([...extras(), ...corpus()]);
  const rows = ['message', 'github_events', 'twitter', 'canada'].filter((name) => name in documents);
  const median = (reader) =>
    Array.from({ length: 7 }, () => JSON.parse(execute([node, here('first-call.js'), reader, file]))).sort(
      (a, b) => a.call - b.call,
    )[3];
  const cells = rows.map((name) => {
    writeFileSync(file, documents[name]);
    const [native, ours] = ['JSON', 'pyjson'].map(median);
    const times = [native.call, ours.call, ours.load].map((ms) => `${ms.toFixed(2)} ms`);
    return [name, `${Number((documents[name].length / 1000).toPrecision(2))} kB`, ...times];
  });
  return `The first call in a new process, on bytes:\n\n${table(['', 'size', 'JSON', '`loads`', 'importing pyjson'], cells)}\n`;
}

async function start() {
  const [empty, tiny] = ['empty.cjs', 'tiny.json'].map(scratch);
  writeFileSync(empty, '');
  writeFileSync(tiny, '{"a": [1, 2.0]}');
  const starts = {
    'an empty script': () => execute([node, empty]),
    pyjson: () => execute([node, COMMAND, tiny]),
    ...(BASELINE && { baseline: () => execute([node, BASELINE, tiny]) }),
  };
  return timeTable('The command on a tiny file', { start: await race(starts, { rounds: 41, turnMs: 0 }) });
}

for (const measure of [wholeLoad, besideCheck, firstCalls, start]) console.log(await measure());
