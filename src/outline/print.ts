// Prints an outline, a path to a line.
import { printable } from '../core/errors.js';
import { formatKey } from '../core/paths.js';
import { type PathNode, Rank, Type, UNLISTED } from './path-tree.js';

const TYPE_NAMES = ['object', 'array', 'string', 'integer', 'unsafe-integer', 'float', 'boolean', 'null'];
/** A longer cell pushes only its own line to the right. */
const WIDEST_COLUMN = 60;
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
    printable(shortened(exampleOf(node))) +
      (element === UNLISTED || anyMember === UNLISTED ? '  (has deeper paths)' : ''),
  ];
  for (const [key, member] of node.members) yield* rowsOf(member, path + formatKey(key), totalBytes);
  if (anyMember) yield* rowsOf(anyMember, `${path}.*`, totalBytes);
  if (element) yield* rowsOf(element, `${path}[*]`, totalBytes);
}

export function* outlineLines(root: PathNode, rootPath: string): Generator<string> {
  if (root.count === 0) return;
  // The rows are made twice rather than kept, since each repeats the whole of its path.
  const widths = [0, 0, 0, 0];
  for (const row of rowsOf(root, rootPath, root.bytes)) {
    widths.forEach((width, i) => {
      if (row[i].length <= WIDEST_COLUMN) widths[i] = Math.max(width, row[i].length);
    });
  }
  for (const [path, types, count, share, example] of rowsOf(root, rootPath, root.bytes)) {
    const cells = [
      path.padEnd(widths[0]),
      types.padEnd(widths[1]),
      count.padStart(widths[2]),
      share.padStart(widths[3]),
    ];
    yield `${cells.join('  ')}  ${example}\n`;
  }
}
