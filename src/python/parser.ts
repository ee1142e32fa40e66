import { Char, isLineBreak } from '../core/chars.js';
import type { Path } from '../core/paths.js';
import { EXPECTING_COLON, EXPECTING_COMMA, EXPECTING_VALUE, EXTRA_DATA, tooDeep } from '../decode/faults.js';
import { Hint } from '../decode/hints.js';
import type { DecodeSettings } from '../decode/options.js';
import { DictBuilder, keyName, SetBuilder } from './collections.js';
import { COMPLEX_NUMBER, Cursor, syntax, unsupported } from './cursor.js';
import { readNumber } from './numbers.js';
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
}

/** A bracket that is open. The document itself is one too, since `1, 2` is a tuple. */
interface Group {
  readonly closer: number;
  readonly pos: number;
  readonly children: Map<string, Positions> | undefined;
  /** Undefined in braces until the first value shows whether they are a dict or a set. */
  content: unknown[] | DictBuilder | SetBuilder | undefined;
  /** How many elements or members are complete. */
  count: number;
  /** The key that waits for its value. */
  key: Literal | undefined;
  unhashable: Literal['unhashable'];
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
const COMPLEX_TAIL = /[+-]\s*[\d._]+(?:[eE][+-]?\d+)?[jJ]/y;

/** Arrays up to this length are copied when they end, to free the spare room that `push` left in them. */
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
    private readonly settings: DecodeSettings,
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
    const code = this.peek();
    const { pos } = cursor;
    const group = groups[groups.length - 1];
    if (code === group.closer && !group.key) return this.close();
    const closer = CLOSERS.get(code);
    if (closer === undefined) {
      const value = this.scalar(code);
      return { value, pos, unhashable: value instanceof Set ? { kind: 'set', pos } : undefined };
    }
    if (groups.length > this.settings.maxDepth) cursor.fail(tooDeep(this.settings.maxDepth));
    this.open(closer);
    cursor.pos++;
    return undefined;
  }

  private open(closer: number): void {
    this.groups.push({
      closer,
      pos: this.cursor.pos,
      children: this.keepsPositions ? new Map() : undefined,
      content: closer === Char.CloseBrace ? undefined : [],
      count: 0,
      key: undefined,
      unhashable: undefined,
    });
  }

  /** Adds a value to its group and reads what follows it. Returns the group if that ends it. */
  private add(literal: Literal): Literal | undefined {
    const group = this.groups[this.groups.length - 1];
    const code = this.peek();
    group.content ??= code === Char.Colon ? new DictBuilder(this.settings.exact) : new SetBuilder();
    const isKey = group.content instanceof DictBuilder && !group.key;
    if (code !== (isKey ? Char.Colon : Char.Comma) && (isKey || code !== group.closer)) this.failAfter(literal, isKey);
    if (code === group.closer && group.count === 0 && isParenthesis(code)) {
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
    } else {
      content?.push(literal.value);
      group.unhashable ??= literal.unhashable;
    }
    group.children?.set(key ? keyName(key.value) : `${group.count}`, literal);
    group.count++;
  }

  private hashable(literal: Literal, role: string): Literal {
    const { unhashable } = literal;
    return unhashable
      ? this.cursor.fail(syntax(`Cannot use a ${unhashable.kind} as ${role}`), unhashable.pos)
      : literal;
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
    const { closer, pos, children, unhashable, content = new DictBuilder(this.settings.exact) } = this.leave();
    if (!Array.isArray(content)) {
      return { value: content.finish(), pos, children, unhashable: { kind: content.kind, pos } };
    }
    const value = content.length <= LONGEST_TRIMMED ? content.slice() : content;
    return { value, pos, children, unhashable: isParenthesis(closer) ? unhashable : { kind: 'list', pos } };
  }

  private scalar(code: number): unknown {
    const { cursor, settings } = this;
    if (code === Char.Minus || code === Char.Plus) return this.signed(code === Char.Minus ? -1 : 1);
    const value = readString(cursor, this.groups.length > 1) ?? readNumber(cursor, 1, settings);
    if (value !== undefined) return value;

    const { pos } = cursor;
    if (cursor.text.startsWith('...', pos)) cursor.fail(unsupported('Ellipsis has no JavaScript value'));
    const name = cursor.take(NAME) ?? cursor.unexpected(EXPECTING_VALUE);
    if (NAMES.has(name)) return NAMES.get(name);
    if (name === 'set' && this.peek() === Char.OpenParen) {
      cursor.pos++;
      if (this.takeClosingParen()) return new Set();
    }
    return cursor.fail(syntax(`The name ${name} is not a literal`), pos);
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
