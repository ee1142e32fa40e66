// What can be known of a program before it runs, so that a caller may build less, use threads, or stream one document.
import { childrenOf, type Node } from '../syntax/tree.js';
import { demandOf, passesByType } from './demand.js';
import { type Reads, SHALLOW, WHOLE } from './reads.js';

export interface Analysis {
  /** Whether it calls `input` or `inputs`. */
  readonly callsInput: boolean;
  /** Whether a run depends on its own input alone, and leaves the others to run: no `input`, `halt` or line number. */
  readonly treatsRecordsAlone: boolean;
  /** Whether it calls `debug` or `stderr`, whose order among the outputs a user can see. */
  readonly writesToStderr: boolean;
  /** What it reads of its input. With `--slurp`, `everyElement` of this is what it reads of each record. */
  readonly reads: Reads;
  /** What it reads of each value of `input` and `inputs`. */
  readonly readsOfInputs: Reads;
  /**
   * Set if every output is the input itself, as for `select(.a > 1)`. It is then enough to run the program on this much of
   * the input, and to copy the input's text once for each output.
   */
  readonly readsToSelect: Reads | undefined;
}

/** The names of the builtins that the program can reach. */
function builtinsOf(tree: Node): Set<string> {
  const names = new Set<string>();
  const nodes = new Set([tree]);
  for (const node of nodes) {
    if (node.type === 'builtin') names.add(node.name);
    if (node.type === 'call') nodes.add(node.definition.body);
    for (const child of childrenOf(node)) nodes.add(child);
  }
  return names;
}

function givesOnlyInput(node: Node, followsCalls = true): boolean {
  const holds = (part: Node): boolean => givesOnlyInput(part, followsCalls);
  switch (node.type) {
    case 'identity':
      return true;
    case 'pipe':
    case 'comma':
    case 'alternative':
      return childrenOf(node).every(holds);
    case 'if':
      return holds(node.consequent) && holds(node.alternate);
    case 'bind':
      return holds(node.body);
    case 'try':
      return !node.handler && holds(node.body);
    case 'call':
      return followsCalls && givesOnlyInput(node.definition.body, false);
    case 'builtin':
      return /^(select\/1|empty\/0|error\/1)$/.test(node.name) || passesByType(node.name);
    default:
      return false;
  }
}

export function analyse(tree: Node): Analysis {
  const names = builtinsOf(tree);
  const calls = (list: string): boolean => list.split(' ').some((name) => names.has(name));
  const callsInput = calls('input/0 inputs/0');
  const { input, inputs } = demandOf(tree, WHOLE);
  return {
    callsInput,
    treatsRecordsAlone: !callsInput && !calls('halt/0 halt_error/0 halt_error/1 input_line_number/0'),
    writesToStderr: calls('debug/0 debug/1 stderr/0'),
    reads: input,
    readsOfInputs: inputs,
    readsToSelect: givesOnlyInput(tree) ? demandOf(tree, SHALLOW).input : undefined,
  };
}
