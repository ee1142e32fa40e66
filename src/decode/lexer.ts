import { Char, codeAt, ESCAPE_LETTERS, ESCAPED_CHARS, hexValue, isDigit, isExponent, isSpace } from '../core/chars.js';
import { type DecodeErrorDetails, JSONDecodeError } from '../core/errors.js';
import { fastPaths } from '../core/fast-paths.js';
import { exactFloat } from '../core/numbers.js';
import type { Path } from '../core/paths.js';
import { detach } from '../core/strings.js';
import { fastBigInt } from './fast-bigint.js';
import { fastFloat, MANTISSA_ROOM } from './fast-float.js';
import { fastString } from './fast-string.js';
import * as faults from './faults.js';
import { hintFor } from './hints.js';
import type { DecodeSettings } from './options.js';

/** Supplies, piece by piece, a text that is not held as one string. */
export interface Windows {
  next(): string | undefined;
  /** An error at an index of the whole text. */
  error(msg: string, pos: number, details: DecodeErrorDetails): JSONDecodeError;
}

/** `\uXXXX` */
const LONGEST_ESCAPE = 6;
const PARTS_PER_JOIN = 4096;

/** Reads strings, numbers and keywords. */
export abstract class Lexer {
  /** The index in `text` of what is read next. */
  pos = 0;
  /** How much of a windowed input lies before `text`. */
  protected dropped = 0;
  protected readonly fast = fastPaths.enabled;
  /** Where the input ends inside a number, as in `1e`. That shows only when the `e` is refused. */
  private cutNumberAt = -1;

  constructor(
    public text: string,
    protected readonly settings: DecodeSettings,
    private readonly windows?: Windows,
  ) {}

  protected abstract path(): Path;

  protected abstract atRoot(): boolean;

  protected fail(fault: faults.Fault, index = this.pos): never {
    const [msg, code] = fault;
    const pos = this.dropped + index;
    // A hint depends on what follows, which may be in the next window.
    const hint = hintFor(fault, this.text + (this.windows?.next() ?? ''), index, this.atRoot());
    const details = { code, path: this.path(), hint };
    throw this.windows?.error(msg, pos, details) ?? new JSONDecodeError(msg, this.text, pos, details);
  }

  /** Fails because the next character is not one that may come here. */
  protected unexpected(fault: faults.Fault): never {
    const ended = this.pos >= this.text.length || this.pos === this.cutNumberAt;
    return this.fail(ended ? faults.cutOff(fault) : fault);
  }

  /** Drops what lies before `pos` and appends the next window, if there is one. */
  private refill(): boolean {
    const window = this.windows?.next();
    if (window === undefined) return false;
    this.text = this.text.slice(this.pos) + window;
    this.dropped += this.pos;
    this.pos = 0;
    return true;
  }

  private lookAhead(count: number): void {
    while (this.text.length - this.pos < count && this.refill());
  }

  /** Moves to the next character that is not white space, and returns it. */
  protected peek(): number {
    do {
      const { text } = this;
      for (let i = this.pos; i < text.length; i++) {
        const code = text.charCodeAt(i);
        if (code > Char.Space || !isSpace(code)) {
          this.pos = i;
          return code;
        }
      }
      this.pos = text.length;
    } while (this.refill());
    return Char.End;
  }

  protected string(): string {
    return (this.fast ? fastString(this, this.settings.strict) : undefined) ?? this.generalString();
  }

  private generalString(): string {
    const opening = this.dropped + this.pos++;
    const parts: string[] = [];
    let joined = '';
    for (;;) {
      const { text, pos: start } = this;
      let end = start;
      let code = codeAt(text, end);
      while (code >= Char.Space && code !== Char.Quote && code !== Char.Backslash) code = codeAt(text, ++end);
      parts.push(text.slice(start, end));
      this.pos = end;

      if (code === Char.Quote) break;
      if (code === Char.Backslash) parts.push(this.escape());
      else if (code === Char.End) this.refill() || this.fail(faults.UNTERMINATED_STRING, opening - this.dropped);
      else if (this.settings.strict) this.fail(faults.CONTROL_CHARACTER);
      else parts.push(text[this.pos++]);
      // A part costs far more memory than its characters, so a long run of escapes is joined as it goes.
      if (parts.length >= PARTS_PER_JOIN) joined += parts.splice(0).join('');
    }
    this.pos++;
    return detach(joined + parts.join(''));
  }

  private escape(): string {
    this.lookAhead(LONGEST_ESCAPE);
    const { text, pos } = this;
    const letter = codeAt(text, pos + 1);
    if (letter === Char.End) {
      // The caller reports the string as unterminated.
      this.pos++;
      return '';
    }
    if (letter !== Char.LowerU) {
      this.pos += 2;
      return ESCAPED_CHARS[ESCAPE_LETTERS.indexOf(text[pos + 1])] ?? this.fail(faults.INVALID_ESCAPE, pos);
    }
    let unit = 0;
    for (this.pos += 2; this.pos < pos + LONGEST_ESCAPE; this.pos++) {
      if (this.pos === text.length) this.fail(faults.cutOff(faults.INVALID_UNICODE_ESCAPE), pos + 1);
      const digit = hexValue(text.charCodeAt(this.pos));
      if (digit < 0) this.fail(faults.INVALID_UNICODE_ESCAPE, pos + 1);
      unit = unit * 16 + digit;
    }
    return String.fromCharCode(unit);
  }

  /** Reads the longest number that starts here (RFC 8259, section 6), or else a keyword. */
  protected number(): unknown {
    const { text, pos: start, settings } = this;
    const negative = codeAt(text, start) === Char.Minus;
    const first = negative ? start + 1 : start;
    let end = first;
    let code = codeAt(text, end);
    let mantissa = 0;
    let lowBits = 0;
    if (code === Char.Zero) {
      code = codeAt(text, ++end);
    } else {
      for (; isDigit(code); code = codeAt(text, ++end)) {
        mantissa = mantissa * 10 + (code - Char.Zero);
        lowBits = (Math.imul(lowBits, 10) + (code - Char.Zero)) | 0;
      }
    }
    const digits = end - first;

    let decimals = 0;
    let low = 0;
    let lowScale = 1;
    if (code === Char.Dot && isDigit(codeAt(text, end + 1))) {
      for (code = codeAt(text, ++end); isDigit(code); code = codeAt(text, ++end), decimals++) {
        if (mantissa < MANTISSA_ROOM) {
          mantissa = mantissa * 10 + (code - Char.Zero);
        } else {
          low = low * 10 + (code - Char.Zero);
          lowScale *= 10;
        }
      }
    }
    let scanned = code === Char.Dot && decimals === 0 ? end + 1 : end;
    let hasExponent = false;
    if (isExponent(code)) {
      code = codeAt(text, ++scanned);
      if (code === Char.Plus || code === Char.Minus) scanned++;
      for (; isDigit(codeAt(text, scanned)); end = ++scanned) hasExponent = true;
    }
    if (scanned >= text.length) {
      if (this.refill()) {
        // Doubling keeps the rereading of a very long number linear.
        this.lookAhead(2 * (scanned - start));
        return this.number();
      }
      this.cutNumberAt = end;
    }
    if (digits === 0) return this.keyword();

    this.pos = end;
    const isFloat = decimals > 0 || hasExponent;
    const hook = isFloat ? settings.parseFloat : settings.parseInt;
    if (hook) return hook(detach(text.slice(start, end)));
    if (isFloat) {
      const size = this.fast && !hasExponent ? fastFloat(mantissa, low, lowScale, decimals) : NaN;
      const value = Number.isNaN(size) ? Number(text.slice(start, end)) : negative ? -size : size;
      return settings.exact ? exactFloat(value) : value;
    }
    if (digits > settings.maxIntDigits) this.fail(faults.tooManyDigits(digits, settings.maxIntDigits), start);
    // Up to here the sum is exact, and rounding never brings a larger one back.
    if (mantissa > Number.MAX_SAFE_INTEGER) {
      const sign = negative ? -1 : 1;
      return (this.fast ? fastBigInt(sign * mantissa, sign * lowBits) : undefined) ?? BigInt(text.slice(start, end));
    }
    return negative && (mantissa > 0 || settings.signedZero) ? -mantissa : mantissa;
  }

  protected keyword(): unknown {
    this.lookAhead(faults.LONGEST_KEYWORD);
    const { text, pos, settings } = this;
    const code = codeAt(text, pos);
    const value = code === Char.LowerT ? true : code === Char.LowerF ? false : null;
    const likely = code === Char.LowerT ? 'true' : code === Char.LowerF ? 'false' : 'null';
    if (text.startsWith(likely, pos)) {
      this.pos += likely.length;
      return value;
    }
    const rest = text.slice(pos, pos + faults.LONGEST_KEYWORD);
    const name = faults.KEYWORDS.find((keyword) => rest.startsWith(keyword)) ?? this.fail(faults.notAKeyword(rest));
    if (!settings.allowNan) this.fail(faults.NON_FINITE);
    this.pos += name.length;
    return settings.parseConstant ? settings.parseConstant(name) : Number(name);
  }
}
