// Parses a JSONPath (RFC 9535), and refuses what cannot be evaluated in one pass. A filter is compiled to a function.
import { narrowInteger } from '../core/numbers.js';
import { typeName } from '../core/values.js';
import { COMPARISONS, type Getter, lengthFunction, regexpTest, runQuery, singularQuery, type Test } from './filters.js';
import { explainInvalid, IRegexp } from './i-regexp.js';
import { PathLexer } from './lexer.js';
import { type Filter, isKey, isSimplePath, type Query, type Segment, type Selector, WILDCARD } from './query.js';

/** The limit on nested filters, parentheses and calls. */
const MAX_NESTED = 32;
/** The limit on nested queries with `..`. Each multiplies the time by the depth of the document. */
const MAX_DESCENTS = 2;

const OPENER = /\.\.\[?|[.[]/y;

const TOO_SLOW = `more than ${MAX_DESCENTS} queries with .. within one another would take too long`;
const EXPECTED_SEGMENT = "expected .name, ['name'], [0] or [*]";
const NO_ROOT = '$ in a filter would need the whole document in memory. Use @, or read that value first';
const NO_REVERSAL = 'a negative step would need the whole array in memory: values come in the order of the document';

/** A part of a filter, in each of the types that it can have (section 2.4.1). */
export interface Operand {
  readonly at: number;
  readonly value?: Getter;
  readonly test?: Test;
  readonly query?: Query;
  readonly literal?: unknown;
  /** What it is made of: the operands of `operator`, or the arguments of a function. */
  readonly operator?: string;
  readonly parts?: readonly Operand[];
}

class PathParser {
  private readonly lexer: PathLexer;
  private depth = 0;
  private descents = 0;
  /** Whether each query in the current filter starts with a name. */
  private asksOnlyNames = true;

  constructor(text: string) {
    this.lexer = new PathLexer(text);
  }

  path(): Query {
    const { lexer } = this;
    if (!lexer.take(/\$/y)) lexer.fail('it must start with $, as in $.rows[*]');
    const query = this.segments();
    if (lexer.take(/$/y) === undefined) lexer.fail(EXPECTED_SEGMENT);
    if (lexer.violation && !isSimplePath(query)) lexer.fail(...lexer.violation);
    return query;
  }

  wholeFilter(): Operand {
    const { lexer } = this;
    const filter = this.group(0);
    lexer.expect(/$/y, 'an operator such as == or &&');
    return lexer.violation ? lexer.fail(...lexer.violation) : filter;
  }

  private segments(): Segment[] {
    const { lexer } = this;
    const segments: Segment[] = [];
    const outer = this.descents;
    for (let opener = lexer.takeSpaced(OPENER); opener; opener = lexer.takeSpaced(OPENER)) {
      const isDescendant = opener.startsWith('..');
      if (isDescendant) this.descents = outer + 1;
      if (this.descents > MAX_DESCENTS) lexer.fail(TOO_SLOW, lexer.at - opener.length);
      segments.push({ selectors: opener.endsWith('[') ? this.selectors() : [this.shorthand()], isDescendant });
    }
    this.descents = outer;
    return segments;
  }

  private shorthand(): Selector {
    const { lexer } = this;
    return lexer.take(/\*/y) ? WILDCARD : (lexer.name() ?? lexer.fail(EXPECTED_SEGMENT, lexer.at - 1));
  }

  private selectors(): Selector[] {
    const selectors: Selector[] = [this.selector()];
    while (this.lexer.expect(/[,\]]/y, '] or a comma') === ',') selectors.push(this.selector());
    return selectors;
  }

  private selector(): Selector {
    const { lexer } = this;
    lexer.skipSpace();
    const { at } = lexer;
    if (lexer.take(/\*/y)) return WILDCARD;
    if (lexer.take(/\?/y)) return this.filter();
    const name = lexer.string();
    if (name !== undefined) return name;
    const start = lexer.integer();
    if (!lexer.takeSpaced(/:/y)) return start ?? lexer.fail('expected a quoted name, an index, a slice, * or a filter');
    const end = lexer.integer();
    const step = (lexer.takeSpaced(/:/y) ? lexer.integer() : undefined) ?? 1;
    return step < 0 && this.depth === 0 ? lexer.fail(NO_REVERSAL, at) : { start, end, step };
  }

  private filter(): Filter {
    const outer = this.asksOnlyNames;
    this.asksOnlyNames = true;
    const test = this.asTest(this.expression());
    const onArrays = this.asksOnlyNames ? test([]) : undefined;
    this.asksOnlyNames = outer;
    return { test, onArrays };
  }

  private asTest({ test, at }: Operand): Test {
    return test ?? this.lexer.fail('this is a value, so it must be compared with something', at);
  }

  private asValue({ value, query, at }: Operand): Getter {
    const reason = query ? 'this query can select several values, so it is not a value' : 'a test is not a value';
    return value ?? this.lexer.fail(reason, at);
  }

  private expression(): Operand {
    if (++this.depth > MAX_NESTED) this.lexer.fail(`it is nested more than ${MAX_NESTED} levels deep`);
    const operand = this.chain(/\|\|/y, true, () => this.chain(/&&/y, false, () => this.comparison()));
    this.depth--;
    return operand;
  }

  /** Operands joined by an operator, whose result is `decisive` as soon as one of them is. */
  private chain(operator: RegExp, decisive: boolean, read: () => Operand): Operand {
    const operands = [read()];
    while (this.lexer.takeSpaced(operator)) operands.push(read());
    if (operands.length === 1) return operands[0];
    const tests = operands.map((operand) => this.asTest(operand));
    function test(current: unknown): boolean {
      for (const part of tests) if (part(current) === decisive) return decisive;
      return !decisive;
    }
    return { at: operands[0].at, test, operator: decisive ? '||' : '&&', parts: operands };
  }

  private comparison(): Operand {
    const { lexer } = this;
    if (lexer.takeSpaced(/!/y)) {
      const at = lexer.at - 1;
      const operand = this.operand();
      const test = this.asTest(operand);
      return { at, test: (current) => !test(current), operator: '!', parts: [operand] };
    }
    const left = this.operand();
    const operator = lexer.takeSpaced(/[=!<>]=|[<>]/y);
    if (!operator) return left;
    const first = this.asValue(left);
    const right = this.operand();
    const [second, compare] = [this.asValue(right), COMPARISONS[operator]];
    return { at: left.at, test: (current) => compare(first(current), second(current)), operator, parts: [left, right] };
  }

  private operand(): Operand {
    const { lexer } = this;
    lexer.skipSpace();
    const { at } = lexer;
    if (lexer.take(/\$/y)) lexer.fail(NO_ROOT, at);
    if (lexer.take(/@/y)) return this.query(at);
    const name = lexer.take(/[a-z][a-z_\d]*\(/y);
    if (name || lexer.take(/\(/y)) {
      const operand = name ? this.call(name.slice(0, -1), at) : this.group(at);
      lexer.expect(/\)/y, ')');
      return operand;
    }
    const literal = lexer.string() ?? this.scalar();
    return { at, literal, value: () => literal };
  }

  /** In parentheses, whatever it is becomes a test. */
  private group(at: number): Operand {
    const inner = this.expression();
    return { at, test: this.asTest(inner), operator: '&&', parts: [inner] };
  }

  private scalar(): unknown {
    const { lexer } = this;
    const text = lexer.take(/true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y);
    if (!text) return lexer.fail('expected @, a quoted string, a number, true, false, null or a function');
    return /^-?\d+$/.test(text) ? narrowInteger(BigInt(text)) : JSON.parse(text);
  }

  private query(at: number): Operand {
    const query = this.segments();
    const startsWithName = query.length > 0 && query[0].selectors.every((selector) => typeof selector === 'string');
    this.asksOnlyNames &&= startsWithName && !query[0].isDescendant;
    const keys = query.flatMap(({ selectors, isDescendant }) => (isDescendant ? WILDCARD : selectors));
    if (keys.length > query.length || !keys.every(isKey)) {
      return { at, query, test: (current) => runQuery(query, current, 1)[0] > 0 };
    }
    const value = singularQuery(keys);
    return { at, query, value, test: (current) => value(current) !== undefined };
  }

  /** Reads up to the closing parenthesis. */
  private call(name: string, at: number): Operand {
    const { lexer } = this;
    if (name === 'match' || name === 'search') return this.regexpCall(name === 'match', at);
    if (name !== 'length' && name !== 'count' && name !== 'value') {
      lexer.fail('the functions are length, count, match, search and value', at);
    }
    const argument = this.expression();
    const parts = [argument];
    if (name === 'length') {
      const value = this.asValue(argument);
      return { at, parts, value: (current) => lengthFunction(value(current)) };
    }
    const query = argument.query ?? lexer.fail(`${name} takes a query, such as @.*`, argument.at);
    if (name === 'count') return { at, parts, value: (current) => runQuery(query, current, Infinity)[0] };
    function onlyValue(current: unknown): unknown {
      const [count, value] = runQuery(query, current, 2);
      return count === 1 ? value : undefined;
    }
    return { at, parts, value: onlyValue };
  }

  private regexpCall(isWhole: boolean, at: number): Operand {
    const subject = this.expression();
    const text = this.asValue(subject);
    this.lexer.expect(/,/y, 'a comma and a pattern');
    const pattern = this.expression();
    if (typeof pattern.literal === 'string') this.checkRegexp(pattern.literal, pattern.at);
    return { at, test: regexpTest(text, this.asValue(pattern), isWhole), parts: [subject, pattern] };
  }

  /** The RFC lets an invalid pattern match nothing, which would hide the mistake. */
  private checkRegexp(source: string, at: number): void {
    let reason: string;
    try {
      if (IRegexp.compile(source, true)) return;
      reason = explainInvalid(source);
    } catch (error) {
      reason = (error as RangeError).message;
    }
    this.lexer.fail(reason, at);
  }
}

/** @throws TypeError, naming the place, for a path that is invalid or cannot be evaluated in one pass. */
export function parsePath(path: string): Query {
  if (typeof path !== 'string') throw new TypeError(`A JSONPath must be a string, not ${typeName(path)}`);
  return new PathParser(path).path();
}

/** Parses what follows the `?` of a filter selector. @throws TypeError */
export function parseFilter(expression: string): Operand {
  return new PathParser(expression).wholeFilter();
}
