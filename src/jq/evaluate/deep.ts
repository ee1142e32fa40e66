// Closures recurse on the JavaScript stack, which holds only about a thousand calls of a jq function. So from a small depth on,
// a recursive call is interpreted here instead, more slowly and on the heap. Whatever cannot recurse stays with its closure.
import { expansionOf } from '../syntax/expansions.js';
import { mayRecurse } from '../syntax/recursion.js';
import { childrenOf, type Node, type NodeOf } from '../syntax/tree.js';
import { getPath, index, membersOf, sliceKey } from '../values/access.js';
import { running, spend } from '../values/budget.js';
import { addNumbers, asBound, isPastEnd } from '../values/numbers.js';
import { OPERATORS } from '../values/operators.js';
import { Owner } from '../values/owner.js';
import { deletePaths, setPath } from '../values/update.js';
import { isContainer, isTruthy, type Numeric, Raised, type Value } from '../values/value.js';
import type { Context } from './context.js';
import { Break } from './control.js';
import { compileEntry } from './entry.js';
import { objectOf, optionalIndex } from './expressions.js';
import { type Emit, Env, forEach, frameAt, tooDeep } from './filter.js';
import { pathOf, startAt } from './paths.js';
import { compilePatterns } from './patterns.js';
import { BACKTRACK, type Next, type Task, Trampoline } from './trampoline.js';

/** What is worked out once for a node. */
const prepared = new WeakMap<Node, unknown>();

class Interpreter extends Trampoline {
  constructor(private readonly context: Context) {
    super();
  }

  private prepare<Result>(node: Node, compute: () => Result): Result {
    if (!prepared.has(node)) prepared.set(node, compute());
    return prepared.get(node) as Result;
  }

  evaluate(node: Node, input: Value, env: Env, next: Next): Task {
    return () => {
      const { run, emits } = this.context.values.compile(node);
      const isDeep = emits || mayRecurse(node);
      return (isDeep && this.interpret(node, input, env, next)) || this.delegate(run, input, env, next);
    };
  }

  /** Returns undefined for a node that must be left to its closure. */
  private interpret(node: Node, input: Value, env: Env, next: Next): Task | undefined {
    const then = (part: Node, after: Next): Task => this.evaluate(part, input, env, after);
    const apply = (parts: Node[], compute: (values: Value[]) => Value | undefined): Task =>
      this.combinations(parts, input, env, (values) => {
        const output = compute(values);
        return output === undefined ? undefined : () => next(output);
      });
    switch (node.type) {
      case 'pipe':
        return then(node.left, (output) => this.evaluate(node.right, output, env, next));
      case 'comma':
        return this.forEach(node.items, (item) => then(item, next));
      case 'if':
        return then(node.condition, (test) => then(isTruthy(test) ? node.consequent : node.alternate, next));
      case 'and':
      case 'or':
        return then(node.left, (first) =>
          isTruthy(first) === (node.type === 'or')
            ? () => next(isTruthy(first))
            : then(node.right, (second) => () => next(isTruthy(second))),
        );
      case 'alternative': {
        let isFound = false;
        this.later(() => (isFound ? undefined : then(node.right, next)));
        return then(node.left, (output) => {
          isFound ||= isTruthy(output);
          return isTruthy(output) ? () => next(output) : undefined;
        });
      }
      case 'binary':
        return apply([node.right, node.left], ([b, a]) => OPERATORS[node.operator](a, b));
      case 'index':
        return apply([node.key, node.target], ([key, target]) =>
          (node.isOptional ? optionalIndex : index)(target, key),
        );
      case 'slice':
        return apply([node.from, node.to], ([from, to]) => sliceKey(from, to));
      case 'string':
        return apply([...node.parts].reverse(), (texts) => texts.reduce((rest, text) => OPERATORS['+'](text, rest)));
      case 'object':
        return apply(childrenOf(node), objectOf);
      case 'iterate':
        return then(node.target, (target) =>
          node.isOptional && !isContainer(target) ? undefined : this.forEach(membersOf(target), next),
        );
      case 'array': {
        const array: Value[] = [];
        this.later(() => next(array));
        return then(node.body, (element) => void array.push(element));
      }
      case 'try':
        return this.guard(
          (inner) => then(node.body, inner),
          next,
          (thrown) =>
            thrown instanceof Raised
              ? node.handler
                ? this.evaluate(node.handler, thrown.value, env, next)
                : BACKTRACK
              : undefined,
        );
      case 'label': {
        const label = new Env(env, null);
        return this.guard(
          (inner) => this.evaluate(node.body, input, label, inner),
          next,
          (thrown) => (thrown instanceof Break && thrown.label === label ? BACKTRACK : undefined),
        );
      }
      case 'bind':
      case 'reduce':
      case 'foreach':
        return this.binding(node, input, env, next);
      case 'assign':
        return this.modify(node, input, env, next);
      case 'call':
        return this.call(node, input, env, next);
      case 'parameter': {
        const closure = frameAt(env, node.hops).closure as NonNullable<Env['closure']>;
        return this.evaluate(closure.node, input, closure.env, next);
      }
      case 'builtin':
        return this.builtin(node, input, env, next);
      default:
        return undefined;
    }
  }

  private builtin(node: NodeOf<'builtin'>, input: Value, env: Env, next: Next): Task | undefined {
    const { name, args } = node;
    if (name === 'first/1')
      return this.first(args[0], input, env, (output) => (output === undefined ? undefined : next(output)));
    if (name === 'range/1' || name === 'range/2') {
      return this.combinations(args, input, env, (bounds) => {
        const upto = asBound(bounds[bounds.length - 1]);
        const from = (number: Numeric): Task | undefined => {
          if (isPastEnd(number, upto)) return undefined;
          spend(1);
          this.later(() => from(addNumbers(number, 1)));
          return () => next(number);
        };
        return from(bounds.length > 1 ? asBound(bounds[0]) : 0);
      });
    }
    const expansion = this.prepare(node, () => expansionOf(node));
    return expansion && this.evaluate(expansion, input, env, next);
  }

  private forEach<Item>(items: Item[], visit: (item: Item) => Task | undefined, from = 0): Task {
    return () => {
      spend(1);
      if (from + 1 < items.length) this.later(this.forEach(items, visit, from + 1));
      return from < items.length ? visit(items[from]) : undefined;
    };
  }

  /** The first node varies slowest. */
  private combinations(nodes: Node[], input: Value, env: Env, visit: (values: Value[]) => Task | undefined): Task {
    const values: Value[] = [];
    const from = (i: number): Task =>
      i === nodes.length
        ? () => visit(values)
        : this.evaluate(nodes[i], input, env, (value) => {
            values[i] = value;
            return from(i + 1);
          });
    return from(0);
  }

  private first(node: Node, input: Value, env: Env, next: (output: Value | undefined) => Task | undefined): Task {
    let first: Value | undefined;
    const { emits } = this.context.values.compile(node);
    const take: Next = (output) => {
      first = output;
      if (emits) throw take;
      return undefined;
    };
    this.later(() => next(first));
    return this.guard(
      () => this.evaluate(node, input, env, take),
      take,
      (thrown) => (thrown === take ? BACKTRACK : undefined),
    );
  }

  private binding(node: NodeOf<'bind' | 'reduce' | 'foreach'>, input: Value, env: Env, next: Next): Task | undefined {
    const { only } = this.prepare(node, () => compilePatterns(this.context, node.patterns));
    if (!only) return undefined;
    const bindEach = (visit: (inner: Env) => Task): Task =>
      this.evaluate(node.source, input, env, (value) => {
        const inner = only(value, env);
        return inner && visit(inner);
      });
    if (node.type === 'bind') return bindEach((inner) => this.evaluate(node.body, input, inner, next));
    return this.evaluate(node.initial, input, env, (initial) => {
      let state = initial;
      if (node.type === 'reduce') this.later(() => next(state));
      return bindEach((inner) => {
        const before = state;
        state = null;
        return this.evaluate(node.update, before, inner, (output) => {
          state = output;
          return node.type === 'foreach' ? this.evaluate(node.extract, output, inner, next) : undefined;
        });
      });
    });
  }

  private modify({ operator, left, right }: NodeOf<'assign'>, input: Value, env: Env, next: Next): Task | undefined {
    if (operator !== '|=') return undefined;
    const owner = new Owner();
    const deleted: Value[][] = [];
    let result = input;
    this.later(() => next(deleted.length > 0 ? deletePaths(result, deleted, owner) : result));
    const paths: Value[][] = [];
    try {
      forEach(this.context.paths.compile(left).run, startAt(input), env, (item) => paths.push(pathOf(item)));
    } catch (thrown) {
      // The paths before it are changed first.
      this.later(() => {
        throw thrown;
      });
    }
    return this.forEach(paths, (path) => {
      const old = getPath(result, path);
      owner.release(old);
      return this.first(right, old, env, (value) => {
        if (value === undefined) deleted.push(path);
        else result = setPath(result, path, value, owner);
        return undefined;
      });
    });
  }

  private call(node: NodeOf<'call'>, input: Value, env: Env, next: Next): Task {
    const { definition, args, isTail } = node;
    const enter = this.prepare(node, () => compileEntry(this.context, node));
    const { budget } = running;
    const operands = args.filter((_, i) => definition.parameters[i].isValue);
    return this.combinations(operands, input, env, (values) => {
      spend(1);
      if (isTail) return this.evaluate(definition.body, input, enter(values, env), next);
      const { depth } = budget;
      if (++budget.depth > budget.limits.maxDepth) throw tooDeep(budget.limits.maxDepth);
      return this.evaluate(definition.body, input, enter(values, env), (output) => {
        budget.depth = depth;
        return () => next(output);
      });
    });
  }
}

/** Runs a function's body as its closure would. */
export function runDeeply(context: Context, body: Node, input: Value, env: Env, emit: Emit): Value | undefined {
  const interpreter = new Interpreter(context);
  const { emits } = context.values.compile(body);
  let only: Value | undefined;
  interpreter.loop(
    interpreter.evaluate(body, input, env, (output) => {
      if (emits) emit(output);
      else only = output;
      return undefined;
    }),
  );
  return only;
}
