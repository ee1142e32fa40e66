// Prints an outline, a path to a line.
import { displayWidth, truncate } from '../core/display-width.js';
import { printable } from '../core/errors.js';
import { formatKey } from '../core/paths.js';
import { type PathNode, Rank, Type, UNLISTED } from './path-tree.js';

const TYPE_NAMES = ['object', 'array', 'string', 'integer', 'unsafe-integer', 'float', 'boolean', 'null'];
/** A longer cell pushes only its own line to the right. */
const WIDEST_COLUMN = 60;
/** On a terminal, the column of paths leaves this much for examples, and is not made narrower than this. */
const NARROWEST_COLUMN = 12;
const GAP = '  ';
/** Forty characters, of which an escape is one. */
const SHORT_TEXT = /^(?:\\u....|\\.|[^\\]){0,40}/su;

function shortened(text: string): string {
  const [start] = SHORT_TEXT.exec(text) as RegExpExecArray;
  return start === text ? text : `${start}…`;
}

function exampleOf({ rank, example, types, firstKey, element, count }: PathNode): string {
  if (rank > Rank.Empty) return example;
  if (firstKey !== undefined) return `{${JSON.stringify(firstKey)}: …}`;
  if (element === UNLISTED) return '[…]';
  if (element) return `[${exampleOf(element)}${element.count > count ? ', …' : ''}]`;
  return types & Type.Object ? '{}' : types & Type.Array ? '[]' : example;
}

function* rowsOf(node: PathNode, path: string, totalBytes: number): Generator<string[]> {
  if (node === UNLISTED) return;
  const { element, anyMember } = node;
  const share = (100 * node.bytes) / totalBytes;
  yield [
    printable(path),
    TYPE_NAMES.filter((_, bit) => node.types & (1 << bit)).join('|'),
    `${node.count}`,
    share < 0.05 ? '<0.1%' : `${share.toFixed(1)}%`,
    printable(shortened(exampleOf(node))),
    element === UNLISTED || anyMember === UNLISTED ? '  (has deeper paths)' : '',
  ];
  for (const [key, member] of node.members) yield* rowsOf(member, path + formatKey(key), totalBytes);
  if (anyMember) yield* rowsOf(anyMember, `${path}.*`, totalBytes);
  if (element) yield* rowsOf(element, `${path}[*]`, totalBytes);
}

/** To fit `room`, examples are cut. A path is there to be copied, so a long one gets a line of its own instead. */
export function* outlineLines(root: PathNode, rootPath: string, room = Infinity): Generator<string> {
  if (root.count === 0) return;
  // The rows are made twice rather than kept, since each repeats the whole of its path.
  const widths = [0, 0, 0, 0];
  const widest = [WIDEST_COLUMN, Math.min(WIDEST_COLUMN, room / 4), WIDEST_COLUMN, WIDEST_COLUMN];
  for (const row of rowsOf(root, rootPath, root.bytes)) {
    for (let i = 0; i < widths.length; i++) {
      const width = displayWidth(row[i]);
      if (width <= widest[i]) widths[i] = Math.max(widths[i], width);
    }
  }
  const others = widths[1] + widths[2] + widths[3] + widths.length * GAP.length + NARROWEST_COLUMN;
  widths[0] = Math.min(widths[0], Math.max(room - others, NARROWEST_COLUMN));
  for (const [path, types, count, share, example, note] of rowsOf(root, rootPath, root.bytes)) {
    const spaces = widths[0] - displayWidth(path);
    const hasOwnLine = spaces < 0 && room < Infinity;
    if (hasOwnLine) yield `${path}\n`;
    const start = [
      hasOwnLine ? ' '.repeat(widths[0]) : path + ' '.repeat(Math.max(spaces, 0)),
      types.padEnd(widths[1]),
      count.padStart(widths[2]),
      share.padStart(widths[3]),
      '',
    ].join(GAP);
    if (room === Infinity) yield `${start}${example}${note}\n`;
    else yield `${truncate(start + truncate(example, room - displayWidth(start) - note.length) + note, room)}\n`;
  }
}
