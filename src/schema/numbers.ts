// The keywords that compare numbers. TypeBox compares them as doubles, and allows `multipleOf` a tolerance.

import { compareNumberTexts } from '../core/decimal/compare.js';
import { decimalOf, isFiniteText, isMultiple } from '../core/decimal/decimal.js';
import { EXACT_DIGITS, POWERS_OF_TEN } from '../core/numbers.js';
import type { Members } from '../core/values.js';
import { isIntegral, isNumeric, type Numeric, spellNumeric } from './instance.js';
import { assertion, type KeywordTest } from './subschema.js';

/** Negative, zero or positive; NaN where either is. */
export function compare(first: Numeric, second: Numeric): number {
  if (typeof first === 'number' && typeof second === 'number') return first - second;
  return compareNumberTexts(spellNumeric(first), spellNumeric(second));
}

export const typesOf = (type: unknown): string[] => [type ?? []].flat() as string[];

export const typeMessage = (type: unknown): string => `must be ${typesOf(type)}`;

/** TypeBox's names for the types of the instances that `type` allows. */
export function typeBoxTypes(type: unknown): string | string[] {
  const types = typesOf(type);
  if (types.includes('number') || types.includes('integer')) return [...types, 'bigint', 'symbol'];
  return types.length === 1 ? types[0] : types;
}

const BOUNDS: Record<string, (limit: Numeric) => [sign: string, check: KeywordTest['check']]> = {
  maximum: (limit) => ['<=', (value) => !isNumeric(value) || compare(value, limit) <= 0],
  minimum: (limit) => ['>=', (value) => !isNumeric(value) || compare(value, limit) >= 0],
  exclusiveMaximum: (limit) => ['<', (value) => !isNumeric(value) || compare(value, limit) < 0],
  exclusiveMinimum: (limit) => ['>', (value) => !isNumeric(value) || compare(value, limit) > 0],
};

function multipleOf(text: string): KeywordTest {
  if (!isFiniteText(text)) throw new TypeError(`multipleOf must be finite, not ${text}`);
  const step = decimalOf(text);
  // A price such as 19.99 is a whole number of cents, and doubles divide those exactly.
  const scale = POWERS_OF_TEN[step.exponent < 0n ? -Number(step.exponent) : 0];
  const unitsPerStep = Number(step.exponent < 0n ? step.digits : text);
  return assertion(`must be multiple of ${text}`, (value) => {
    if (typeof value === 'number') {
      const units = Math.round(value * scale);
      if (Math.abs(units) < POWERS_OF_TEN[EXACT_DIGITS] && units / scale === value) return units % unitsPerStep === 0;
    }
    return !isNumeric(value) || (isFiniteText(spellNumeric(value)) && isMultiple(decimalOf(spellNumeric(value)), step));
  });
}

export function numberTests(keywords: Members): KeywordTest[] {
  const tests: KeywordTest[] = [];
  const types = typesOf(keywords.type);
  // A number that is held as a symbol passes TypeBox's `type`, whether or not it is an integer.
  if (types.includes('integer') && !types.includes('number')) {
    tests.push({ check: (value) => typeof value !== 'symbol' || isIntegral(value) });
  }
  for (const [keyword, bound] of Object.entries(BOUNDS)) {
    const limit = keywords[keyword];
    if (!isNumeric(limit)) continue;
    const [sign, check] = bound(limit);
    tests.push(assertion(`must be ${sign} ${spellNumeric(limit)}`, check));
  }
  if (isNumeric(keywords.multipleOf)) tests.push(multipleOf(spellNumeric(keywords.multipleOf)));
  return tests;
}
