// Hashes that are equal for equal JSON values. They only suggest which values to compare: a collision decides nothing.
import { isJSONNumber, numberKey, numbersEqual } from '../decimal/compare.js';

const RANGE = 2 ** 52;
const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(double.buffer);

/** A hash of 52 bits. With 32, two of 100,000 elements would be likely to share one. */
class Hash {
  private high: number;
  private low: number;

  constructor(seed: number) {
    this.high = seed;
    this.low = ~seed;
  }

  private word(word: number): void {
    const high = Math.imul(this.high ^ word, 0x85ebca6b);
    const low = Math.imul(this.low ^ word, 0xc2b2ae35);
    this.high = ((high ^ (high >>> 15)) + low) | 0;
    this.low = low ^ (low >>> 13) ^ (high << 7);
  }

  number(value: number): this {
    double[0] = value;
    this.word(halves[0]);
    this.word(halves[1]);
    return this;
  }

  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
    return this;
  }

  bytes(bytes: Uint8Array): this {
    for (let i = 0; i < bytes.length; i++) this.word(bytes[i]);
    return this;
  }

  value(): number {
    this.word(0);
    this.word(0);
    return (this.high >>> 12) * 2 ** 32 + (this.low >>> 0);
  }
}

const enum Seed {
  String = 0x1b873593,
  Number = 0x2545f491,
  Keyword = 0x3c6ef372,
  Array = 0x4f1bbcdc,
  Object = 0x5be0cd19,
  Member = 0x6a09e667,
}

/** Numbers count by their exact value, but a zero by its sign too. */
export function hashScalar(value: unknown): number {
  if (typeof value === 'string') return new Hash(Seed.String).text(value).value();
  if (!isJSONNumber(value) || Number.isNaN(Number(value))) return new Hash(Seed.Keyword).text(String(value)).value();
  const nearest = Number(value);
  if (typeof value === 'number' || numbersEqual(value, nearest)) return new Hash(Seed.Number).number(nearest).value();
  return new Hash(Seed.Number).text(numberKey(`${value}`)).value();
}

export const hashBytes = (bytes: Uint8Array): number => new Hash(Seed.String).bytes(bytes).value();

/** The hash of a value under a key, or of an element at any index. */
export const withKey = (key: string | undefined, hash: number): number =>
  key === undefined ? hash : new Hash(Seed.Member).number(hash).text(key).value();

/** @param parts The hashes of the members, each with its key. */
export function hashContainer(isArray: boolean, parts: readonly number[]): number {
  const combined = new Hash(isArray ? Seed.Array : Seed.Object);
  // An object's members are summed, so that their order does not matter.
  for (const part of isArray ? parts : [parts.reduce((total, member) => (total + member) % RANGE, 0)]) {
    combined.number(part);
  }
  return combined.value();
}
