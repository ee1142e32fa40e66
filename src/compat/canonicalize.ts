// The JSON Canonicalization Scheme, RFC 8785. Its strings and numbers are ECMAScript's, so the engine spells them.
import { RawNumber } from '../core/numbers.js';
import { type Path, shorten } from '../core/paths.js';
import { isWellFormed } from '../core/strings.js';
import { isMap, isRawJSON, isStackOverflow, type Members, tagOf, typeName } from '../core/values.js';
import { Ancestors } from '../encode/ancestors.js';
import { isVerbatimText } from '../encode/escapes.js';
import { elementAt } from '../encode/members.js';
import { circular, nonFinite, notSerializable, Refusal } from '../encode/refusals.js';
import { afterToJSON, isWritten, unboxed } from './conversions.js';

/** Section 3.2.2.2. */
function stringText(text: string): string {
  if (isVerbatimText(text)) return `"${text}"`;
  if (isWellFormed(text)) return JSON.stringify(text);
  throw new Refusal('RFC 8785 allows no lone surrogate in a string', 'not-serializable');
}

/** Section 3.2.2.3. */
function numberText(value: number): string {
  if (Number.isFinite(value)) return `${value}`;
  throw nonFinite(value);
}

/** The integer that the shortest digits of a whole double spell. Above 2⁵³ that may differ from its exact value. */
function spelledInteger(double: number): bigint {
  const [mantissa, exponent] = double.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return BigInt(whole + fraction.padEnd(Number(exponent), '0'));
}

/** Canonical text such as `295147905179352830000` (appendix B) is read as a bigint, and must give itself again. */
function integerText(value: bigint): string {
  const nearest = Number(value);
  if (Number.isFinite(nearest) && (BigInt(nearest) === value || spelledInteger(nearest) === value)) return `${nearest}`;
  const msg = `RFC 8785 writes numbers as doubles, and no double equals ${shorten(`${value}`)} (make it a string)`;
  throw new Refusal(msg, 'not-serializable');
}

function mapKeys(map: Map<unknown, unknown>): string[] {
  const keys = [...map.keys()];
  for (const key of keys)
    if (typeof key !== 'string') throw new Refusal(`Keys must be strings, not ${typeName(key)}`, 'invalid-key');
  return keys as string[];
}

class Canonicalizer {
  /** The path of the value that is being written. */
  readonly path: Path = [];
  private readonly ancestors = new Ancestors(true);

  value(value: unknown): string {
    if (typeof value === 'string') return stringText(value);
    if (typeof value === 'number') return numberText(value);
    if (typeof value === 'bigint') return integerText(value);
    if (typeof value === 'boolean') return `${value}`;
    if (typeof value !== 'object' || value === null) return 'null';
    if (!this.ancestors.enter(value)) throw circular();
    const text = Array.isArray(value) ? this.elements(value) : this.object(value);
    this.ancestors.leave();
    return text;
  }

  private object(value: object): string {
    if (value instanceof RawNumber) return this.raw(value.text);
    if (isRawJSON(value)) return this.raw((value as Members).rawJSON as string);
    const holdsFields = tagOf(value) === 'Object' && !(Symbol.iterator in value || Symbol.asyncIterator in value);
    if (holdsFields) return this.members(Object.keys(value), (key) => (value as Members)[key]);
    if (isMap(value)) return this.members(mapKeys(value), (key) => value.get(key));
    const content = unboxed(value);
    // `JSON.stringify` writes a Set or a promise as `{}`, and a signature of that would cover nothing.
    if (content === value) throw notSerializable(value);
    return this.value(content);
  }

  /** The canonical text of a primitive. */
  private raw(text: string): string {
    return this.value(/^-?\d+$/.test(text) ? BigInt(text) : JSON.parse(text));
  }

  private elements(array: unknown[]): string {
    let text = '';
    for (let i = 0; i < array.length; i++) {
      const element = elementAt(array, i);
      this.path.push(i);
      text += (i === 0 ? '' : ',') + this.value(afterToJSON(element, i));
      this.path.pop();
    }
    return `[${text}]`;
  }

  /** Section 3.2.3: keys are sorted by UTF-16 code unit, as `sort` does. */
  private members(keys: string[], get: (key: string) => unknown): string {
    let text = '';
    for (const key of keys.sort()) {
      const value = afterToJSON(get(key), key);
      if (!isWritten(value)) continue;
      this.path.push(key);
      text += `${text && ','}${stringText(key)}:${this.value(value)}`;
      this.path.pop();
    }
    return `{${text}}`;
  }
}

/**
 * The canonical text of a value by RFC 8785, for a hash or a signature that other languages can check.
 * @throws JSONEncodeError for NaN, an infinity, a lone surrogate, an integer that would be rounded, a cycle, or
 * nesting that is too deep for the call stack.
 * @example canonicalize({ b: 1e21, a: 'é' }) // '{"a":"é","b":1e+21}'
 */
export function canonicalize(value: unknown): string {
  const canonicalizer = new Canonicalizer();
  try {
    const root = afterToJSON(value, '');
    if (!isWritten(root)) throw notSerializable(root);
    return canonicalizer.value(root);
  } catch (error) {
    const cause = isStackOverflow(error) ? new Refusal('The value is nested too deeply', 'max-depth') : error;
    throw cause instanceof Refusal ? cause.at(canonicalizer.path) : cause;
  }
}
