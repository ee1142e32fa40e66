// The figures that the project holds itself to.
import { table } from './report.js';

const NONE = undefined;

/** What is measured, the name that its benchmark gives the figure, and the target: one, or Node 20's and Node 26's. */
const TARGETS = {
  'Reading, times `JSON.parse`': [
    ['`loads` of bytes', 'bytes pyjson', '≤', 0.6, 0.8],
    ['the same with `exact`', 'bytes exact', '≤', 0.7, 0.9],
    ['the same with `objectHook`', 'bytes objectHook', '≤', 0.7, 0.9],
    ['`loads` of a string', 'string pyjson', '≤', 1.15],
    ['the same with `exact`', 'string exact', '≤', 1.4],
    ['the same with `objectHook`', 'string objectHook', '≤', 1.4],
    ['the worst file or kind of data, in any of these', 'worst reading', '≤', 3],
    ['`parse` of `pyjson/compat`', 'compat parse', '≤', 1.15],
    ['validating against a JSON Schema, flat records', 'schema flat records', '≤', 1],
  ],
  'Writing, times `JSON.stringify`': [
    ['`dumps`', 'default the corpus', '≤', 1.1, NONE],
    ['with `indent`', 'indent the corpus', '≤', 1.1, NONE],
    ['with compact separators', 'compact the corpus', '≤', NONE, 1.5],
    ['records, and then one Date', 'late Date', '≤', 1.3],
    ['non-Latin text', 'escaped non-Latin', '≤', 2],
    ['a small message to sign, times safe-stable-stringify', 'signature message', '≤', 1],
    ['`stringify` of `pyjson/compat`', 'compat stringify', '≤', 1.2],
  ],
  '100 MB, times `--check`': [
    ['`items`, every record', 'items', '≤', 2.5],
    ['`items`, one field of each', 'one field', '≤', 1.7],
    ['`--paths`, the worst kind of data (200 MB)', 'paths', '≤', 4],
  ],
  'Times as fast as a peer': [
    ['`items`, the better of @streamparser/json and stream-json', 'items lead', '≥', 2.5],
    ['pretty-printing, the better of jq and json.tool', 'command lead', '≥', 4],
    ["a filter, jq's `select`", 'filter lead', '≥', 4],
    ['`edit`, the better of jsonc-parser and comment-json', 'edit lead', '≥', 1],
    ['`Coder` with classes and shared references, devalue', 'coder orders', '≥', 1.5],
    ['`Coder` on a tree, devalue', 'coder records', '≥', 2.5],
  ],
};

function cell(value, sign, target) {
  if (value === undefined) return '';
  const shown = value.toFixed(2);
  if (target === NONE) return shown;
  const isMet = sign === '≤' ? value <= target : value >= target;
  return `${shown} (${sign} ${target}${isMet ? '' : ', **missed**'})`;
}

/** `figures` has those of each Node, by name. */
export function targetTable(figures) {
  const nodes = Object.keys(figures);
  const rows = Object.entries(TARGETS).flatMap(([title, entries]) => [
    [`**${title}**`, ...nodes.map(() => '')],
    ...entries.map(([what, name, sign, ...targets]) => [
      what,
      ...nodes.map((node) => cell(figures[node][name], sign, targets.at(node === 'Node 20' ? 0 : -1))),
    ]),
  ]);
  return table(['', ...nodes.map((node) => `${node} (target)`)], rows);
}
