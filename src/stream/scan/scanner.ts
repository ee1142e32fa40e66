// The streaming scanner's states. Each is named for what may come next; white space changes none but ends a number.
//
//   Value, FirstElement, NextElement ─┬─ { ──▶ FirstKey ── " ──▶ InKey ── " ──▶ Colon ── : ──▶ Value
//                                     ├─ [ ──▶ FirstElement
//                                     ├─ " ──▶ InString ── " ──▶ AfterValue
//                                     ├─ 0 ──▶ AfterZero ──┬─ .d ──▶ InFraction ── ed ──▶ InExponent
//                                     ├─ d ──▶ InInteger ──┴─ ed ──▶ InExponent      (d is a digit)
//                                     └─ true, false, null, NaN, Infinity ──▶ AfterValue
//   the four states of a number ── a delimiter ──▶ AfterValue
//   FirstKey, FirstElement, AfterValue ── } or ] ──▶ AfterValue
//   AfterValue ─┬─ , in an object ──▶ NextKey ── " ──▶ InKey
//               ├─ , in an array ──▶ NextElement
//               └─ the next line or document ──▶ Value
import { Char, isDigit, isExponent, isSpace } from '../../core/chars.js';
import type { JSONDecodeError } from '../../core/errors.js';
import { START } from '../../core/place.js';
import * as faults from '../../decode/faults.js';
import { hintFor } from '../../decode/hints.js';
import { MAX_STRING_LENGTH } from '../../decode/input.js';
import type { DecodeSettings } from '../../decode/options.js';
import { Chunk } from '../chunk.js';
import { errorAt, hintForLine, Lookbehind, type Mark } from '../diagnostics.js';
import { concat, NO_BYTES } from '../utf8.js';
import { KernelReader } from './kernel-reader.js';
import { IGNORE, type Listener } from './listener.js';
import { type Level, Nesting } from './nesting.js';
import { Escape, escapeLength, skipDigits, skipUnescaped, startsOtherValue, startsWith, Token } from './tokens.js';

/** How an input holds its documents: just one, one on each line that is not blank, or any number one after another. */
export type Framing = 'document' | 'lines' | 'sequence';

/** What comes next. The order matters: see `isInToken` and `pathLength`. */
const enum State {
  AfterValue,
  FirstKey,
  NextKey,
  InKey,
  Colon,
  Value,
  FirstElement,
  NextElement,
  InString,
  AfterZero,
  InInteger,
  InFraction,
  InExponent,
}

const startsMember = (state: State): boolean =>
  state === State.FirstKey || state === State.NextKey || state === State.FirstElement || state === State.NextElement;

const isInToken = (state: State): boolean => state === State.InKey || state >= State.InString;

/**
 * Validates UTF-8 JSON that arrives in chunks, and tells a listener where its values are. It builds nothing, and
 * buffers only the few bytes of an incomplete escape or keyword, so memory does not depend on a token's size.
 */
export class Scanner {
  chunk = new Chunk(NO_BYTES, START);
  /** The offset in the chunk up to which the input is known to be valid. */
  stop = 0;
  listener: Listener = IGNORE;
  readonly nesting = new Nesting();
  /** The place of the first byte that is not scanned yet. */
  origin = START;
  /** Whether a sequence has had a record separator, and an offset in the chunk after which it has had none. */
  hasRecords = false;
  recordStart = 0;
  private readonly isLines: boolean;
  private readonly isSequence: boolean;
  private readonly lookbehind = new Lookbehind();
  private heldBack: Uint8Array = NO_BYTES;
  private state = State.Value;
  private level: Level | undefined = undefined;
  /** The depth of the value that the listener skips, or -1. */
  private skipping = -1;
  /** The end of the bytes being scanned, and whether the document must end there. */
  private to = 0;
  private isLast = false;
  /** The latest comma or token, which an error may point back to: an offset, or -1 and a mark. */
  private anchor = -1;
  private anchorMark: Mark | undefined = undefined;
  private integerDigits = 0;
  private cutNumberAt = -1;
  private reader: KernelReader | undefined = undefined;

  constructor(
    private readonly settings: DecodeSettings,
    framing: Framing = 'document',
  ) {
    this.isLines = framing === 'lines';
    this.isSequence = framing === 'sequence';
  }

  /** Scans the next bytes, which end with a whole character. @throws JSONDecodeError */
  push(next: Uint8Array, isLast: boolean): void {
    const bytes = this.heldBack.length > 0 ? concat(this.heldBack, next) : next;
    this.chunk = new Chunk(bytes, this.origin);
    this.stop = 0;
    this.recordStart = 0;
    this.reader = KernelReader.open(bytes, this.settings, this.nesting);
    try {
      this.stop = this.isLines ? this.scanLines(isLast) : this.scan(0, bytes.length, isLast);
    } finally {
      this.reader?.close();
    }
    this.listener.endChunk(this.stop);
    if (this.anchor >= 0) this.anchorMark = this.mark(this.anchor);
    this.anchor = -1;
    this.nesting.keepKeys(this.pathLength(), bytes);
    this.lookbehind.advance(this.chunk, this.stop);
    this.origin = this.chunk.placeAt(this.stop);
    this.heldBack = bytes.slice(this.stop);
  }

  /** The bytes that have been pushed and are not scanned yet. */
  unread(): Chunk {
    return new Chunk(this.heldBack, this.origin);
  }

  /** An error for a fault that lies just after the bytes pushed so far. */
  errorAtEnd(fault: faults.Fault): JSONDecodeError {
    const rest = this.unread();
    const mark = this.lookbehind.mark(rest, rest.bytes.length, rest.bytes.length);
    return errorAt(fault, mark, this.nesting.path(this.pathLength(), this.chunk.bytes));
  }

  /** An error at an offset of the chunk or, by default, at the latest comma or token. */
  error(fault: faults.Fault, offset = this.anchor, pathLength = this.pathLength()): JSONDecodeError {
    const mark = offset >= 0 ? this.mark(offset) : (this.anchorMark as Mark);
    const hint = hintFor(fault, mark.text, mark.index, this.nesting.depth === 0);
    const path = this.nesting.path(pathLength, this.chunk.bytes);
    return errorAt(fault, mark, path, this.isLines ? hintForLine(hint, mark.text.slice(0, mark.index)) : hint);
  }

  private mark(offset: number): Mark {
    return this.lookbehind.mark(this.chunk, offset, this.to);
  }

  /** Between members, the innermost container has no key. */
  private pathLength(): number {
    return Math.max(0, this.nesting.depth - (this.state <= State.InKey ? 1 : 0));
  }

  private fail(fault: faults.Fault, reached: number, offset = reached): never {
    this.stop = reached;
    throw this.error(fault, offset);
  }

  /** Fails because the byte at `at`, or the end, is not what the state expects. */
  private unexpected(at: number): never {
    const { state } = this;
    let fault = state === State.Colon ? faults.EXPECTING_COLON : faults.EXPECTING_VALUE;
    if (state === State.AfterValue) fault = this.level ? faults.EXPECTING_COMMA : faults.EXTRA_DATA;
    if (state === State.FirstKey || state === State.NextKey) fault = faults.EXPECTING_KEY;
    return this.fail(at === this.to || at === this.cutNumberAt ? faults.cutOff(fault) : fault, at);
  }

  private scanLines(isLast: boolean): number {
    const { bytes } = this.chunk;
    for (let from = 0; ; this.state = State.Value) {
      const newline = bytes.indexOf(Char.Newline, from);
      const end = newline < 0 ? bytes.length : newline;
      const to = end > from && bytes[end - 1] === Char.Return ? end - 1 : end;
      const stop = this.scan(from, to, isLast || newline >= 0);
      if (newline < 0) return stop;
      from = newline + 1;
    }
  }

  /** Returns the bytes consumed. The rest is the start of a token that needs more bytes. */
  private scan(from: number, to: number, isLast: boolean): number {
    const { bytes } = this.chunk;
    this.to = to;
    this.isLast = isLast;
    let at = from;
    if (isInToken(this.state)) at = this.state > State.InString ? this.number(at, at) : this.string(at);
    // A step that must wait for more bytes returns the complement of where it stopped.
    while (at >= 0 && at < to) {
      const byte = bytes[at];
      if (byte <= Char.Space && isSpace(byte)) at++;
      else if (this.isSequence && !this.level) at = this.nextDocument(at, byte);
      else if (startsMember(this.state) && this.readsMembers(at, byte)) at = (this.reader as KernelReader).membersEnd;
      else at = this.state >= State.Value ? this.value(at, byte) : this.punctuation(at, byte);
    }
    if (at < 0) return ~at;
    const isComplete = !this.level && (this.state === State.AfterValue || this.isLines || this.isSequence);
    return isLast && !isComplete ? this.unexpected(to) : to;
  }

  private nextDocument(at: number, byte: number): number {
    this.state = State.Value;
    const isSeparator = byte === Char.RecordSeparator;
    this.hasRecords ||= isSeparator;
    const end = isSeparator ? at + 1 : ((this.reader && this.listener.fastDocuments?.(this.reader, at)) ?? at);
    if (end === at) return this.value(at, byte);
    this.recordStart = end;
    return end;
  }

  /** Lets the kernel read as many whole members as it can, from the one at `at`. Returns whether it read any. */
  private readsMembers(at: number, byte: number): boolean {
    const { reader } = this;
    // To the kernel, the end of a line is only white space.
    if (!reader || this.isLines || byte === this.level?.closer) return false;
    const hasRead = this.skipping >= 0 ? reader.readMembers(at) : this.listener.fastMembers?.(reader, at);
    if (hasRead) this.state = State.AfterValue;
    return hasRead === true;
  }

  private punctuation(at: number, byte: number): number {
    const { state, level } = this;
    if (!level) return this.unexpected(at);
    if (state === State.Colon) {
      if (byte !== Char.Colon) this.unexpected(at);
      this.state = State.Value;
      return at + 1;
    }
    if (byte === level.closer) {
      return state === State.NextKey ? this.fail(faults.OBJECT_TRAILING_COMMA, at, this.anchor) : this.close(at);
    }
    if (byte !== (state === State.AfterValue ? Char.Comma : Char.Quote)) this.unexpected(at);
    this.anchor = at;
    if (byte === Char.Comma) {
      level.index++;
      this.state = level.closer === Char.CloseBracket ? State.NextElement : State.NextKey;
      return at + 1;
    }
    this.state = State.InKey;
    level.key = undefined;
    level.keyStart = at + 1;
    if (this.skipping < 0) this.listener.beginKey();
    return this.string(at + 1);
  }

  private value(at: number, byte: number): number {
    if (byte === Char.CloseBracket && this.state !== State.Value) {
      if (this.state === State.FirstElement) return this.close(at);
      this.state = State.AfterValue;
      this.fail(faults.ARRAY_TRAILING_COMMA, at, this.anchor);
    }
    if (byte === Char.Quote || byte === Char.OpenBracket || byte === Char.OpenBrace) return this.delimited(at, byte);
    const { bytes } = this.chunk;
    const first = byte === Char.Minus && at + 1 < this.to ? at + 1 : at;
    if (!isDigit(bytes[first])) return this.keyword(at);
    this.begin(at, byte);
    this.state = bytes[first] === Char.Zero ? State.AfterZero : State.InInteger;
    this.integerDigits = 1;
    return this.number(at, first + 1);
  }

  private begin(at: number, byte: number): void {
    // The listener may refuse the value's key, which the anchor still points to. The input is valid up to here.
    this.stop = at;
    if (this.skipping < 0 && !this.listener.begin(at, byte)) this.skipping = this.nesting.depth;
    this.anchor = at;
  }

  private end(at: number): number {
    this.state = State.AfterValue;
    if (this.skipping === this.nesting.depth) this.skipping = -1;
    if (this.skipping < 0) this.listener.end(at);
    return at;
  }

  private delimited(at: number, byte: number): number {
    if (byte !== Char.Quote) {
      const { maxDepth } = this.settings;
      if (this.nesting.depth >= maxDepth) this.fail(faults.tooDeep(maxDepth), at);
      const end = this.skipping < 0 && this.reader ? (this.listener.fastValue?.(this.reader, at, this.to) ?? -1) : -1;
      if (end >= 0) {
        this.state = State.AfterValue;
        return end;
      }
    }
    this.begin(at, byte);
    const end = this.skipping >= 0 && this.reader ? this.reader.validEnd(at, this.to) : -1;
    if (end >= 0) return this.end(end);
    if (byte === Char.Quote) {
      this.state = State.InString;
      return this.string(at + 1);
    }
    const isArray = byte === Char.OpenBracket;
    this.level = this.nesting.open(isArray ? Char.CloseBracket : Char.CloseBrace);
    this.state = isArray ? State.FirstElement : State.FirstKey;
    return at + 1;
  }

  private close(at: number): number {
    this.level = this.nesting.close();
    return this.end(at + 1);
  }

  private keyword(at: number): number {
    const { bytes } = this.chunk;
    for (const keyword of faults.KEYWORDS) {
      if (!startsWith(bytes, at, this.to, keyword)) continue;
      if (!this.settings.allowNan && faults.KEYWORDS.indexOf(keyword) >= faults.STANDARD_KEYWORDS)
        this.fail(faults.NON_FINITE, at);
      this.begin(at, bytes[at]);
      if (this.skipping < 0) this.listener.text(Token.Keyword, at, at + keyword.length, true);
      return this.end(at + keyword.length);
    }
    const fault = faults.notAKeyword(
      String.fromCharCode(...bytes.subarray(at, Math.min(this.to, at + faults.LONGEST_KEYWORD))),
    );
    return fault === faults.EXPECTING_VALUE || this.isLast ? this.fail(fault, at) : ~at;
  }

  /** Continues a string or a key. */
  private string(start: number): number {
    const { bytes, view } = this.chunk;
    const { to, isLast } = this;
    let at = skipUnescaped(view, start, to);
    for (; at < to && bytes[at] !== Char.Quote; at = skipUnescaped(view, at, to)) {
      if (bytes[at] !== Char.Backslash) {
        const endsRecord = this.hasRecords && bytes[at] === Char.RecordSeparator;
        if (this.settings.strict || endsRecord) this.fail(faults.CONTROL_CHARACTER, at);
        at++;
        continue;
      }
      const length = escapeLength(bytes, at, to);
      if (length === Escape.Unfinished && (!isLast || at + 1 === to)) break;
      if (length <= 0) this.failEscape(at, length);
      at += length;
    }
    const isClosed = at < to && bytes[at] === Char.Quote;
    if (!isClosed && isLast) this.fail(faults.UNTERMINATED_STRING, at, this.anchor);
    if (this.skipping < 0) this.listener.text(Token.String, start, at, isClosed);
    if (this.state === State.InString) return isClosed ? this.end(at + 1) : ~at;

    const level = this.level as Level;
    if (isClosed) {
      level.keyEnd = at;
      this.state = State.Colon;
      return at + 1;
    }
    this.nesting.extendKey(level, bytes, at, this.skipping >= 0);
    if ((level.key as string).length > MAX_STRING_LENGTH / 2) this.fail(faults.tooLarge('A key'), at, this.anchor);
    return ~at;
  }

  private failEscape(at: number, why: Escape): never {
    if (this.chunk.bytes[at + 1] !== Char.LowerU) this.fail(faults.INVALID_ESCAPE, at);
    const fault = faults.INVALID_UNICODE_ESCAPE;
    return this.fail(why === Escape.Unfinished ? faults.cutOff(fault) : fault, at, at + 1);
  }

  /** Continues a number from `from`, which follows a digit. Its text in this chunk begins at `start`. */
  private number(start: number, from: number): number {
    const { bytes, view } = this.chunk;
    const { to } = this;
    let at = from;
    for (;;) {
      const { state } = this;
      const digitsEnd = state === State.AfterZero ? at : skipDigits(view, at, to);
      if (state === State.InInteger) this.integerDigits += digitsEnd - at;
      at = digitsEnd;

      // A fraction or an exponent counts only once it has a digit.
      let next = at;
      if (at < to && bytes[at] === Char.Dot && state < State.InFraction) next++;
      else if (at < to && isExponent(bytes[at]) && state < State.InExponent) {
        next++;
        if (next < to && (bytes[next] === Char.Plus || bytes[next] === Char.Minus)) next++;
      }
      if (next === to) {
        if (this.isLast) this.cutNumberAt = next > at ? at : -1;
        else if (this.skipping < 0) this.listener.text(Token.Float, start, at, false);
        if (!this.isLast) return ~at;
      }
      if (next === at || next === to || !isDigit(bytes[next])) break;
      this.state = bytes[at] === Char.Dot ? State.InFraction : State.InExponent;
      at = next;
    }
    const isFloat = this.state >= State.InFraction;
    const { maxIntDigits, parseInt: hook } = this.settings;
    if (!isFloat && !hook && this.integerDigits > maxIntDigits) {
      this.fail(faults.tooManyDigits(this.integerDigits, maxIntDigits), at, this.anchor);
    }
    this.checkNumberEnd(at);
    if (this.skipping < 0) this.listener.text(isFloat ? Token.Float : Token.Integer, start, at, true);
    return this.end(at);
  }

  /** A number counts only once a valid delimiter follows it. `1e`, `007` and `[1}` must not yield 1 or 0 first. */
  private checkNumberEnd(at: number): void {
    const { level } = this;
    const byte = at < this.to ? this.chunk.bytes[at] : Char.End;
    if (isSpace(byte) || (level && (byte === Char.Comma || byte === level.closer))) return;
    if (!level) {
      const endsRecord = this.hasRecords && (byte === Char.End || byte === Char.RecordSeparator);
      if (endsRecord) this.fail(faults.CUT_NUMBER, at, this.anchor);
      if (byte === Char.End || (this.isSequence && startsOtherValue(byte))) return;
    }
    this.state = State.AfterValue;
    this.unexpected(at);
  }
}
