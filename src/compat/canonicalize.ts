// The JSON Canonicalization Scheme, RFC 8785. Its strings and numbers are ECMAScript's, so the engine spells them.
import { RawNumber } from '../core/numbers.js';
import { type Path, shorten } from '../core/paths.js';
import { isWellFormed } from '../core/strings.js';
import { isMap, isRawJSON, type Members, tagOf, typeName } from '../core/values.js';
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

function integerText(value: bigint): string {
  const nearest = Number(value);
  if (Number.isFinite(nearest) && BigInt(nearest) === value) return `${nearest}`;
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

  /** The text of a primitive, which is spelled anew. */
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
 * @throws JSONEncodeError for NaN, an infinity, a lone surrogate, an integer that no double equals, or a cycle.
 * @example canonicalize({ b: 1e21, a: 'é' }) // '{"a":"é","b":1e+21}'
 */
export function canonicalize(value: unknown): string {
  const canonicalizer = new Canonicalizer();
  try {
    const root = afterToJSON(value, '');
    if (!isWritten(root)) throw notSerializable(root);
    return canonicalizer.value(root);
  } catch (error) {
    throw error instanceof Refusal ? error.at(canonicalizer.path) : error;
  }
}
