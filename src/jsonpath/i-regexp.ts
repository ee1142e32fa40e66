// I-Regexp (RFC 9485), the patterns of a filter's `match` and `search`. A RegExp can take exponential time, and a
// pattern can come from the input, so this compiles it to an NFA, and builds the DFA of that lazily.

const SINGLE_ESCAPE = '\\\\[()*+\\-.?[\\\\\\]^nrt{|}]';
const CATEGORY = '\\\\[pP]\\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\\}';

/** The patterns that match one character. */
function atomSyntax(): RegExp {
  const inClass = `(?:[^\\-[\\\\\\]]|${SINGLE_ESCAPE})`;
  const part = `(?:${inClass}(?:-${inClass})?|${CATEGORY})`;
  const charClass = `\\[(?:\\^|(?!\\^))(?:-|${part})${part}*-?\\]`;
  return new RegExp(`[^()*+?[\\\\\\]{|}]|${SINGLE_ESCAPE}|${CATEGORY}|${charClass}`, 'uy');
}

const ATOM = /* @__PURE__ */ atomSyntax();
const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;

const MAX_STATES = 5000;
const MAX_GROUPS = 100;
/** The cache of DFA states is emptied at about this size, in states and steps. */
const MAX_CACHE_SIZE = 1 << 18;

interface State {
  readonly id: number;
  /** The condition for leaving this state: the next character matches, or this is the start or the end. */
  readonly guard: RegExp | '^' | '$' | undefined;
  readonly next: State[];
}

/** Makes the states of a part of the pattern, which lead to `next`, and returns the first. */
type Part = (next: State) => State;

function tooLarge(): never {
  throw new RangeError('the pattern of match or search is too large');
}

class Compiler {
  private at = 0;
  private stateCount = 0;

  constructor(private readonly source: string) {}

  /** The first state. The last has the id 0. @throws SyntaxError */
  compile(): State {
    if (this.source.length > MAX_STATES) tooLarge();
    const whole = this.alternatives(0);
    if (this.at < this.source.length) throw new SyntaxError();
    return whole(this.state([]));
  }

  private state(next: State[], guard?: State['guard']): State {
    return this.stateCount < MAX_STATES ? { id: this.stateCount++, guard, next } : tooLarge();
  }

  private take(syntax: RegExp): RegExpExecArray | null {
    syntax.lastIndex = this.at;
    const match = syntax.exec(this.source);
    if (match) this.at = syntax.lastIndex;
    return match;
  }

  private alternatives(depth: number): Part {
    if (depth > MAX_GROUPS) tooLarge();
    const branches: Part[][] = [];
    do {
      const pieces: Part[] = [];
      for (let atom = this.atom(depth); atom; atom = this.atom(depth)) pieces.push(this.repeated(atom));
      branches.push(pieces);
    } while (this.take(/\|/y));
    return (next) => this.state(branches.map((pieces) => pieces.reduceRight((after, piece) => piece(after), next)));
  }

  private atom(depth: number): Part | undefined {
    if (this.take(/\(/y)) {
      const group = this.alternatives(depth + 1);
      if (!this.take(/\)/y)) throw new SyntaxError();
      return group;
    }
    const text = this.take(ATOM)?.[0];
    if (text === undefined) return undefined;
    // The RFC's mapping to ECMAScript (section 5.3) changes the dot, and leaves ^ and $ to act as anchors.
    const spelling = text === '.' ? '[^\\n\\r]' : text === '\\-' ? '-' : text;
    const guard = text === '^' || text === '$' ? text : new RegExp(spelling, 'u');
    return (next) => this.state([next], guard);
  }

  private repeated(atom: Part): Part {
    const [sign, from, comma, to] = this.take(QUANTIFIER) ?? [];
    if (!sign) return atom;
    const least = from ? Number(from) : Number(sign === '+');
    const most = sign === '?' ? 1 : from && !comma ? least : Number(to || Infinity);
    if (most < least) throw new SyntaxError();
    return (next) => {
      let first = this.state([next]);
      if (most === Infinity) first.next.push(atom(first));
      else for (let i = least; i < most; i++) first = this.state([atom(first), next]);
      for (let i = 0; i < least; i++) first = atom(first);
      return first;
    };
  }
}

/** The states that can be reached without consuming a character. */
function closure(from: Iterable<State>, isStart: boolean, isEnd: boolean): State[] {
  const states = new Set(from);
  for (const { guard, next } of states) {
    if (!guard || (guard === '^' && isStart) || (guard === '$' && isEnd)) for (const state of next) states.add(state);
  }
  return [...states];
}

const hasLast = (states: State[]): boolean => states.some(({ id }) => id === 0);

/** All the states of the NFA that some text leads to. */
interface DfaState {
  readonly states: State[];
  /** Whether the text matches if it ends here, and whether it does whatever follows. */
  readonly matches: boolean;
  readonly isSettled: boolean;
  readonly steps: Map<number, DfaState>;
}

/** Why a pattern is not an I-Regexp, and what to write instead. */
export function explainInvalid(source: string): string {
  const problem = 'this is no I-Regexp (RFC 9485)';
  const escapes = source.match(new RegExp(`${CATEGORY}|\\\\.`, 'gsu')) ?? [];
  const valid = new RegExp(`${SINGLE_ESCAPE}|${CATEGORY}`, 'u');
  const char = escapes.find((spelling) => !valid.test(spelling))?.slice(1);
  if (char === '$') return `${problem}, which has no \\$: write [$], or just $ inside brackets`;
  if (char && /\W/.test(char)) return `${problem}, which has no \\${char}: write ${char} without the backslash`;
  if (char || source.includes('(?'))
    return `${problem}, which has no \\d, \\w, \\s or (?: use [0-9], \\p{L} and the like`;
  return `${problem}: check that its brackets are balanced, and that each quantifier follows a character or a group`;
}

export class IRegexp {
  private readonly start: DfaState;
  private readonly cache = new Map<string, DfaState>();
  private cacheSize = 0;

  /** Undefined if `source` is not an I-Regexp. @throws RangeError if it is too large. */
  static compile(source: string, isWhole: boolean): IRegexp | undefined {
    try {
      return new IRegexp(new Compiler(source).compile(), isWhole);
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly first: State,
    private readonly isWhole: boolean,
  ) {
    this.start = this.dfaStateOf([first], true);
  }

  test(text: string): boolean {
    let current = this.start;
    for (let i = 0; i < text.length && !current.isSettled; i++) {
      const code = text.codePointAt(i) as number;
      if (code > 0xffff) i++;
      current = current.steps.get(code) ?? this.step(current, code);
    }
    return current.matches;
  }

  private dfaStateOf(entered: State[], isStart: boolean): DfaState {
    const states = closure(entered, isStart, false);
    const isSettled = this.isWhole ? states.length === 0 : hasLast(states);
    return { states, matches: hasLast(closure(states, isStart, true)), isSettled, steps: new Map() };
  }

  private step(from: DfaState, code: number): DfaState {
    if (this.cacheSize > MAX_CACHE_SIZE) {
      this.cache.clear();
      this.start.steps.clear();
      this.cacheSize = 0;
    }
    const char = String.fromCodePoint(code);
    const entered = from.states.flatMap(({ guard, next }) =>
      typeof guard === 'object' && guard.test(char) ? next : [],
    );
    if (!this.isWhole) entered.push(this.first);
    const name = [...new Set(entered.map(({ id }) => id))].sort((a, b) => a - b).join();
    let current = this.cache.get(name);
    if (!current) {
      current = this.dfaStateOf(entered, false);
      this.cache.set(name, current);
      this.cacheSize += current.states.length;
    }
    from.steps.set(code, current);
    this.cacheSize += 4;
    return current;
  }
}
