// jq's other ways to read: lines of text, the events of `tostream`, and the records of RFC 7464.
import { Char } from '../../core/chars.js';
import { JSONDecodeError } from '../../core/errors.js';
import { type Place, START } from '../../core/place.js';
import { type Fault, tooManyBytes } from '../../decode/faults.js';
import { framingOf, type InputRules, type InvalidLines, type MatchReader } from '../../query/input/rules.js';
import { type Matches, matchWithoutCaptures, oneMatch } from '../../query/match.js';
import { Chunk } from '../../stream/chunk.js';
import { errorAt } from '../../stream/diagnostics.js';
import { IGNORE } from '../../stream/scan/listener.js';
import { Scanner } from '../../stream/scan/scanner.js';
import { Span } from '../../stream/span.js';
import { SequenceSplitter } from '../../stream/split/sequence-splitter.js';
import { split, tryPush } from '../../stream/split/splitter.js';
import { isFault, NO_BYTES, type Piece, slices, textOf } from '../../stream/utf8.js';
import type { Value } from '../values/value.js';
import { BuiltMatch, valueOfText } from './builder.js';

/** Each event has a copy of its path, so few are made at a time. */
const EVENT_BYTES = 1 << 12;

function matchesOf(values: readonly Value[], placeOf: (index: number) => Place): Matches {
  const match = new BuiltMatch();
  let index = -1;
  match.place = () => placeOf(index);
  return {
    next() {
      if (index + 1 === values.length) return undefined;
      match.built = values[++index];
      return match;
    },
  };
}

/** Gives each line as a string, without its newline. With `keepsNewlines` the strings add up to the whole text. */
export class LineReader implements MatchReader {
  place = START;
  /** The start of a line that a piece has cut. It is undefined while the rest of a skipped line goes by. */
  private line: string | undefined = '';

  constructor(
    private readonly rules: InputRules,
    private readonly invalid: InvalidLines,
    private readonly keepsNewlines: boolean,
  ) {}

  *read(piece: Piece | undefined): Generator<Matches> {
    if (piece && isFault(piece)) return this.reject(piece);
    const bytes = piece ?? NO_BYTES;
    const lines = textOf(bytes).split('\n');
    const { line } = this;
    const lineno = this.place.lineno + (line === undefined ? 1 : 0);
    this.place = new Chunk(bytes, this.place).placeAt(bytes.length);
    if (line === undefined) lines.shift();
    else lines[0] = line + lines[0];
    this.line = lines.pop();
    const whole = this.keepsNewlines ? lines.map((text) => `${text}\n`) : lines;
    if (!piece && this.line) whole.push(this.line);
    yield matchesOf(whole, (index) => ({ ...START, lineno: lineno + index }));
    const { maxBytes } = this.rules.settings;
    if (this.line && this.line.length > maxBytes) this.reject(tooManyBytes(maxBytes));
  }

  private reject(fault: Fault): void {
    const { line, place } = this;
    if (line === undefined) return;
    if (this.rules.invalidLines === 'fail') throw errorAt(fault, { place, text: line, index: line.length }, []);
    this.invalid.add(() => place);
    this.line = undefined;
  }

  close(): void {}
}

/** Gives `[path, leaf]` for each scalar and empty container, and `[path]` after the last member of any other. */
export function eventReader(rules: InputRules): MatchReader {
  const scanner = new Scanner(rules.settings, framingOf(rules));
  /** The key of the present member of each open container, which is null before its first, and its first byte. */
  const path: Value[] = [];
  const openers: number[] = [];
  const events: Value[] = [];
  const offsets: number[] = [];
  let scalar: Span | undefined;
  scanner.listener = {
    ...IGNORE,
    begin(at, byte) {
      if (path.length > 0) path[path.length - 1] = scanner.nesting.keyAt(path.length - 1, scanner.chunk.bytes);
      scalar = byte === Char.OpenBrace || byte === Char.OpenBracket ? undefined : new Span(scanner.chunk, at);
      if (scalar) return false;
      openers.push(byte);
      return path.push(null) > 0;
    },
    end(at) {
      offsets.push(at);
      scalar?.extend(scanner.chunk, at);
      const text = scalar?.bytes();
      scalar = undefined;
      if (text) return void events.push([path.slice(), valueOfText(text, 0, text.length)]);
      const [last, opener] = [path.pop() as Value, openers.pop()];
      events.push(last === null ? [path.slice(), opener === Char.OpenBrace ? new Map() : []] : [[...path, last]]);
    },
    endChunk(at) {
      scalar?.extend(scanner.chunk, at);
      scalar?.keep();
      if (scalar && scalar.size > rules.settings.maxBytes) throw scalar.error(tooManyBytes(rules.settings.maxBytes));
    },
  };
  return {
    get place() {
      return scanner.origin;
    },
    *read(piece) {
      if (piece && isFault(piece)) throw scanner.errorAtEnd(piece);
      for (const slice of piece ? slices(piece, EVENT_BYTES) : [NO_BYTES]) {
        const failure = tryPush(scanner, slice, !piece);
        const ends = offsets.splice(0);
        yield matchesOf(events.splice(0), (index) => scanner.chunk.placeAt(ends[index]));
        if (failure) throw failure.error;
      }
    },
    close() {},
  };
}

/** Reads documents, and skips an invalid one up to the next record separator. */
export function recordReader({ settings }: InputRules, invalid: InvalidLines): MatchReader {
  const splitter = new SequenceSplitter({ settings });
  const match = matchWithoutCaptures();
  let last: Span | undefined;
  match.place = () => last?.origin ?? START;
  return {
    get place() {
      return match.place();
    },
    *read(piece) {
      for (const batch of split(splitter, piece)) {
        for (let i = 0; i < batch.length; i++) {
          last = batch.spanAt(i);
          try {
            batch.valueAt(i);
          } catch (error) {
            if (!(error instanceof JSONDecodeError)) throw error;
            invalid.add(match.place, error);
            continue;
          }
          yield oneMatch(match.setText(last.bytes()));
        }
      }
    },
    close() {},
  };
}
