// Builtins that are short for other expressions.
import { builtin, IDENTITY, literal, MEMBERS, type Node, type NodeOf, pipe } from './tree.js';

export const mapped = (change: Node): Node => ({ type: 'array', body: pipe(MEMBERS, change) });

export const withEntries = (change: Node): Node =>
  pipe(builtin('to_entries'), pipe(mapped(change), builtin('from_entries')));

/** `any` looks for a true output, and `all` for a false one. */
function quantified(wanted: boolean, outputs: Node): Node {
  const found = pipe(builtin('select', wanted ? IDENTITY : builtin('not')), literal(wanted));
  return builtin('first', { type: 'comma', items: [pipe(outputs, found), literal(!wanted)] });
}

export function expansionOf({ name, args: [arg, other] }: NodeOf<'builtin'>): Node | undefined {
  switch (name) {
    case 'map/1':
      return mapped(arg);
    case 'with_entries/1':
      return withEntries(arg);
    case 'map_values/1':
      return { type: 'assign', operator: '|=', left: MEMBERS, right: arg };
    case 'select/1':
      return { type: 'if', condition: arg, consequent: IDENTITY, alternate: builtin('empty') };
    case 'any/1':
    case 'all/1':
      return quantified(name === 'any/1', pipe(MEMBERS, arg));
    case 'any/2':
    case 'all/2':
      return quantified(name === 'any/2', pipe(arg, other));
    default:
      return undefined;
  }
}
