import { isFiniteText } from '../../core/decimal/decimal.js';
import { RawNumber } from '../../core/numbers.js';
import type { DecodeSettings } from '../../decode/options.js';
import { Parser } from '../../decode/parser.js';
import type { HeapMeter } from './heap-meter.js';

/**
 * A value of the old text. Values are numbered in the order in which they start, so a first child
 * is its parent plus 1.
 */
export type Node = number;

export const ROOT: Node = 0;
export const NONE: Node = -1;

/** About how many words a step of an edit allocates for each value that it visits, in its arrays and tables. */
export const WORDS_PER_VALUE = 8;

const VALUES_PER_CHECK = 1 << 12;

const numberOf = (text: string): RawNumber | number => (isFiniteText(text) ? new RawNumber(text) : Number(text));

const enum Field {
  Parent,
  From,
  Start,
  End,
  Next,
  Count,
}

/**
 * Where each value of a text is, and what it was read as.
 * There may be millions, so a node has no object of its own.
 */
export class Nodes {
  /** The value of the whole text. */
  readonly root: unknown;
  /** The arrays and objects here are those that the caller changes, not copies. */
  readonly values: unknown[] = [];
  /** Undefined for the root and for elements. */
  readonly keys: (string | undefined)[] = [];
  /** For each object of the caller's own that a hook gave for a number, such as a decimal: what `values` has in its place. */
  private readonly numbers = new Map<unknown, RawNumber | number>();
  private fields = new Int32Array(64 * Field.Count);

  constructor(
    json: string,
    settings: DecodeSettings,
    readonly heap: HeapMeter,
  ) {
    const { values, keys } = this;
    let open = NONE;
    let from = 0;
    const finish = (value: unknown): unknown => {
      const at = open * Field.Count;
      from = parser.pos;
      values[open] = this.resolve(value);
      this.fields[at + Field.End] = from;
      this.fields[at + Field.Next] = values.length;
      open = this.fields[at + Field.Parent];
      return value;
    };
    const finishScalar = (value: unknown): unknown => {
      const isOwn = typeof value === 'object' && value !== null && !(value instanceof RawNumber);
      if (isOwn && !this.numbers.has(value))
        this.numbers.set(value, numberOf(json.slice(this.start(open), parser.pos)));
      return finish(value);
    };
    const parser = new ReportingParser(json, { ...settings, arrayHook: finish, objectHook: finish }, finishScalar);
    parser.visit = (_, key, start) => {
      const at = values.length * Field.Count;
      if (at === this.fields.length) this.grow();
      // The arrays and tables of all the values so far may be about to grow.
      if (values.length % VALUES_PER_CHECK === 0) heap.reserve(3 * values.length);
      this.fields[at + Field.Parent] = open;
      this.fields[at + Field.From] = from;
      this.fields[at + Field.Start] = start;
      open = values.push(undefined) - 1;
      keys.push(typeof key === 'string' ? key : undefined);
      from = start + 1;
      parser.valueStart = start;
    };
    this.root = parser.document();
  }

  /** A part of the caller's value, as `values` has it. */
  resolve(value: unknown): unknown {
    return this.numbers.size === 0 || typeof value !== 'object' ? value : (this.numbers.get(value) ?? value);
  }

  /** Whether `value` is the very one that `node` was read as. */
  holds(node: Node, value: unknown): boolean {
    return Object.is(this.values[node], this.resolve(value));
  }

  private grow(): void {
    const larger = new Int32Array(this.fields.length * 2);
    larger.set(this.fields);
    this.fields = larger;
  }

  parent(node: Node): Node {
    return this.fields[node * Field.Count + Field.Parent];
  }

  /** Where the trivia before this member starts: after the previous member, or the opening bracket. */
  from(node: Node): number {
    return this.fields[node * Field.Count + Field.From];
  }

  start(node: Node): number {
    return this.fields[node * Field.Count + Field.Start];
  }

  end(node: Node): number {
    return this.fields[node * Field.Count + Field.End];
  }

  /** The first node that is not inside this one. */
  next(node: Node): Node {
    return this.fields[node * Field.Count + Field.Next];
  }

  /** The members of an array or object. NONE has none. */
  children(node: Node, limit = Infinity): Node[] {
    const children: Node[] = [];
    const stop = node === NONE ? NONE : this.next(node);
    for (let child = node + 1; child < stop && children.length < limit; child = this.next(child)) children.push(child);
    // Every step gets its members here, so this meters them all.
    this.heap.reserve(WORDS_PER_VALUE * children.length);
    return children;
  }

  /** The members of an object as `loads` reads them: of a repeated key, the first place and the last value. */
  members(node: Node): Map<string, Node> {
    const members = new Map<string, Node>();
    for (const child of this.children(node)) members.set(this.keys[child] as string, child);
    return members;
  }

  isContainer(node: Node): boolean {
    const value = this.values[node];
    return typeof value === 'object' && value !== null && !(value instanceof RawNumber);
  }

  isArray(node: Node): boolean {
    return Array.isArray(this.values[node]);
  }

  hasMembers(node: Node): boolean {
    return node !== NONE && this.next(node) > node + 1;
  }
}

/** Reports the end of each string, number and keyword that is a value, as the hooks do for arrays and objects. */
class ReportingParser extends Parser {
  valueStart = 0;

  constructor(
    json: string,
    settings: DecodeSettings,
    private readonly finish: (value: unknown) => unknown,
  ) {
    super(json, settings);
  }

  protected override string(): string {
    return this.report(this.pos, super.string()) as string;
  }

  protected override number(): unknown {
    return this.report(this.pos, super.number());
  }

  protected override keyword(): unknown {
    return this.report(this.pos, super.keyword());
  }

  /** A key is a string too, and `number` hands `-Infinity` on to `keyword`: neither may count as a further value. */
  private report(start: number, value: unknown): unknown {
    if (start !== this.valueStart) return value;
    this.valueStart = -1;
    return this.finish(value);
  }
}
