// jq's grammar, by recursive descent. From loosest to tightest: `|`, `,`, `as`, the binary operators, terms.
import type { Range } from '../errors.js';
import { negateNumber, parseNumber } from '../values/numbers.js';
import type { Operator } from '../values/operators.js';
import { describe } from '../values/to-json.js';
import { isNumeric, type Value } from '../values/value.js';
import { Lexer, type Token } from './lexer.js';
import { lookUp, type Scope, withBinding, withDefinition } from './scope.js';
import {
  type Assignment,
  type Binding,
  builtin,
  type Definition,
  IDENTITY,
  indexed,
  literal,
  markTailCalls,
  type Node,
  type Parameter,
  type Pattern,
  type Patterns,
  pipe,
} from './tree.js';

/** Each bracket, and each operator of a chain, is a level. The parser, the compiler and the result all recurse that deep. */
const MAX_NESTING = 500;

const LEVELS = ['//', '= |= += -= *= /= %= //=', 'or', 'and', '== != < <= > >=', '+ -', '* / %'];
const [ALTERNATIVE, ASSIGNMENT, COMPARISON] = [0, 1, 4];
const LEVEL_OF = new Map(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level])),
);
const levelOf = (token: Token): number => LEVEL_OF.get(token.text) ?? -1;

const KEYWORD = /^(as|def|if|then|elif|else|end|and|or|reduce|foreach|try|catch|label|break|import|include|module)$/;
const CONSTANTS: Record<string, Value> = { 'true/0': true, 'false/0': false, 'null/0': null };

function operation(operator: string, level: number, left: Node, right: Node): Node {
  if (level === ALTERNATIVE) return { type: 'alternative', left, right };
  if (level === ASSIGNMENT) return { type: 'assign', operator: operator as Assignment, left, right };
  if (operator === 'and' || operator === 'or') return { type: operator, left, right };
  return { type: 'binary', operator: operator as Operator, left, right };
}

class Parser extends Lexer {
  private scope: Scope | undefined;
  private nesting = 0;
  /** Every name that the program binds, for suggestions. */
  readonly names = new Set<string>();

  constructor(
    text: string,
    private readonly maxIntDigits: number,
  ) {
    super(text);
  }

  program(): Node {
    if (/^(import|include|module)$/.test(this.token.text)) {
      throw this.error(`Modules are not supported, so ${this.token.text} cannot be used`, this.token, 'unsupported');
    }
    const node = this.token.kind === 'end' ? IDENTITY : this.query();
    if (this.token.kind !== 'end') throw this.unexpected('end of file');
    return node;
  }

  private nest(): void {
    if (++this.nesting > MAX_NESTING) {
      throw this.error(`The program is nested deeper than ${MAX_NESTING} levels`, this.token, 'max-depth');
    }
  }

  private enter(scope: Scope): void {
    this.scope = scope;
    for (const name of scope.names) this.names.add(name);
  }

  /** `def`, `label` and `as` take all that follows as their body. */
  private query(): Node {
    const { scope, nesting } = this;
    const items: Node[] = [];
    this.nest();
    do {
      if (this.at('def')) {
        while (this.accept('def')) this.definition();
        items.push(this.query());
      } else if (this.accept('label')) {
        const name = this.variableName();
        this.expect('|');
        this.enter(withBinding(this.scope, { name }, `*${name}`));
        items.push({ type: 'label', body: this.query() });
      } else {
        const source = this.expression(0);
        items.push(this.accept('as') ? this.bind(source) : source);
      }
    } while (this.accept(','));
    const left: Node = items.length > 1 ? { type: 'comma', items } : items[0];
    const node = this.accept('|') ? pipe(left, this.query()) : left;
    this.scope = scope;
    this.nesting = nesting;
    return node;
  }

  private closedBy(closer: string): Node {
    const node = this.query();
    this.expect(closer);
    return node;
  }

  private bind(source: Node): Node {
    const patterns = this.patterns();
    this.expect('|');
    this.declare(patterns);
    return { type: 'bind', source, patterns, body: this.query() };
  }

  private functionName(): string {
    if (this.token.kind !== 'name' || KEYWORD.test(this.token.text)) throw this.unexpected('a name');
    return this.next().text;
  }

  private variableName(): string {
    if (this.token.kind !== 'variable' || this.at('$__loc__')) throw this.unexpected('a variable');
    return this.next().text.slice(1);
  }

  private definition(): void {
    const definition: Definition = { name: this.functionName(), parameters: [], body: IDENTITY };
    if (this.accept('(')) {
      do {
        const isValue = this.token.kind === 'variable';
        definition.parameters.push({
          name: isValue ? this.variableName() : this.functionName(),
          isValue,
          isCalled: false,
        });
      } while (this.accept(';'));
      this.expect(')');
    }
    this.expect(':');
    const scope = withDefinition(this.scope, definition);
    this.enter(scope);
    for (const parameter of definition.parameters) {
      const { name, isValue } = parameter;
      this.enter(withBinding(this.scope, parameter, `${name}/0`, ...(isValue ? [`$${name}`] : [])));
    }
    definition.body = this.closedBy(';');
    markTailCalls(definition.body);
    this.scope = scope;
  }

  private patterns(): Patterns {
    const variables = new Map<string, Binding>();
    const alternatives = [this.pattern(variables)];
    while (this.accept('?//')) alternatives.push(this.pattern(variables));
    return { alternatives, variables: [...variables.values()] };
  }

  private declare({ variables }: Patterns): void {
    for (const variable of variables) this.enter(withBinding(this.scope, variable, `$${variable.name}`));
  }

  private pattern(variables: Map<string, Binding>): Pattern {
    const members: Pattern['members'] = [];
    const closer = this.accept('[') ? ']' : this.accept('{') ? '}' : undefined;
    if (!closer) {
      if (this.token.kind !== 'variable') throw this.unexpected("a variable, '[' or '{'");
      const name = this.variableName();
      if (!variables.has(name)) variables.set(name, { name });
      return { variable: variables.get(name), members };
    }
    this.nest();
    do {
      if (closer === ']') {
        members.push({ key: literal(members.length), pattern: this.pattern(variables) });
      } else if (this.token.kind === 'variable') {
        const key = literal(this.token.text.slice(1));
        members.push({ key, pattern: this.pattern(variables) });
        if (this.accept(':')) members.push({ key, pattern: this.pattern(variables) });
      } else {
        const key = this.key();
        this.expect(':');
        members.push({ key, pattern: this.pattern(variables) });
      }
    } while (this.accept(','));
    this.expect(closer);
    this.nesting--;
    return { members: closer === ']' ? members.reverse() : members };
  }

  private expression(lowest: number): Node {
    const { nesting } = this;
    let left = this.term();
    for (let level = levelOf(this.token); level >= lowest; level = levelOf(this.token)) {
      this.nest();
      left = operation(this.next().text, level, left, this.expression(level === ALTERNATIVE ? level : level + 1));
      if ((level === ASSIGNMENT || level === COMPARISON) && levelOf(this.token) === level) throw this.unexpected();
    }
    this.nesting = nesting;
    return left;
  }

  private atString(): boolean {
    return this.at('"') || (this.token.kind === 'format' && this.peek().text === '"');
  }

  private term(): Node {
    const { nesting } = this;
    let node = this.at('.') || this.token.kind === 'field' ? IDENTITY : this.primary();
    if (this.at('.') && !/^["@]/.test(this.peek().text)) this.next();
    for (; ; this.nest()) {
      const step = this.step(node);
      if (step) {
        // Directly after a step, `?` covers that step alone.
        node = this.accept('?') ? ({ ...step, isOptional: true } as Node) : step;
      } else if (this.accept('?')) {
        node = { type: 'try', body: node };
      } else {
        this.nesting = nesting;
        return node;
      }
    }
  }

  private step(target: Node): Node | undefined {
    if (this.token.kind === 'field') return indexed(target, literal(this.next().text.slice(1)));
    if (this.accept('.')) {
      if (this.atString()) return indexed(target, this.string());
      if (!this.at('[')) throw this.unexpected("a name, a string or '['");
    }
    if (!this.accept('[')) return undefined;
    if (this.accept(']')) return { type: 'iterate', target, isOptional: false };
    const from = this.at(':') ? undefined : this.query();
    const isSlice = this.accept(':');
    const to = isSlice && !(from && this.at(']')) ? this.query() : literal(null);
    this.expect(']');
    return indexed(target, from && !isSlice ? from : { type: 'slice', from: from ?? literal(null), to });
  }

  private operand(): Node {
    this.nest();
    return this.term();
  }

  private primary(): Node {
    const { token } = this;
    if (this.atString()) return this.string();
    if (token.kind === 'format') return builtin('format', literal(this.next().text.slice(1)));
    if (token.kind === 'number') return this.number();
    if (token.kind === 'variable') return this.variable();
    if (token.kind === 'name' && !KEYWORD.test(token.text)) return this.call();
    if (this.accept('(')) return this.closedBy(')');
    if (this.accept('[')) return this.accept(']') ? literal([]) : { type: 'array', body: this.closedBy(']') };
    if (this.accept('{')) return this.object();
    if (this.accept('..')) return builtin('recurse');
    if (this.accept('if')) return this.conditional();
    if (this.accept('try'))
      return { type: 'try', body: this.operand(), handler: this.accept('catch') ? this.operand() : undefined };
    if (this.at('reduce') || this.at('foreach')) return this.loop();
    if (this.accept('break')) {
      const name = this.variableName();
      const found = lookUp(this.scope, `*${name}`);
      if (!found) throw this.error(`$*label-${name} is not defined`, this.rangeFrom(token), 'undefined');
      return { type: 'break', hops: found.hops };
    }
    if (!this.accept('-')) throw this.unexpected();
    const operand = this.operand();
    const isConstant = operand.type === 'literal' && isNumeric(operand.value);
    return isConstant ? literal(negateNumber(operand.value as number)) : pipe(operand, builtin('_negate'));
  }

  private number(): Node {
    const token = this.next();
    if (/^\d+$/.test(token.text) && token.length > this.maxIntDigits) {
      throw this.error(`An integer has more digits than maxIntDigits (${this.maxIntDigits})`, token, 'max-int-digits');
    }
    return literal(parseNumber(token.text, Infinity) as Value);
  }

  private variable(): Node {
    const token = this.next();
    if (token.text === '$__loc__') {
      const line = this.text.slice(0, token.pos).split('\n').length;
      return literal(new Map<string, Value>().set('file', '<top-level>').set('line', line));
    }
    const found = lookUp(this.scope, token.text);
    if (found) return { type: 'variable', binding: found.target, hops: found.hops };
    return { type: 'global', name: token.text.slice(1), range: token };
  }

  private call(): Node {
    const token = this.next();
    const args: Node[] = [];
    if (this.accept('(')) {
      do args.push(this.query());
      while (this.accept(';'));
      this.expect(')');
    }
    const name = `${token.text}/${args.length}`;
    if (name in CONSTANTS) return literal(CONSTANTS[name]);
    const found = lookUp(this.scope, name);
    if (!found) return { type: 'builtin', name, args, range: token };
    const { target, hops } = found;
    if ('body' in target) return { type: 'call', definition: target, args, hops, isTail: false };
    const parameter = target as Parameter;
    parameter.isCalled = true;
    return { type: 'parameter', parameter, hops };
  }

  private conditional(): Node {
    this.nest();
    const condition = this.closedBy('then');
    const consequent = this.query();
    if (this.accept('elif')) return { type: 'if', condition, consequent, alternate: this.conditional() };
    const alternate = this.accept('else') ? this.query() : IDENTITY;
    this.expect('end');
    return { type: 'if', condition, consequent, alternate };
  }

  private loop(): Node {
    const { scope } = this;
    const isReduce = this.next().text === 'reduce';
    this.nest();
    const source = this.expression(0);
    this.expect('as');
    const patterns = this.patterns();
    this.expect('(');
    const initial = this.closedBy(';');
    this.declare(patterns);
    const parts = { source, patterns, initial, update: this.query() };
    const extract = !isReduce && this.accept(';') ? this.query() : IDENTITY;
    this.expect(')');
    this.scope = scope;
    return isReduce ? { type: 'reduce', ...parts } : { type: 'foreach', ...parts, extract };
  }

  private string(): Node {
    const format =
      this.token.kind === 'format' ? builtin('format', literal(this.next().text.slice(1))) : builtin('tostring');
    const opening = this.token;
    const parts: Node[] = [];
    for (;;) {
      const { text, isLast } = this.stringPart(opening);
      if (isLast && parts.length === 0) return literal(text);
      if (text) parts.push(literal(text));
      if (isLast) return { type: 'string', parts };
      parts.push(pipe(this.query(), format));
      if (!this.at(')')) throw this.unexpected("')'");
    }
  }

  private key(): Node {
    if (this.token.kind === 'name') return literal(this.next().text);
    if (this.atString()) return this.string();
    if (!this.at('(')) {
      if (this.token.kind !== 'number' && this.token.kind !== 'field') throw this.unexpected('a key');
      throw this.error('May need parentheses around object key expression', this.token);
    }
    this.next();
    const first = this.token;
    const key = this.query();
    const range: Range = this.rangeFrom(first);
    this.expect(')');
    if (key.type !== 'literal' || typeof key.value === 'string') return key;
    throw this.error(`Cannot use ${describe(key.value)} as object key`, range);
  }

  private object(): Node {
    const entries: { key: Node; value: Node }[] = [];
    while (!this.accept('}')) {
      const { kind, text } = this.token;
      const key = kind === 'variable' ? this.variable() : this.key();
      if (text === '(' || this.at(':')) {
        this.expect(':');
        entries.push({ key, value: this.memberValue() });
      } else {
        entries.push(
          kind === 'variable' ? { key: literal(text.slice(1)), value: key } : { key, value: indexed(IDENTITY, key) },
        );
      }
      if (!this.accept(',') && !this.at('}')) throw this.unexpected("',' or '}'");
    }
    return { type: 'object', entries };
  }

  private memberValue(): Node {
    this.nest();
    const left = this.expression(0);
    const value = this.accept('|') ? pipe(left, this.memberValue()) : left;
    this.nesting--;
    return value;
  }
}

export function parse(text: string, maxIntDigits: number): { tree: Node; names: Set<string> } {
  const parser = new Parser(text, maxIntDigits);
  return { tree: parser.program(), names: parser.names };
}
