// Ajv knows only what `JSON.parse` returns. It is given a copy in those terms, and the numbers that a
// double would misstate are looked up here by the keywords that care.
import { Float, RawNumber } from '../core/numbers.js';
import { hasToJSON, isMap, type Members, setMember } from '../core/values.js';
import { decimalOf } from './decimal.js';

type Key = string | number;

const exactTexts = new WeakMap<object, Map<string, string>>();

/** The text of the number at `parent[key]` in a mirror, with every digit that it had. */
export function numberText(parent: object, key: Key): string {
  return exactTexts.get(parent)?.get(`${key}`) ?? `${(parent as Members)[key]}`;
}

export const isFiniteText = (text: string): boolean => /\d/.test(text);

/** A double that is whole exactly when the number is, which is all that `type` asks of it. */
function standIn(text: string): number {
  const nearest = Math.max(-Number.MAX_VALUE, Math.min(Number(text), Number.MAX_VALUE));
  const isWhole = isFiniteText(text) && decimalOf(text).exponent >= 0n;
  return isWhole || !Number.isInteger(nearest || 0) ? nearest : 0.5;
}

function put(parent: object, key: Key, original: unknown): void {
  let value = original instanceof Float || hasToJSON(original) ? original.toJSON() : original;
  // A whole double beyond the safe range is taken as it is written, 1e+23, like every other double.
  if (
    typeof value === 'bigint' ||
    value instanceof RawNumber ||
    (typeof value === 'number' && !Number.isFinite(value))
  ) {
    const texts = exactTexts.get(parent) ?? new Map<string, string>();
    exactTexts.set(parent, texts.set(`${key}`, `${value}`));
    value = standIn(`${value}`);
  } else if (Array.isArray(value)) {
    const copy: unknown[] = [];
    for (let i = 0; i < value.length; i++) put(copy, i, value[i]);
    value = copy;
  } else if (typeof value === 'object' && value !== null) {
    const copy: Members = {};
    for (const [name, member] of isMap(value) ? value : Object.entries(value)) {
      if (member !== undefined) put(copy, `${name}`, member);
    }
    value = copy;
  }
  if (Array.isArray(parent)) parent.push(value);
  else setMember(parent as Members, key as string, value);
}

/** The copy is in an array, so that even a number at the top has a parent. */
export function mirror(value: unknown): [unknown] {
  const holder: unknown[] = [];
  put(holder, 0, value);
  return holder as [unknown];
}
