// Works backward through a program: given what is read of an expression's outputs, what does it read of its input?
// A value that a message may quote counts as read whole. So does whatever an unknown builtin is given.
import { isStackOverflow } from '../../core/values.js';
import {
  type Binding,
  builtin,
  childrenOf,
  type Definition,
  keysOfPatterns,
  MEMBERS,
  type Node,
  type NodeOf,
  type Pattern,
  type Patterns,
  pipe,
} from '../syntax/tree.js';
import { isContainer } from '../values/value.js';
import { ofEvery, ofMember, type Reads, readsOfMember, SHALLOW, union, WHOLE } from './reads.js';

/** The call whose body is being analysed. */
interface Call {
  readonly node: NodeOf<'call'>;
  readonly caller: Call | undefined;
}

/** Functions are analysed at each call, which can take exponential time. */
const MAX_VISITS = 5000;
const MAX_CALL_DEPTH = 20;
const GIVE_UP = Symbol('give up');

const PASSES_BY_TYPE = /^(arrays|objects|iterables|booleans|numbers|strings|nulls|values|scalars|finites|normals)\/0$/;
/** These give nothing of their input, and run each argument on it. */
const IGNORES_INPUT =
  /^(empty|now|env|halt|nan|infinite|input_filename|input_line_number|type|not|range|error\/1|pow\/2|IN\/2)(\/|$)/;
const TRACES_ARGUMENT = /^(path|del|pick)\/1$/;

export const passesByType = (name: string): boolean => PASSES_BY_TYPE.test(name);

const all = (reads: Reads[]): Reads => reads.reduce(union, SHALLOW);

const anyMemberOf = (reads: Reads): Reads => all([reads.everyMember ?? SHALLOW, ...reads.members.values()]);

const elementsOf = (reads: Reads): Reads => reads.everyElement ?? SHALLOW;

const isScalar = (node: Node): boolean => node.type === 'literal' && !isContainer(node.value);

/** What `.[key]` reads of its target. */
function throughKey(key: Node, wanted: Reads): Reads {
  if (key.type === 'slice') return ofEvery(undefined, elementsOf(wanted));
  if (key.type !== 'literal' || isContainer(key.value)) return WHOLE;
  return typeof key.value === 'string' ? ofMember(key.value, wanted) : ofEvery(undefined, wanted);
}

class Demand {
  ofInputs = SHALLOW;
  private readonly ofVariables = new Map<Binding, Reads>();
  private call: Call | undefined;
  /** Within a path expression, where any value may be quoted as an invalid path. */
  private isTraced = false;
  private visits = 0;

  of(node: Node, wanted: Reads): Reads {
    if (++this.visits > MAX_VISITS) throw GIVE_UP;
    switch (node.type) {
      case 'identity':
        return wanted;
      case 'literal':
      case 'global':
      case 'break':
        return SHALLOW;
      case 'variable':
        this.ofVariables.set(
          node.binding,
          union(this.ofVariables.get(node.binding) ?? SHALLOW, this.isTraced ? WHOLE : wanted),
        );
        return SHALLOW;
      case 'index':
        return union(this.of(node.target, throughKey(node.key, wanted)), this.traced(false, node.key));
      case 'iterate':
        return this.of(node.target, ofEvery(wanted, wanted));
      case 'array':
        return this.of(node.body, elementsOf(wanted));
      case 'object':
        return all(
          node.entries.map(({ key, value }) => {
            const member = key.type === 'literal' ? readsOfMember(wanted, key.value as string) : anyMemberOf(wanted);
            return union(this.of(key, WHOLE), this.of(value, member ?? SHALLOW));
          }),
        );
      case 'binary':
        return this.ofEach(
          childrenOf(node),
          /[=<>]/.test(node.operator) && childrenOf(node).some(isScalar) ? SHALLOW : WHOLE,
        );
      case 'and':
      case 'or':
        return this.ofEach(childrenOf(node), SHALLOW);
      case 'slice':
      case 'string':
        return this.ofEach(childrenOf(node), WHOLE);
      case 'comma':
      case 'alternative':
      case 'label':
        return this.ofEach(childrenOf(node), wanted);
      case 'pipe':
        return this.of(node.left, this.of(node.right, wanted));
      case 'if':
        return union(this.of(node.condition, SHALLOW), this.ofEach([node.consequent, node.alternate], wanted));
      case 'try':
        if (node.handler) this.of(node.handler, wanted);
        return this.of(node.body, wanted);
      case 'assign':
        this.traced(true, node.left);
        this.of(node.right, WHOLE);
        return WHOLE;
      case 'bind':
        return union(this.of(node.body, wanted), this.ofSource(node));
      case 'reduce':
      case 'foreach':
        this.ofEach(node.type === 'foreach' ? [node.update, node.extract] : [node.update], WHOLE);
        return union(this.of(node.initial, WHOLE), this.ofSource(node));
      case 'call':
        return this.ofCall(node, wanted);
      case 'parameter':
        return this.ofArgument(node, wanted);
      case 'builtin':
        return this.ofBuiltin(node, wanted);
    }
  }

  private ofEach(nodes: Node[], wanted: Reads): Reads {
    return all(nodes.map((node) => this.of(node, wanted)));
  }

  private traced(isTraced: boolean, node: Node): Reads {
    const outer = this.isTraced;
    this.isTraced = isTraced;
    const reads = this.of(node, WHOLE);
    this.isTraced = outer;
    return reads;
  }

  /** The body, which uses the variables, must have been analysed. */
  private ofSource({ source, patterns }: { source: Node; patterns: Patterns }): Reads {
    const ofPattern = ({ variable, members }: Pattern): Reads =>
      all([
        (variable && this.ofVariables.get(variable)) ?? SHALLOW,
        ...members.map(({ key, pattern }) => throughKey(key, ofPattern(pattern))),
      ]);
    this.ofEach(keysOfPatterns(patterns), WHOLE);
    return this.of(source, all(patterns.alternatives.map(ofPattern)));
  }

  private within(call: Call | undefined, node: Node, wanted: Reads): Reads {
    const outer = this.call;
    this.call = call;
    const reads = this.of(node, wanted);
    this.call = outer;
    return reads;
  }

  private ofCall(node: NodeOf<'call'>, wanted: Reads): Reads {
    const { body, parameters } = node.definition;
    const open: Definition[] = [];
    for (let call = this.call; call; call = call.caller) open.push(call.node.definition);
    if (open.includes(node.definition) || open.length > MAX_CALL_DEPTH) throw GIVE_UP;
    const reads = this.within({ node, caller: this.call }, body, wanted);
    const ofValues = parameters.map((parameter, i) =>
      parameter.isValue ? this.of(node.args[i], this.ofVariables.get(parameter) ?? SHALLOW) : SHALLOW,
    );
    return all([reads, ...ofValues]);
  }

  private ofArgument({ parameter }: NodeOf<'parameter'>, wanted: Reads): Reads {
    let call = this.call as Call;
    while (!call.node.definition.parameters.includes(parameter)) call = call.caller as Call;
    return this.within(call.caller, call.node.args[call.node.definition.parameters.indexOf(parameter)], wanted);
  }

  /** For an object, the message quotes it. */
  private byKey(key: Node, ofElements: Reads): Reads {
    return ofEvery(WHOLE, union(this.of(key, WHOLE), ofElements));
  }

  private ofBuiltin({ name, args }: NodeOf<'builtin'>, wanted: Reads): Reads {
    const [first, second] = args;
    switch (name) {
      case 'input/0':
      case 'inputs/0':
        this.ofInputs = union(this.ofInputs, this.isTraced ? WHOLE : wanted);
        return SHALLOW;
      case 'select/1':
        return union(wanted, this.of(first, SHALLOW));
      case 'debug/1':
        return union(wanted, this.of(first, WHOLE));
      case 'length/0':
      case 'keys/0':
      case 'keys_unsorted/0':
        return ofEvery(SHALLOW, SHALLOW);
      case 'has/1':
        return union(throughKey(first, SHALLOW), this.of(first, WHOLE));
      case 'first/0':
      case 'last/0':
        return ofEvery(undefined, wanted);
      case 'first/1':
      case 'last/1':
        return this.of(first, wanted);
      case 'limit/2':
      case 'skip/2':
      case 'nth/2':
        return union(this.of(first, WHOLE), this.of(second, wanted));
      case 'isempty/1':
        return this.of(first, SHALLOW);
      case 'add/1':
        return this.of(first, WHOLE);
      case 'map/1':
        return this.of(pipe(MEMBERS, first), elementsOf(wanted));
      case 'any/1':
      case 'all/1':
        return this.of(pipe(MEMBERS, first), SHALLOW);
      case 'any/2':
      case 'all/2':
        return this.of(pipe(first, second), SHALLOW);
      case 'reverse/0':
        return ofEvery(SHALLOW, elementsOf(wanted));
      case 'sort_by/1':
      case 'unique_by/1':
        return this.byKey(first, elementsOf(wanted));
      case 'group_by/1':
        return this.byKey(first, elementsOf(elementsOf(wanted)));
      case 'min_by/1':
      case 'max_by/1':
        return this.byKey(first, wanted);
      case 'INDEX/1':
        return this.of(builtin('INDEX', MEMBERS, first), wanted);
      case 'INDEX/2':
        return this.of(first, union(anyMemberOf(wanted), this.of(second, WHOLE)));
      default: {
        if (passesByType(name)) return wanted;
        const reads = all(args.map((arg) => this.traced(this.isTraced || TRACES_ARGUMENT.test(name), arg)));
        return IGNORES_INPUT.test(name) ? reads : WHOLE;
      }
    }
  }
}

/** What a program reads of its input, and of each value of `input` and `inputs`, if `wanted` is read of its outputs. */
export function demandOf(tree: Node, wanted: Reads): { input: Reads; inputs: Reads } {
  const demand = new Demand();
  try {
    return { input: demand.of(tree, wanted), inputs: demand.ofInputs };
  } catch (thrown) {
    if (thrown === GIVE_UP || isStackOverflow(thrown)) return { input: WHOLE, inputs: WHOLE };
    throw thrown;
  }
}
