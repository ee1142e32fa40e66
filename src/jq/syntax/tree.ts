// The syntax tree. The parser has already resolved each name that the program itself binds.
import type { Range } from '../errors.js';
import type { Operator } from '../values/operators.js';
import type { Value } from '../values/value.js';

/** A variable, a label or a parameter. At run time each is one frame of the environment, a linked list. */
export interface Binding {
  readonly name: string;
}

export interface Parameter extends Binding {
  /** Whether it is declared as `$name`, which also makes it a variable. */
  readonly isValue: boolean;
  /** Whether the body calls it as a filter. */
  isCalled: boolean;
}

export interface Definition {
  readonly name: string;
  readonly parameters: Parameter[];
  body: Node;
}

/** What `as` takes apart. The elements of an array pattern are members with numbers as keys, last first, as jq looks them up. */
export interface Pattern {
  readonly variable?: Binding;
  readonly members: { readonly key: Node; readonly pattern: Pattern }[];
}

export interface Patterns {
  /** Joined by `?//`. */
  readonly alternatives: Pattern[];
  /** Those of all the alternatives, in the order of their frames. */
  readonly variables: Binding[];
}

export type Assignment = '=' | '|=' | '+=' | '-=' | '*=' | '/=' | '%=' | '//=';

/** `hops` counts the frames between a use and its binding; for a call, those between it and the definition. */
export type Node =
  | { type: 'identity' }
  | { type: 'literal'; value: Value }
  | { type: 'variable'; binding: Binding; hops: number }
  | { type: 'global'; name: string; range: Range }
  | { type: 'index'; target: Node; key: Node; isOptional: boolean }
  /** The key of an index. */
  | { type: 'slice'; from: Node; to: Node }
  | { type: 'iterate'; target: Node; isOptional: boolean }
  | { type: 'array'; body: Node }
  | { type: 'object'; entries: { key: Node; value: Node }[] }
  /** Each part gives strings. */
  | { type: 'string'; parts: Node[] }
  | { type: 'binary'; operator: Operator; left: Node; right: Node }
  | { type: 'and' | 'or'; left: Node; right: Node }
  | { type: 'alternative'; left: Node; right: Node }
  | { type: 'pipe'; left: Node; right: Node }
  | { type: 'comma'; items: Node[] }
  | { type: 'assign'; operator: Assignment; left: Node; right: Node }
  | { type: 'if'; condition: Node; consequent: Node; alternate: Node }
  | { type: 'try'; body: Node; handler?: Node }
  | { type: 'bind'; source: Node; patterns: Patterns; body: Node }
  | { type: 'reduce'; source: Node; patterns: Patterns; initial: Node; update: Node }
  | { type: 'foreach'; source: Node; patterns: Patterns; initial: Node; update: Node; extract: Node }
  | { type: 'label'; body: Node }
  | { type: 'break'; hops: number }
  /** `isTail` says that nothing is left to do in the calling function. */
  | { type: 'call'; definition: Definition; args: Node[]; hops: number; isTail: boolean }
  | { type: 'parameter'; parameter: Parameter; hops: number }
  /** Any other function. The name ends with the number of arguments, as in `map/1`. */
  | { type: 'builtin'; name: string; args: Node[]; range?: Range };

export type NodeOf<Type extends Node['type']> = Node & { type: Type };

export const IDENTITY: Node = { type: 'identity' };

/** `.[]` */
export const MEMBERS: Node = { type: 'iterate', target: IDENTITY, isOptional: false };

export const literal = (value: Value): Node => ({ type: 'literal', value });

export const builtin = (name: string, ...args: Node[]): Node => ({
  type: 'builtin',
  name: `${name}/${args.length}`,
  args,
});

export const pipe = (left: Node, right: Node): Node =>
  left.type === 'identity' ? right : right.type === 'identity' ? left : { type: 'pipe', left, right };

export const indexed = (target: Node, key: Node): Node => ({ type: 'index', target, key, isOptional: false });

const keysIn = ({ members }: Pattern): Node[] => members.flatMap(({ key, pattern }) => [key, ...keysIn(pattern)]);

export const keysOfPatterns = ({ alternatives }: Patterns): Node[] => alternatives.flatMap(keysIn);

/** The expressions directly within a node. The body of a called function is not among them. */
export function childrenOf(node: Node): Node[] {
  switch (node.type) {
    case 'index':
      return [node.target, node.key];
    case 'slice':
      return [node.from, node.to];
    case 'iterate':
      return [node.target];
    case 'array':
    case 'label':
      return [node.body];
    case 'object':
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case 'string':
      return node.parts;
    case 'comma':
      return node.items;
    case 'if':
      return [node.condition, node.consequent, node.alternate];
    case 'try':
      return node.handler ? [node.body, node.handler] : [node.body];
    case 'bind':
      return [node.source, ...keysOfPatterns(node.patterns), node.body];
    case 'reduce':
      return [node.source, ...keysOfPatterns(node.patterns), node.initial, node.update];
    case 'foreach':
      return [node.source, ...keysOfPatterns(node.patterns), node.initial, node.update, node.extract];
    case 'call':
    case 'builtin':
      return node.args;
    default:
      return 'left' in node ? [node.left, node.right] : [];
  }
}

/** False only if the expression never looks at its input. */
export function mayReadInput(node: Node): boolean {
  switch (node.type) {
    case 'builtin':
      return !/^(range\/|inputs?\/0|empty\/0)/.test(node.name) || node.args.some(mayReadInput);
    case 'identity':
    case 'assign':
    case 'call':
    case 'parameter':
      return true;
    case 'pipe':
      return mayReadInput(node.left);
    default:
      return childrenOf(node).some(mayReadInput);
  }
}

export function markTailCalls(node: Node): void {
  if (node.type === 'call') node.isTail = true;
  else if (node.type === 'pipe' || node.type === 'alternative') markTailCalls(node.right);
  else if (node.type === 'comma') markTailCalls(node.items[node.items.length - 1]);
  else if (node.type === 'bind' && node.patterns.alternatives.length === 1) markTailCalls(node.body);
  else if (node.type === 'try' && node.handler) markTailCalls(node.handler);
  else if (node.type === 'if') for (const branch of [node.consequent, node.alternate]) markTailCalls(branch);
}
