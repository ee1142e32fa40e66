import { Char, isLineBreak } from '../core/chars.js';
import type { Path } from '../core/paths.js';
import {
  EXPECTING_COLON,
  EXPECTING_COMMA,
  EXPECTING_VALUE,
  EXTRA_DATA,
  NON_FINITE,
  tooDeep,
} from '../decode/faults.js';
import { Hint } from '../decode/hints.js';
import { Call } from './calls/call.js';
import { PYTZ_ZONE, pytzZone } from './calls/dates.js';
import { type Calls, calleeFor } from './calls/table.js';
import { DictBuilder, keyName, SetBuilder, sizeOf } from './collections.js';
import { COMPLEX_NUMBER, Cursor, syntax, unsupported } from './cursor.js';
import { type LiteralSettings, readNumber } from './numbers.js';
import { readString } from './strings.js';

/** Where a value starts, and where those inside it do, by key or index. */
export interface Positions {
  readonly pos: number;
  readonly children?: Map<string, Positions>;
}

/** A value that has just been read, with what an error about it would need. Its group keeps only `value`. */
interface Literal extends Positions {
  readonly value: unknown;
  /**
   * Why it cannot be a key: it is a list, dict or set, or a tuple that holds one. This is that
   * one's kind and place.
   */
  readonly unhashable?: { readonly kind: string; readonly pos: number };
  /** Whether a call made it, or a part of it. Such keys may differ in Python and be equal here, as a date and its text. */
  readonly hasCall?: boolean;
}

/** A bracket that is open. The document itself is one too, since `1, 2` is a tuple. */
interface Group {
  readonly closer: number;
  readonly pos: number;
  readonly children: Map<string, Positions> | undefined;
  /** Undefined in braces until the first value shows whether they are a dict or a set. */
  content: unknown[] | DictBuilder | SetBuilder | Call | undefined;
  /** How many elements or members are complete. */
  count: number;
  /** The key whose value is being read. */
  key: Literal | undefined;
  unhashable: Literal['unhashable'];
  /** Whether an element or a key has a call. */
  hasCall: boolean;
}

const CLOSERS = new Map([
  [Char.OpenParen, Char.CloseParen],
  [Char.OpenBracket, Char.CloseBracket],
  [Char.OpenBrace, Char.CloseBrace],
]);
const NAMES = new Map<string, unknown>([
  ['True', true],
  ['False', false],
  ['None', null],
  // Language models mix these in.
  ['true', true],
  ['false', false],
  ['null', null],
]);
const NAME = /[\p{L}_][\p{L}\p{N}_]{0,63}/uy;
const ATTRIBUTES = /(?:\.[\p{L}_][\p{L}\p{N}_]{0,63}){1,16}/uy;
const COMPLEX_TAIL = /[+-]\s*[\d._]+(?:[eE][+-]?\d+)?[jJ]/y;

const ELLIPSIS = /* @__PURE__ */ unsupported('Ellipsis has no JavaScript value');
const SHORTENED_ARRAY = /* @__PURE__ */ unsupported('NumPy shortened this array with ..., so elements are missing');
const PRINT_WHOLE = 'In Python, log array.tolist(), or call numpy.set_printoptions(threshold=sys.maxsize).';
const MERGED_KEYS = /* @__PURE__ */ unsupported('Two keys or elements would be the same in JavaScript');

/** The command, which has no such option, knows this hint by its start. */
export const OWN_CALL = 'Give it a function in the option calls';
const ownCallHint = (name: string): string => `${OWN_CALL}, as in calls: { '${name}': (...args) => args }.`;

/** Arrays up to this length are copied when they end, to free the spare capacity that `push` left in them. */
const LONGEST_TRIMMED = 1024;

/** Parentheses, and the document itself, make a tuple only with a comma or when empty. */
const isParenthesis = (closer: number): boolean => closer === Char.CloseParen || closer === Char.End;

/** Reads Python's literal syntax. It keeps its own stack, so no depth of nesting can overflow the call stack. */
export class LiteralParser {
  private readonly cursor: Cursor;
  private readonly groups: Group[] = [];
  private keepsPositions = false;

  constructor(
    text: string,
    private readonly settings: LiteralSettings,
    private readonly calls: Calls,
  ) {
    this.cursor = new Cursor(text, () => this.path());
  }

  document(): unknown {
    return this.read().value;
  }

  /** Reads the document for the place of each value, which the command needs for a schema's issues. */
  positions(): Positions {
    this.keepsPositions = true;
    return this.read();
  }

  private read(): Literal {
    const { cursor, groups } = this;
    const nul = cursor.text.indexOf('\0');
    if (nul >= 0) {
      const hint = /[^\0]/.test(cursor.text.slice(nul)) ? undefined : Hint.Padding;
      cursor.fail(syntax('Python source cannot contain a null character'), nul, hint);
    }
    cursor.take(/[ \t]*/y);
    cursor.skipBlankLines();
    if (cursor.pos === cursor.text.length) cursor.fail([EXPECTING_VALUE[0], 'truncated'], cursor.pos, Hint.Empty);

    this.open(Char.End);
    for (;;) {
      let literal = this.startValue();
      while (literal) {
        if (groups.length === 0) return this.finish(literal);
        literal = this.add(literal);
      }
    }
  }

  private finish(literal: Literal): Literal {
    const { cursor } = this;
    cursor.skipBlankLines();
    return cursor.pos === cursor.text.length ? literal : cursor.fail(EXTRA_DATA);
  }

  private path(): Path {
    return this.groups.flatMap(({ closer, content, count, key }): Path => {
      if (content instanceof Call) return [];
      if (content instanceof DictBuilder) return key ? [keyName(key.value)] : [];
      return closer === Char.CloseBracket || count > 0 ? [count] : [];
    });
  }

  /** At the top, a newline ends the literal as the end of the text does. */
  private peek(): number {
    const code = this.cursor.peek(this.groups.length > 1);
    return isLineBreak(code) ? Char.End : code;
  }

  /** Reads a scalar, or the end of a group. Returns undefined where it has opened a group. */
  private startValue(): Literal | undefined {
    const { cursor, groups } = this;
    let code = this.peek();
    const group = groups[groups.length - 1];
    if (code === group.closer && !group.key) return this.close();
    if (group.content instanceof Call) {
      const raw = group.content.startArgument();
      if (raw !== undefined) return { value: raw, pos: cursor.pos };
      code = this.peek();
    }
    const closer = CLOSERS.get(code);
    if (closer !== undefined) return this.enter(closer);
    const { pos } = cursor;
    const value = this.scalar(code);
    return value === undefined ? this.name() : { value: this.checkFinite(value, pos), pos };
  }

  /** `1e400` and `Decimal('NaN')` are refused too, since they would be written as `Infinity` and `NaN`. */
  private checkFinite(value: unknown, pos: number): unknown {
    const isRefused = !this.settings.allowNan && typeof value === 'number' && !Number.isFinite(value);
    return isRefused ? this.cursor.fail(NON_FINITE, pos) : value;
  }

  /** Opens the bracket at the cursor. */
  private enter(closer: number, call?: Call): undefined {
    if (this.groups.length > this.settings.maxDepth) this.cursor.fail(tooDeep(this.settings.maxDepth));
    this.open(closer, call);
    this.cursor.pos++;
  }

  private open(closer: number, call?: Call): void {
    this.groups.push({
      closer,
      pos: this.cursor.pos,
      children: this.keepsPositions ? new Map() : undefined,
      content: closer === Char.CloseBrace ? undefined : (call ?? []),
      count: 0,
      key: undefined,
      unhashable: undefined,
      hasCall: false,
    });
  }

  /** Adds a value to its group and reads what follows it. Returns the group if that ends it. */
  private add(literal: Literal): Literal | undefined {
    const group = this.groups[this.groups.length - 1];
    const code = this.peek();
    group.content ??= code === Char.Colon ? new DictBuilder(this.settings.exact) : new SetBuilder();
    const isKey = group.content instanceof DictBuilder && !group.key;
    if (code !== (isKey ? Char.Colon : Char.Comma) && (isKey || code !== group.closer)) this.failAfter(literal, isKey);
    if (code === group.closer && group.count === 0 && isParenthesis(code) && Array.isArray(group.content)) {
      this.leave();
      return literal;
    }
    if (isKey) group.key = this.hashable(literal, 'a dict key');
    else this.store(group, literal);
    if (code === group.closer) return this.close();
    this.cursor.pos++;
    return undefined;
  }

  private store(group: Group, literal: Literal): void {
    const { content, key } = group;
    group.key = undefined;
    if (content instanceof DictBuilder) {
      if (!content.add(key?.value, literal.value)) this.failNaN(key as Literal, 'a dict key');
    } else if (content instanceof SetBuilder) {
      const role = 'a set element';
      if (!content.add(this.hashable(literal, role).value)) this.failNaN(literal, role);
    } else if (content instanceof Call) {
      content.add(literal.value);
    } else {
      content?.push(literal.value);
      group.unhashable ??= literal.unhashable;
    }
    if ((key ?? literal).hasCall) group.hasCall = true;
    group.children?.set(key ? keyName(key.value) : `${group.count}`, literal);
    group.count++;
  }

  private hashable(literal: Literal, role: string): Literal {
    const { unhashable } = literal;
    return unhashable
      ? this.cursor.fail(syntax(`Cannot use a ${unhashable.kind} as ${role}`), unhashable.pos)
      : literal;
  }

  private failName(name: string, pos: number, isCall: boolean): never {
    const msg = `The name ${name} is not a literal`;
    const builtIn = calleeFor(name, true);
    if (!this.calls && builtIn && (isCall || builtIn.isConstant))
      this.cursor.fail(syntax(`${msg}, and the option calls is off`), pos, 'Pass calls: true. Nothing is evaluated.');
    return this.cursor.fail(syntax(msg), pos, isCall ? ownCallHint(name) : undefined);
  }

  private failNaN({ pos }: Literal, role: string): never {
    return this.cursor.fail(unsupported(`JavaScript cannot have nan twice as ${role}`), pos);
  }

  private failAfter({ pos }: Literal, isKey: boolean): never {
    const { cursor } = this;
    if (cursor.take(COMPLEX_TAIL)) cursor.fail(COMPLEX_NUMBER, pos);
    return cursor.unexpected(isKey ? EXPECTING_COLON : this.groups.length > 1 ? EXPECTING_COMMA : EXTRA_DATA);
  }

  private leave(): Group {
    const group = this.groups.pop() as Group;
    if (group.closer !== Char.End) this.cursor.pos++;
    return group;
  }

  private close(): Literal {
    const { exact } = this.settings;
    const { closer, pos, children, count, unhashable, hasCall, content = new DictBuilder(exact) } = this.leave();
    if (content instanceof Call) return this.called(content, children);
    if (!Array.isArray(content)) {
      const value = content.finish();
      if (hasCall && sizeOf(value) < count) this.cursor.fail(MERGED_KEYS, pos);
      return { value, pos, children, unhashable: { kind: content.kind, pos } };
    }
    const value = content.length <= LONGEST_TRIMMED ? content.slice() : content;
    return { value, pos, children, hasCall, unhashable: isParenthesis(closer) ? unhashable : { kind: 'list', pos } };
  }

  /** A call that returns an argument, as `array([1])` does, has that argument's children. */
  private called(call: Call, args?: Map<string, Positions>): Literal {
    const { settings } = this;
    const readLiteral = (text: string): unknown =>
      new LiteralParser(text, { ...settings, exact: false }, false).document();
    const value = this.checkFinite(call.finish({ exact: settings.exact, readLiteral }), call.pos);
    const same = args && [...args.values()].find((argument) => (argument as Literal).value === value);
    return { value, pos: call.pos, children: same?.children, hasCall: true };
  }

  /** Reads a string or a number. Returns undefined if there is none. */
  private scalar(code: number): unknown {
    const { cursor, settings } = this;
    if (code === Char.Minus || code === Char.Plus) return this.signed(code === Char.Minus ? -1 : 1);
    return readString(cursor, this.groups.length > 1) ?? readNumber(cursor, 1, settings);
  }

  /** Reads a constant, or the start of a call. Returns undefined where it has opened that. */
  private name(): Literal | undefined {
    const { cursor, calls } = this;
    const { pos } = cursor;
    const first = cursor.take(NAME);
    if (first === undefined) return this.notAName();
    if (NAMES.has(first)) return { value: NAMES.get(first), pos };
    const name = first + (cursor.take(ATTRIBUTES) ?? '');
    const isCall = this.peek() === Char.OpenParen;
    const callee = calleeFor(name, calls);
    if (callee && (isCall || callee.isConstant)) {
      const call = new Call(name, callee, cursor, pos);
      return isCall ? this.enter(Char.CloseParen, call) : this.called(call);
    }
    if (name === 'set' && isCall) {
      cursor.pos++;
      if (this.takeClosingParen()) return { value: new Set(), pos, unhashable: { kind: 'set', pos } };
    }
    return this.failName(name, pos, isCall);
  }

  private notAName(): Literal {
    const { cursor, groups } = this;
    const { pos } = cursor;
    const zone = this.calls && cursor.take(PYTZ_ZONE);
    if (zone) {
      const { content } = groups[groups.length - 1];
      return { value: pytzZone(zone, content instanceof Call && content.callee.lacksDate), pos, hasCall: true };
    }
    if (!cursor.text.startsWith('...', pos)) cursor.unexpected(EXPECTING_VALUE);
    const isInArray = groups.some(({ content }) => content instanceof Call && /\barray$/.test(content.name));
    return isInArray ? cursor.fail(SHORTENED_ARRAY, pos, PRINT_WHOLE) : cursor.fail(ELLIPSIS);
  }

  /** A sign takes a number, which may be in parentheses. */
  private signed(sign: 1 | -1): unknown {
    const { cursor } = this;
    let parens = 0;
    for (cursor.pos++; cursor.peek(parens > 0 || this.groups.length > 1) === Char.OpenParen; cursor.pos++) parens++;
    const value =
      readNumber(cursor, sign, this.settings) ?? cursor.unexpected(syntax('Expecting a number after the sign'));
    for (; parens > 0; parens--) if (!this.takeClosingParen()) cursor.unexpected(syntax("Expecting ')'"));
    return value;
  }

  private takeClosingParen(): boolean {
    const isThere = this.cursor.peek(true) === Char.CloseParen;
    if (isThere) this.cursor.pos++;
    return isThere;
  }
}
