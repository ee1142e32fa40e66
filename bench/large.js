// node bench/large.js   peak memory and time at 200 MB and 2 GB; needs 4 GB of temporary disk space
import { rmSync, statSync } from 'node:fs';
import { ELEMENTS, writeLarge } from './inputs.js';
import { COMMAND, execute, lastPeak, scratch, watchedNode } from './processes.js';
import { table } from './report.js';

const file = scratch('data.json');
const node = watchedNode();
const imports = `import * as json from ${JSON.stringify(new URL('../dist/index.js', import.meta.url))};
  import { record } from ${JSON.stringify(new URL('inputs.js', import.meta.url))};
  const [path, size] = process.argv.slice(1);`;
const library = (source) => (size) => [...node, '--input-type=module', '--eval', imports + source, file, `${size}`];
const command =
  (...flags) =>
  () => [...node, COMMAND, ...flags, file];
const piped = () => ['sh', '-c', 'cat "$0" | "$@"', file, ...node, COMMAND];
const each = (iterable) => library(`for await (const _ of ${iterable});`);

const nested = (i) => `${'[{"a":'.repeat(495)}${i}${'}]'.repeat(495)}`;
const GROUPS = [
  [
    'array of records',
    (size) => writeLarge(file, size, ELEMENTS.records),
    {
      '`items`': each("json.items(path, '$[*]')"),
      '`items`, with a filter': each("json.items(path, '$[?@.score > 90]')"),
      '`--paths`': command('--paths'),
      'the command': command(),
      'the command, from a pipe': piped,
      '`--check`': command('--check'),
    },
  ],
  [
    'the same, compressed with gzip',
    (size) => {
      writeLarge(file, size, ELEMENTS.records);
      execute(['sh', '-c', 'gzip -1 "$0" && mv "$0.gz" "$0"', file]);
    },
    { '`items`': each("json.items(path, '$[*]')") },
  ],
  [
    'lines of records',
    (size) => writeLarge(file, size, ELEMENTS.records, ['', '\n', '\n']),
    { '`loadLines`': each('json.loadLines(path)') },
  ],
  [
    'records with nothing between them',
    (size) => writeLarge(file, size, ELEMENTS.records, ['', '', '']),
    { '`loadAll`': each('json.loadAll(path)'), 'the command, `--json-stream`': command('--json-stream') },
  ],
  [
    'one string',
    (size) =>
      writeLarge(file, size, () => 'Some text, \\"quoted\\" in Zürich.\\n'.repeat(20), [
        '{"skip": "',
        '',
        '", "take": 1}',
      ]),
    { '`items`, skipping it': each("json.items(path, '$.take')"), 'the command': command() },
  ],
  [
    'values 990 levels deep',
    (size) => writeLarge(file, size, nested),
    { '`items`': each("json.items(path, '$[*]')"), 'the command, `--compact`': command('--compact') },
  ],
  [
    'a generator of records',
    () => {},
    {
      '`dump`': library(
        'function* rows() { for (let i = 0; i < size / 140; i++) yield record(i); } await json.dump(rows(), path);',
      ),
    },
  ],
];

const rows = [];
for (const [input, prepare, works] of GROUPS) {
  const measured = Object.keys(works).map(() => []);
  for (const size of [2e8, 2e9]) {
    prepare(size);
    Object.values(works).forEach((work, i) => {
      const start = performance.now();
      execute(work(size), 'ignore');
      const seconds = (performance.now() - start) / 1000;
      measured[i].push({ seconds, bytes: statSync(file).size, megabytes: lastPeak() });
    });
    rmSync(file);
  }
  Object.keys(works).forEach((work, i) => {
    const [small, large] = measured[i];
    const growth = large.seconds / large.bytes / (small.seconds / small.bytes);
    const figures = [small, large].map(
      ({ seconds, megabytes }) => `${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB`,
    );
    rows.push([input, work, ...figures, growth.toFixed(2)]);
  });
}
const head = [
  'input',
  'work',
  '200 MB: time, peak memory',
  '2 GB: time, peak memory',
  'time per byte, 2 GB over 200 MB',
];
console.log(table(head, rows));
