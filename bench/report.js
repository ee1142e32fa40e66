import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { corpus } from './inputs.js';
import { geometricMean } from './measure.js';
import { corpusRatios, targets } from './targets.js';

const PAGE = new URL('../docs/performance.md', import.meta.url);

export const hardware = () =>
  `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}`;

export function table(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Replaces a marked part of the page on performance. */
export function publish(name, text) {
  const part = new RegExp(`(<!-- ${name} -->).*(<!-- /${name} -->)`, 's');
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(part, (_, open, close) => `${open}\n${text}\n${close}`),
  );
}

const TITLES = {
  loads: '`loads` of a string; `exact` and `objectHook` are pyjson with those options',
  bytes: '`loads` of bytes, beside `TextDecoder` and `JSON.parse`',
  dumps: '`dumps`',
  indent: '`dumps` with `indent: 2`',
  sortKeys: '`dumps` with `sortKeys`',
  coder: '`Coder`, there and back: 5,000 records, each with a Date, a Set, a Map and a bigint',
  items: '`items` over 100 MB',
  command: 'The command, pretty-printing 100 MB',
  check: '`--check` of 100 MB',
  start: 'The command on a tiny file',
};

const percent = ({ spread }) => `±${Math.round(spread * 100)}%`;
const duration = (ms) =>
  ms < 0.1
    ? `${Number((ms * 1000).toPrecision(2))} µs`
    : ms < 1000
      ? `${Number(ms.toPrecision(3))} ms`
      : `${(ms / 1000).toFixed(2)} s`;

function workTable(rows, files) {
  const [base, ...rivals] = Object.keys(Object.values(rows)[0]);
  const lines = Object.entries(rows).map(([name, row]) => [
    name,
    `${duration(row[base].ms)} ${percent(row[base])}`,
    ...rivals.map((rival) => `${(row[rival].ms / row[base].ms).toFixed(2)} ${percent(row[rival])}`),
  ]);
  if (files.every((file) => rows[file])) {
    const means = rivals.map((rival) => `**${geometricMean(corpusRatios(rows, files, rival, base)).toFixed(2)}**`);
    lines.splice(files.length, 0, ['**geometric mean**', '', ...means]);
  }
  return table(['', base, ...rivals], lines);
}

export function detailTables({ version, results }, files) {
  const works = Object.keys(TITLES).filter((work) => results[work]);
  return [`### Node ${version}`, ...works.map((work) => `${TITLES[work]}:\n\n${workTable(results[work], files)}`)].join(
    '\n\n',
  );
}

/** Beside the much faster `JSON` of later releases, the aim is twice its time. */
const LATER_AIM = 2;

export function targetTable(runs, files) {
  const columns = runs.map(({ results }) => targets(results, files));
  const rows = columns[0].map(([what, sign, target], i) => [
    what,
    `${sign} ${target}`,
    ...columns.map((column, run) => {
      const figure = column[i][3];
      const limit = sign === '≤' && !runs[run].version.startsWith('v20.') ? Math.max(target, LATER_AIM) : target;
      if (Number.isNaN(figure)) return 'no peer installed';
      return (
        figure.toFixed(target > 10 ? 0 : 2) + ((sign === '≤' ? figure <= limit : figure >= limit) ? '' : ' **missed**')
      );
    }),
  ]);
  return table(['', 'target', ...runs.map(({ version }) => `Node ${version}`)], rows);
}

/** Bars of the geometric means, as times the native function. */
export function chart({ version, results }, files) {
  const bars = [
    ['Reading, times JSON.parse', results.loads],
    ['Writing, times JSON.stringify', results.dumps],
  ].flatMap(([title, rows]) => [
    { title },
    ...Object.keys(rows[files[0]])
      .map((rival) => ({ rival, ratio: geometricMean(corpusRatios(rows, files, rival, 'JSON')) }))
      .sort((a, b) => a.ratio - b.ratio),
  ]);
  const scale = 440 / Math.max(...bars.map(({ ratio = 0 }) => ratio));
  const shapes = bars.map(({ title, rival, ratio }, i) => {
    const y = 26 + i * 24;
    if (title) return `<text x="12" y="${y}" font-weight="bold">${title} (shorter is faster)</text>`;
    const isOurs = ['pyjson', 'exact', 'objectHook'].includes(rival);
    const label = isOurs && rival !== 'pyjson' ? `pyjson, ${rival}` : rival;
    const width = Math.round(ratio * scale);
    return `<text x="170" y="${y}" text-anchor="end">${label}</text><rect x="180" y="${y - 13}" width="${width}" height="17" fill="${isOurs ? '#2f6feb' : '#afb8c1'}"/><text x="${186 + width}" y="${y}">${ratio.toFixed(2)}</text>`;
  });
  const height = 44 + bars.length * 24;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="690" height="${height}" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>pyjson beside native JSON and its peers</title><rect width="100%" height="100%" fill="#fff"/>
${shapes.join('\n')}
<text x="12" y="${height - 12}" font-size="11" fill="#59636e">Geometric means over ${files.length} files. Node ${version}, ${hardware()}.</text>
</svg>
`;
}

/** Prints a script's tables: as Markdown, or as JSON for bench/run.js. */
export function show(tables) {
  if (process.env.PYJSON_RESULTS) return console.log(JSON.stringify(tables));
  const files = corpus().map(([name]) => name);
  for (const { title, rows } of Object.values(tables)) console.log(`${title}:\n\n${workTable(rows, files)}\n`);
}
