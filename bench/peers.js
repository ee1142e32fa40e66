// node bench/peers.js   whole processes on 100 MB: items and the formatter, beside the tools that do the same
// A program is left out unless it is on the PATH. PYJSON_BASELINE names the folder of another build of pyjson.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ELEMENTS, writeLarge } from './inputs.js';
import { COMMAND, execute, here, raceCommands, scratch, versionOf } from './processes.js';
import { figure, ratioOf, timeTable } from './report.js';

const node = process.execPath;
const BASELINE = process.env.PYJSON_BASELINE;
const FLAGS = ['--indent', '2', '--no-ensure-ascii'];
const MSGSPEC = "import sys, msgspec; sys.stdout.buffer.write(msgspec.json.format(open(sys.argv[1], 'rb').read()))";

const reader = (name) => [node, here('read-items.js'), name];
const program = (...words) => versionOf(words[0]) && words;
const hasMsgspec = (python) => spawnSync(python, ['-c', 'import msgspec']).status === 0;
const msgspecPython = ['python3', 'python3.13'].find(hasMsgspec);

function formatters(...flags) {
  const baseline = BASELINE && [node, join(BASELINE, 'dist/cli/main.cjs'), ...FLAGS, ...flags];
  return { pyjson: [node, COMMAND, ...FLAGS, ...flags], baseline };
}

/** For each: its name in the figures, its title, how to compare answers, the rounds, and the rivals. */
const JOBS = [
  [
    'items',
    '`items`, beside other streaming parsers',
    String,
    3,
    {
      '@streamparser/json': reader('@streamparser/json'),
      'stream-json': reader('stream-json'),
      pyjson: reader('pyjson'),
    },
  ],
  [
    'formatting',
    `\`pyjson ${FLAGS.join(' ')}\``,
    JSON.parse,
    3,
    {
      jaq: program('jaq', '.'),
      jq: program('jq', '.'),
      'json.tool': program('python3', '-m', 'json.tool', ...FLAGS),
      ...formatters(),
    },
  ],
  [
    'raw formatting',
    'The same with `--raw-numbers`, beside `msgspec.json.format`',
    String,
    9,
    { msgspec: msgspecPython && [msgspecPython, '-c', `${MSGSPEC}; print()`], ...formatters('--raw-numbers') },
  ],
];

/** Checks that all give the same answer for a sample, and then times them on the real file. */
function compare(commands, [sample, file], read, rounds) {
  const answers = commands.map(([, words]) => read(execute([...words, sample])));
  for (const answer of answers) assert.deepEqual(answer, answers[0]);
  return raceCommands(Object.fromEntries(commands.map(([name, words]) => [name, [...words, file]])), rounds);
}

for (const [job, title, read, rounds, rivals] of JOBS) {
  const commands = Object.entries(rivals).filter(([, words]) => words);
  const rows = {};
  for (const [name, element] of Object.entries(ELEMENTS)) {
    const files = [2e6, 1e8].map((size) => writeLarge(scratch(`${size}.json`), size, element));
    rows[name] = await compare(commands, files, read, rounds);
    figure(`${job} ${name}, ${commands[0][0]}`, ratioOf(rows[name], 'pyjson'));
  }
  console.log(timeTable(title, rows));
}
