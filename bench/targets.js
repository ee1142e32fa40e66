// The figures that the project holds itself to, each worked out from one runtime's results.
import { geometricMean } from './measure.js';

const LOSSLESS_PEERS = ['json-custom-numbers', 'json-with-bigint', 'json-bigint', 'lossless-json'];

export const corpusRatios = (rows, files, rival, base) =>
  files.map((file) => rows[file][rival].ms / rows[file][base].ms);

/** How many times as fast as the fastest of `peers`, in the worst row. */
function lead(rows, peers) {
  const leads = Object.values(rows).flatMap((row) =>
    peers.filter((peer) => row[peer]).map((peer) => row[peer].ms / row.pyjson.ms),
  );
  return leads.length > 0 ? Math.min(...leads) : NaN;
}

/** Rows of [what, '≤' or '≥', target, figure]. */
export function targets(results, files) {
  const mean = (work, rival = 'pyjson', base = 'JSON') =>
    geometricMean(corpusRatios(results[work], files, rival, base));
  const message = (work) => corpusRatios(results[work], ['message'], 'pyjson', 'JSON')[0];
  const corpusRows = Object.fromEntries(files.map((file) => [file, results.loads[file]]));
  const rows = [
    ['`loads`, times `JSON.parse`', '≤', 1.3, mean('loads')],
    ['`loads`, the worst file', '≤', 2.5, Math.max(...corpusRatios(results.loads, files, 'pyjson', 'JSON'))],
    ['`loads`, speed over the best lossless peer, the worst file', '≥', 1, lead(corpusRows, LOSSLESS_PEERS)],
    ['`loads` with `exact`', '≤', 2.5, mean('loads', 'exact')],
    ['`loads` with `objectHook`', '≤', 2.5, mean('loads', 'objectHook')],
    ['`dumps`, times `JSON.stringify`', '≤', 1.1, mean('dumps')],
    ['`dumps` with `indent`', '≤', 1.1, mean('indent')],
    ['`sortKeys`, speed over safe-stable-stringify', '≥', 1.5, 1 / mean('sortKeys', 'pyjson', 'safe-stable-stringify')],
    ['200-byte message, `loads`', '≤', 2, message('loads')],
    ['200-byte message, `dumps`', '≤', 2, message('dumps')],
    [
      '`Coder`, speed over the better of devalue and superjson',
      '≥',
      2.5,
      lead(results.coder, ['devalue', 'superjson']),
    ],
  ];
  if (!results.items) return rows;
  return [
    ...rows,
    [
      '`items`, speed over the better streaming peer',
      '≥',
      2.5,
      lead(results.items, ['@streamparser/json', 'stream-json']),
    ],
    ['the command, speed over the better of jq and json.tool', '≥', 4, lead(results.command, ['jq', 'json.tool'])],
    [
      'the command, milliseconds to start over a bare `node`',
      '≤',
      40,
      results.start.tiny.pyjson.ms - results.start.tiny.node.ms,
    ],
  ];
}
