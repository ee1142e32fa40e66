// Recognises a program that only sorts, groups and picks whole records, as `sort_by(.ms) | .[-10:]` does with `--slurp`.
// It needs only the members that it compares, since its results can be written from the text of the records.
import type { Node, NodeOf } from '../syntax/tree.js';
import { ofEvery, type Reads, SHALLOW } from './reads.js';

/** How many arrays are around the records in a value. Undefined if the value may be anything else but null. */
type Nesting = number | undefined;

/** These take an array, and give its elements in this many arrays. */
const REARRANGERS = new Map([
  ...['first/0', 'last/0', 'min_by/1', 'max_by/1'].map((name) => [name, 0] as const),
  ...['sort_by/1', 'unique_by/1', 'reverse/0'].map((name) => [name, 1] as const),
  ['group_by/1', 2],
]);

const ofElements = (array: Nesting): Nesting => (array ? array - 1 : undefined);

const wrapped = (inner: Nesting, arrays: number): Nesting => (inner === undefined ? undefined : inner + arrays);

function ofBuiltin({ name, args }: NodeOf<'builtin'>, input: Nesting): Nesting {
  switch (name) {
    case 'select/1':
      return input;
    case 'map/1':
      return input ? wrapped(nestingOf(args[0], input - 1), 1) : undefined;
    case 'first/1':
    case 'last/1':
    case 'limit/2':
    case 'skip/2':
      return nestingOf(args[args.length - 1], input);
    default: {
      const arrays = REARRANGERS.get(name);
      return arrays === undefined ? undefined : wrapped(ofElements(input), arrays);
    }
  }
}

/** The nesting of every output, given that of the input. */
export function nestingOf(node: Node, input: Nesting): Nesting {
  switch (node.type) {
    case 'identity':
      return input;
    case 'pipe':
      return nestingOf(node.right, nestingOf(node.left, input));
    case 'comma': {
      const [first, ...others] = node.items.map((item) => nestingOf(item, input));
      return others.every((other) => other === first) ? first : undefined;
    }
    case 'array':
      return wrapped(nestingOf(node.body, input), 1);
    case 'iterate':
      return ofElements(nestingOf(node.target, input));
    case 'index': {
      const elements = ofElements(nestingOf(node.target, input));
      if (node.key.type === 'slice') return wrapped(elements, 1);
      return node.key.type === 'literal' && typeof node.key.value === 'number' ? elements : undefined;
    }
    case 'builtin':
      return ofBuiltin(node, input);
    default:
      return undefined;
  }
}

/** Reads the arrays of such a value, and nothing within its records. */
export const readsAround = (nesting: number): Reads =>
  nesting === 0 ? SHALLOW : ofEvery(undefined, readsAround(nesting - 1));
