/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** A decimal of up to this many digits round-trips through a double. */
export const EXACT_DIGITS = 15;

/** Splits a double into two halves of 26 bits, whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** The exact rounding error of `a * b` (Dekker, 1971). */
export function productError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Spells a number as Python's `json` spells a float. Both languages pick the same shortest digits. */
export function spellFloat(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e16) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  return value.toExponential().replace(/(e[+-])(\d)$/, '$10$2');
}

/** Whether a `number` is written as an integer. */
export const writesAsInteger = (value: number): boolean => Number.isSafeInteger(value) && !Object.is(value, -0);

/** A `number` where that is safe, so that each integer has one representation. */
export function narrowInteger(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** The method that `console.log` calls in Node, Bun and Deno. Without it, a number three levels down shows as `[Float]`. */
const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

/** A number that is written as a float even when it is whole: `2.0`, not `2`. */
export class Float {
  /** The number itself. */
  readonly value: number;

  constructor(value: number) {
    if (typeof value !== 'number') throw new TypeError(`A Float needs a number, not ${typeof value}`);
    this.value = value;
  }

  /** The number, for arithmetic and comparison. */
  valueOf(): number {
    return this.value;
  }

  /** The JSON spelling, such as `2.0`. */
  toString(): string {
    return spellFloat(this.value);
  }

  /** The number, for the engine's own `JSON.stringify`. */
  toJSON(): number {
    return this.value;
  }

  /** @internal */
  [INSPECT](): string {
    return `Float(${this})`;
  }
}

/** Marks a number as a float: `dumps(float(2))` is `2.0`. */
export function float(value: number): Float {
  return new Float(value);
}

/** A float as `exact` gives it: wrapped only where it would otherwise be taken for an integer. */
export const exactFloat = (value: number): number | Float => (Number.isSafeInteger(value) ? new Float(value) : value);

/** RFC 8259, section 6. */
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** A JSON number that is written exactly as it is spelled: `1.10` stays `1.10`. */
export class RawNumber {
  /** The spelling. */
  readonly text: string;

  /** @throws TypeError if `text` is not a JSON number. */
  constructor(text: string) {
    if (typeof text !== 'string' || !NUMBER.test(text)) {
      throw new TypeError(`A RawNumber needs the text of a JSON number, not ${typeof text} "${String(text)}"`);
    }
    this.text = text;
    // The encoder trusts the check above.
    Object.defineProperty(this, 'text', { writable: false, configurable: false });
  }

  /** The nearest `number`. */
  valueOf(): number {
    return Number(this.text);
  }

  /** The spelling. */
  toString(): string {
    return this.text;
  }

  /** @internal */
  [INSPECT](): string {
    return `RawNumber(${this})`;
  }
}

/** @internal A `parseFloat` that loses nothing: it gives a `number` only where that is written as `text` again. */
export function floatAsSpelled(text: string): number | RawNumber {
  const value = Number(text);
  return !Number.isInteger(value) && Number.isFinite(value) && text === spellFloat(value) ? value : new RawNumber(text);
}
