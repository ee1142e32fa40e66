import { Char } from '../core/chars.js';
import type { Path } from '../core/paths.js';
import { EXPECTING_COLON, EXPECTING_COMMA, EXPECTING_VALUE, EXTRA_DATA, tooDeep } from '../decode/faults.js';
import { HINTS } from '../decode/hints.js';
import type { DecodeSettings } from '../decode/options.js';
import { BadKey, buildDict, buildSet, type Literal } from './collections.js';
import { readNumber } from './numbers.js';
import { LITERAL_IS_JSON, Source, syntax, unsupported } from './source.js';
import { readString } from './strings.js';

/** A bracket that is open. The document itself is one too, since `1, 2` is a tuple. */
interface Group {
  readonly closer: number;
  readonly pos: number;
  readonly parts: Literal[];
  hasComma: boolean;
  isDict: boolean;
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
]);
const NAME = /[\p{L}_][\p{L}\p{N}_]{0,63}/uy;
const COMPLEX_TAIL = /[+-]\s*[\d._]+(?:[eE][+-]?\d+)?[jJ]/y;

/** Reads Python's literal syntax. It keeps its own stack, so no depth of nesting can overflow the call stack. */
export class LiteralParser {
  private readonly source: Source;
  private readonly settings: DecodeSettings;
  private readonly keepsParts: boolean;
  private readonly groups: Group[] = [];

  /** With `keepsParts`, the result tells where each value inside it starts. */
  constructor(text: string, settings: DecodeSettings, keepsParts = false) {
    this.source = new Source(text, () => this.path());
    this.settings = settings;
    this.keepsParts = keepsParts;
  }

  document(): Literal {
    const { source, groups } = this;
    const nul = source.text.indexOf('\0');
    if (nul >= 0) source.fail(syntax('Python source cannot contain a null character'), nul);
    source.take(/[ \t]*/y);
    source.skipBlankLines();
    if (source.pos === source.text.length) source.fail([EXPECTING_VALUE[0], 'truncated'], source.pos, HINTS.empty);

    groups.push({ closer: Char.End, pos: source.pos, parts: [], hasComma: false, isDict: false });
    for (;;) {
      let literal = this.startValue();
      while (literal) {
        if (groups.length === 0) return this.finish(literal);
        literal = this.add(literal);
      }
    }
  }

  private finish(literal: Literal): Literal {
    const { source } = this;
    source.skipBlankLines();
    return source.pos === source.text.length ? literal : source.fail(EXTRA_DATA);
  }

  private path(): Path {
    return this.groups.flatMap(({ closer, parts, hasComma, isDict }): Path => {
      if (isDict) return parts.length % 2 === 1 ? [String(parts[parts.length - 1].value)] : [];
      return closer === Char.CloseBracket || hasComma ? [parts.length] : [];
    });
  }

  /** At the top, a newline ends the literal as the end of the text does. */
  private peek(): number {
    const code = this.source.peek(this.groups.length > 1);
    return code === Char.Newline || code === Char.Return ? Char.End : code;
  }

  /** Reads a scalar, or the end of a group. Returns undefined where it has opened a group. */
  private startValue(): Literal | undefined {
    const { source, groups } = this;
    const code = this.peek();
    const { pos } = source;
    const group = groups[groups.length - 1];
    const awaitsValue = group.isDict && group.parts.length % 2 === 1;
    if (code === group.closer && !awaitsValue) return this.close();
    const closer = CLOSERS.get(code);
    if (closer === undefined) {
      const value = this.scalar(code);
      return { value, pos, kind: value instanceof Set ? 'set' : undefined };
    }
    if (groups.length > this.settings.maxDepth) source.fail(tooDeep(this.settings.maxDepth));
    groups.push({ closer, pos, parts: [], hasComma: false, isDict: false });
    source.pos++;
    return undefined;
  }

  /** Adds a value to its group and reads what follows it. Returns the group if that ends it. */
  private add(literal: Literal): Literal | undefined {
    const { source, groups } = this;
    const group = groups[groups.length - 1];
    const code = this.peek();
    if (group.closer === Char.CloseBrace && group.parts.length === 0) group.isDict = code === Char.Colon;
    const isKey = group.isDict && group.parts.length % 2 === 0;
    if (code !== (isKey ? Char.Colon : Char.Comma) && (isKey || code !== group.closer)) this.failAfter(literal, isKey);
    group.parts.push(literal);
    if (code === group.closer) return this.close();
    group.hasComma ||= !isKey;
    source.pos++;
    return undefined;
  }

  private failAfter({ pos }: Literal, isKey: boolean): never {
    const { source } = this;
    if (source.take(COMPLEX_TAIL)) source.fail(unsupported('A complex number has no JavaScript value'), pos);
    return source.unexpected(isKey ? EXPECTING_COLON : this.groups.length > 1 ? EXPECTING_COMMA : EXTRA_DATA);
  }

  private close(): Literal {
    const { closer, pos, parts, hasComma, isDict } = this.groups.pop() as Group;
    if (closer !== Char.End) this.source.pos++;
    const kept = this.keepsParts ? parts : undefined;
    if (closer === Char.CloseBrace) {
      const kind = isDict || parts.length === 0 ? 'dict' : 'set';
      const value = kind === 'dict' ? buildDict(parts, this.settings.exact) : buildSet(parts);
      return value instanceof BadKey ? this.failKey(value.literal, kind) : { value, pos, kind, parts: kept };
    }
    const isTuple = closer !== Char.CloseBracket;
    if (isTuple && parts.length === 1 && !hasComma) return parts[0];
    const value = parts.map((part) => part.value);
    return isTuple ? { value, pos, kind: 'tuple', parts } : { value, pos, kind: 'list', parts: kept };
  }

  private failKey({ kind, pos }: Literal, owner: string): never {
    const role = owner === 'dict' ? 'a dict key' : 'a set element';
    const isRepeatedNaN = kind === undefined || kind === 'tuple';
    const fault = isRepeatedNaN
      ? unsupported(`JavaScript cannot have nan twice as ${role}`)
      : syntax(`Cannot use a ${kind} as ${role}`);
    return this.source.fail(fault, pos);
  }

  private scalar(code: number): unknown {
    const { source, settings } = this;
    if (code === Char.Minus || code === Char.Plus) return this.signed(code === Char.Minus ? -1 : 1);
    const value = readString(source, this.groups.length > 1) ?? readNumber(source, 1, settings);
    if (value !== undefined) return value;

    const { pos } = source;
    if (source.text.startsWith('...', pos)) source.fail(unsupported('Ellipsis has no JavaScript value'));
    const name = source.take(NAME) ?? source.unexpected(EXPECTING_VALUE);
    if (NAMES.has(name)) return NAMES.get(name);
    if (name === 'set' && this.peek() === Char.OpenParen) {
      source.pos++;
      if (this.takeClosingParen()) return new Set();
    }
    const hint = /^(true|false|null)$/.test(name) ? LITERAL_IS_JSON : undefined;
    return source.fail(syntax(`The name ${name} is not a literal`), pos, hint);
  }

  /** A sign takes a number, which may be in parentheses. */
  private signed(sign: 1 | -1): unknown {
    const { source } = this;
    let parens = 0;
    for (source.pos++; source.peek(parens > 0 || this.groups.length > 1) === Char.OpenParen; source.pos++) parens++;
    const value =
      readNumber(source, sign, this.settings) ?? source.unexpected(syntax('Expecting a number after the sign'));
    for (; parens > 0; parens--) if (!this.takeClosingParen()) source.unexpected(syntax("Expecting ')'"));
    return value;
  }

  private takeClosingParen(): boolean {
    const isThere = this.source.peek(true) === Char.CloseParen;
    if (isThere) this.source.pos++;
    return isThere;
  }
}
