// Turns a syntax tree into closures.
import type { Definition, Node, NodeOf, Parameter } from '../syntax/tree.js';
import type { Value } from '../values/value.js';
import { compileCall, compileParameter } from './calls.js';
import type { Context, Host, Located, Mode } from './context.js';
import {
  compileAlternative,
  compileBind,
  compileBreak,
  compileComma,
  compileIf,
  compileLabel,
  compilePipe,
  compileTry,
} from './control.js';
import {
  compileArray,
  compileBinary,
  compileIndex,
  compileIterate,
  compileLogic,
  compileObject,
  compileSlice,
  compileString,
  compileVariable,
} from './expressions.js';
import { type Filter, single } from './filter.js';
import { derive, memberAt, traceComputed, traceIndex, traceIterate } from './paths.js';
import { compileAssign, compileForeach, compileReduce } from './updates.js';

/** What a program can name without binding it. */
export interface Globals {
  readonly host: Host;
  environment(): Value;
  variable(name: string): Value | undefined;
  /** A builtin that passes on its input or parts of it, and so also works on paths. */
  pathBuiltin<Item>(mode: Mode<Item>, node: NodeOf<'builtin'>): Filter<Item> | undefined;
  builtin(values: Mode<Value>, node: NodeOf<'builtin'>): Filter | undefined;
  notDefined(node: NodeOf<'builtin' | 'global'>): Error;
}

function memoized<Result>(compute: (node: Node) => Result): (node: Node) => Result {
  const results = new Map<Node, Result>();
  return (node) => {
    let result = results.get(node);
    if (!result) {
      result = compute(node);
      results.set(node, result);
    }
    return result;
  };
}

const constant = (value: Value): Filter => single(() => value);

class Compiler implements Context {
  readonly host: Host;
  readonly values: Mode<Value>;
  readonly paths: Mode<Located>;
  /** Whether something was taken not to emit, and then turned out to. */
  isOutdated = false;
  private readonly assumedSingle = new Set<Definition | Parameter>();
  private readonly started = new Set<Definition>();

  constructor(
    private readonly globals: Globals,
    private readonly emitting: Set<Definition | Parameter>,
  ) {
    this.host = globals.host;
    const compile = memoized((node) => this.control(this.values, node) ?? this.computed(node));
    this.values = {
      context: this,
      compile,
      operand: compile,
      valueOf: (value) => value,
      derive: (_, value) => value,
      member: (_parent, _key, value) => value,
    };
    this.paths = {
      context: this,
      compile: memoized((node) => this.control(this.paths, node) ?? this.traced(node)),
      operand(node) {
        const { run, emits } = compile(node);
        return { emits, run: (input, env, emit) => run(input.value, env, emit) };
      },
      valueOf: (item) => item.value,
      derive,
      member: memberAt,
    };
  }

  environment(): Value {
    return this.globals.environment();
  }

  emits(target: Definition | Parameter): boolean {
    if (!this.emitting.has(target)) this.assumedSingle.add(target);
    return this.emitting.has(target);
  }

  noteEmits(target: Definition | Parameter): void {
    this.emitting.add(target);
    this.isOutdated ||= this.assumedSingle.has(target);
  }

  compileBody(definition: Definition): void {
    if (this.started.has(definition)) return;
    this.started.add(definition);
    if (this.values.compile(definition.body).emits) this.noteEmits(definition);
  }

  private control<Item>(mode: Mode<Item>, node: Node): Filter<Item> | undefined {
    switch (node.type) {
      case 'identity':
        return single((input) => input);
      case 'pipe':
        return compilePipe(mode, node);
      case 'comma':
        return compileComma(mode, node);
      case 'if':
        return compileIf(mode, node);
      case 'alternative':
        return compileAlternative(mode, node);
      case 'try':
        return compileTry(mode, node);
      case 'label':
        return compileLabel(mode, node);
      case 'break':
        return compileBreak(node);
      case 'bind':
        return compileBind(mode, node);
      case 'call':
        return compileCall(mode, node);
      case 'parameter':
        return compileParameter(mode, node);
      case 'builtin':
        return this.globals.pathBuiltin(mode, node);
      default:
        return undefined;
    }
  }

  private traced(node: Node): Filter<Located> {
    if (node.type === 'index') return traceIndex(this.paths, node);
    if (node.type === 'iterate') return traceIterate(this.paths, node);
    if (node.type === 'foreach') return compileForeach(this.paths, node, (item, output) => derive(item, output, true));
    return traceComputed(this.paths, node);
  }

  private computed(node: Node): Filter {
    const { values, globals } = this;
    switch (node.type) {
      case 'literal':
        return constant(node.value);
      case 'variable':
        return compileVariable(node);
      case 'index':
        return compileIndex(values, node);
      case 'slice':
        return compileSlice(values, node);
      case 'iterate':
        return compileIterate(values, node);
      case 'array':
        return compileArray(values, node);
      case 'object':
        return compileObject(values, node);
      case 'string':
        return compileString(values, node);
      case 'binary':
        return compileBinary(values, node);
      case 'and':
      case 'or':
        return compileLogic(values, node);
      case 'assign':
        return compileAssign(this, node);
      case 'reduce':
        return compileReduce(this, node);
      case 'foreach':
        return compileForeach(values, node, (_, output) => output);
      case 'global': {
        const value = globals.variable(node.name);
        if (value === undefined) throw globals.notDefined(node);
        return constant(value);
      }
      default: {
        const filter = globals.builtin(values, node as NodeOf<'builtin'>);
        if (!filter) throw globals.notDefined(node as NodeOf<'builtin'>);
        return filter;
      }
    }
  }
}

/** Each function and parameter is taken to have at most one output. If that proves wrong, all is compiled again. */
export function compileTree(tree: Node, globals: Globals): Filter {
  const emitting = new Set<Definition | Parameter>();
  for (;;) {
    const compiler = new Compiler(globals, emitting);
    const filter = compiler.values.compile(tree);
    if (!compiler.isOutdated) return filter;
  }
}
