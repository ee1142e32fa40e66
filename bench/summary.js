// The summary table of docs/reference/performance.md, and the part of it that the README repeats.
import { table } from './report.js';

/** Its benchmark reports how many times as fast pyjson is. Every figure here is a share of the peer's time. */
const LEAD = { isLead: true };
const HEADLINE = { isHeadline: true };
const BYTES = '`toString` and `JSON.parse`';

/** The work, the peer, and the name that its benchmark gives the figure. */
const GROUPS = {
  Reading: [
    ['`loads` of bytes', BYTES, 'bytes pyjson', HEADLINE],
    ['`loads` of bytes, with `exact`', BYTES, 'bytes exact'],
    ['`loads` of a string', '`JSON.parse`', 'string pyjson', HEADLINE],
    ['`loads` of a string, with `exact`', '`JSON.parse`', 'string exact'],
    ['`loads` of a string, with `objectHook`', '`JSON.parse`', 'string objectHook'],
    ['the worst file or kind of data, in any of these', 'as above', 'worst reading'],
    ['`parse` of `pyjson/compat`', '`JSON.parse`', 'compat parse'],
    ['a new process that loads 100 MB of records', '`readFileSync` and `JSON.parse`', 'process records', HEADLINE],
    ['`items`, 100 MB of records', '@streamparser/json', 'items records, @streamparser/json'],
    ['`loadPartial`, 50 kB in small chunks', 'partial-json', 'partial records', LEAD],
    ['validating flat records against a JSON Schema', '`JSON.parse` of them', 'schema flat records'],
  ],
  Writing: [
    ['`dumps`', '`JSON.stringify`', 'default the corpus', HEADLINE],
    ['`dumps` with `indent`', '`JSON.stringify`', 'indent the corpus'],
    ['`dumps` with `sortKeys`', 'safe-stable-stringify', 'sorted the corpus'],
    ['`dumps` of coordinates', '`JSON.stringify`', 'floats coordinates'],
    ['`dumps` of Chinese text', '`JSON.stringify`', 'escaped Chinese'],
    ['`stringify` of `pyjson/compat`', '`JSON.stringify`', 'compat stringify'],
    ['`Coder`, writing a tree', 'devalue', 'coder records writing'],
    ['`Coder`, a round trip of classes and shared references', 'devalue', 'coder orders round trip'],
    ['`edit`, one change in 10 MB', 'jsonc-parser', 'edit lead', LEAD],
    ['`diff`, 100 changes in 10 MB', 'fast-json-patch or jsondiffpatch', 'diff lead, values changed', LEAD],
  ],
  'The Python module, on the slower of 3.10 and 3.15': [
    ['`dumps` of dicts', '`json` with hooks', 'python `dumps`, dicts'],
    ['`loads` of dicts', '`json` with hooks', 'python `loads`, dicts'],
    ['`dumps` of dataclasses', '`json` with hooks', 'python `dumps`, dataclasses'],
    ['`loads` of dataclasses', '`json` with hooks', 'python `loads`, dataclasses'],
  ],
  'The command': [
    ['formatting 100 MB of records', 'jaq', 'formatting records, jaq', HEADLINE],
    ['formatting 100 MB of coordinates', 'jaq', 'formatting coordinates, jaq'],
    ['formatting records with `--raw-numbers`', 'msgspec', 'raw formatting records, msgspec'],
    ['`jq` with `select` and a new object, 1 GB of lines', 'jaq', 'jq select', HEADLINE],
    ['`jq` with `reduce inputs`, 1 GB of lines', 'jaq', 'jq count'],
    ['`jq` that changes each record, 1 GB of lines', 'jaq', 'jq update'],
    ['`jq -s` with `group_by`, 100 MB of lines', 'jaq', 'jq group'],
    ['`jq`, ten programs that only compute', 'jq 1.8', 'jq compute'],
    ['`query --where`, 100 MB of lines', 'jaq', 'query jaq'],
    ['`query` of one field, 1 GB of lines', 'DuckDB', 'query field'],
    ['`query --where`, 1 GB of lines', 'DuckDB', 'query where'],
    ['`query` of three fields to CSV, 1 GB of lines', 'DuckDB', 'query csv'],
  ],
};

/** The browser's benchmark runs once, and its figures are kept with those of the first Node. */
const IN_CHROMIUM = {
  'bytes pyjson': 'browser load',
  'string pyjson': 'browser loads',
  'default the corpus': 'browser dumps',
};

/** Two tables measure this job, and the less flattering result counts. */
const REPEATED = { 'string pyjson': 'peers pyjson' };

function cells(figures, [work, peer, name, { isLead } = {}]) {
  const byNode = Object.values(figures);
  const worst = (found) =>
    name in REPEATED && name in found ? Math.max(found[name], found[REPEATED[name]]) : found[name];
  const values = [...byNode.map(worst), byNode[0][IN_CHROMIUM[name]]];
  const shown = (value) => (value < 0.05 ? value.toFixed(3) : value.toFixed(2));
  return [work, peer, ...values.map((value) => (value === undefined ? '' : shown(isLead ? 1 / value : value)))];
}

const headOf = (figures) => ['work', 'peer', ...Object.keys(figures), 'Chromium'];

/** `figures` has those of each Node, by name. */
export function summaryTable(figures) {
  const head = headOf(figures);
  const rows = Object.entries(GROUPS).flatMap(([title, entries]) => [
    head.map((_, i) => (i === 0 ? `**${title}**` : '')),
    ...entries.map((entry) => cells(figures, entry)),
  ]);
  return table(head, rows);
}

export function headlineTable(figures) {
  const entries = Object.values(GROUPS).flat();
  return table(
    headOf(figures),
    entries.filter((entry) => entry[3]?.isHeadline).map((entry) => cells(figures, entry)),
  );
}
