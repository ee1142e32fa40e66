// What the parts of the compiler, and the builtins, may ask of the whole.
import type { Definition, Node, Parameter } from '../syntax/tree.js';
import type { Tick } from '../values/budget.js';
import type { Value } from '../values/value.js';
import type { Filter } from './filter.js';

/** All that a program can reach outside itself. */
export interface Host {
  /** The next input, or undefined at the end. */
  input?(): Value | undefined;
  inputFilename?(): string | null;
  inputLineNumber?(): number;
  debug?(value: Value): void;
  stderr?(value: Value): void;
  /** Called after every 65,536 steps, and before any larger operation. What it throws ends the run. */
  tick?: Tick;
}

/** A value within `path(f)` or on the left of an assignment, with the way to it. */
export interface Located {
  readonly value: Value;
  /** Undefined for the start of the path. */
  readonly parent: Located | undefined;
  readonly key: Value;
  /** For a value that was computed, and so has no path: the last one that had. */
  readonly origin: Located | undefined;
}

/** An expression runs either on values or on `Located` values. Control flow is written once, for both. */
export interface Mode<Item> {
  readonly context: Context;
  compile(node: Node): Filter<Item>;
  /** For a condition, a key or the like, whose outputs are plain values in either mode. */
  operand(node: Node): Filter<Item, Value>;
  valueOf(item: Item): Value;
  /** The item for a value that was computed from `item`. */
  derive(item: Item, value: Value): Item;
  /** The item for the member of `item` that has this key and value. */
  member(item: Item, key: Value, value: Value): Item;
}

export interface Context {
  readonly values: Mode<Value>;
  readonly paths: Mode<Located>;
  readonly host: Host;
  environment(): Value;
  /** Whether a function, or any argument for a parameter, is known to emit. */
  emits(target: Definition | Parameter): boolean;
  noteEmits(target: Definition | Parameter): void;
  /** Compiles a function's body, unless that is in progress, and notes whether it emits. */
  compileBody(definition: Definition): void;
}

/** Whether the items are values without paths. */
export const isPlain = <Item>(mode: Mode<Item>): boolean => mode === (mode.context.values as unknown);

export const operandsOf = <Item>(mode: Mode<Item>, nodes: Node[]): Filter<Item, Value>[] =>
  nodes.map((node) => mode.operand(node));
