// Replaces the keywords of Ajv that compare numbers or values, with exact ones.
import type { Ajv, ErrorObject, FuncKeywordDefinition } from 'ajv';
import type { Members } from '../core/values.js';
import { compareDecimals, decimalOf, isMultiple } from './decimal.js';
import { isFiniteText, numberText } from './mirror.js';

/** Says what is wrong with the value at `parent[key]`, if anything. */
type Test = (parent: object, key: string | number) => string | undefined;

/** Negative, zero or positive; NaN where either is. */
function compare(a: string, b: string): number {
  // Rounding keeps order, so doubles that differ settle it.
  const [x, y] = [Number(a), Number(b)];
  if (x !== y) return x - y;
  if (isFiniteText(a) && isFiniteText(b)) return compareDecimals(decimalOf(a), decimalOf(b));
  return (isFiniteText(a) ? 0 : x) > (isFiniteText(b) ? 0 : y) ? 1 : a === b ? 0 : -1;
}

/** A text that is equal for values that JSON Schema takes as equal. */
function identity(parent: object, key: string | number): string {
  const value = (parent as Members)[key];
  if (Array.isArray(value)) return `[${value.map((_, i) => identity(value, i))}]`;
  if (typeof value === 'object' && value !== null) {
    const names = Object.keys(value).sort();
    return `{${names.map((name) => `${JSON.stringify(name)}:${identity(value, name)}`)}}`;
  }
  if (typeof value !== 'number') return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const text = numberText(parent, key);
  if (!isFiniteText(text)) return text;
  const { sign, digits, exponent } = decimalOf(text);
  return `${sign}*${digits}e${exponent}`;
}

function bound(keyword: string, sign: string, holds: (order: number) => boolean): Keyword {
  const make = (schema: object): Test => {
    const limit = numberText(schema, keyword);
    return (parent, key) => (holds(compare(numberText(parent, key), limit)) ? undefined : `must be ${sign} ${limit}`);
  };
  return [keyword, 'number', make];
}

function multipleOf(schema: object): Test {
  const text = numberText(schema, 'multipleOf');
  const step = decimalOf(text);
  return (parent, key) => {
    const value = numberText(parent, key);
    return isFiniteText(value) && isMultiple(decimalOf(value), step) ? undefined : `must be multiple of ${text}`;
  };
}

function oneOf(allowed: string[], message: string): Test {
  const identities = new Set(allowed);
  return (parent, key) => (identities.has(identity(parent, key)) ? undefined : message);
}

function uniqueItems(schema: Members): Test {
  return (parent, key) => {
    const array = (parent as Members)[key] as unknown[];
    const seen = new Map<string, number>();
    for (let i = 0; schema.uniqueItems && i < array.length; i++) {
      const id = identity(array, i);
      if (seen.has(id)) return `must NOT have duplicate items (items ${seen.get(id)} and ${i} are identical)`;
      seen.set(id, i);
    }
    return undefined;
  };
}

function enumeration(schema: Members): Test {
  const values = schema.enum as unknown[];
  const identities = values.map((_, i) => identity(values, i));
  return oneOf(identities, 'must be equal to one of the allowed values');
}

type Keyword = [name: string, type: 'number' | 'array' | undefined, make: (schema: Members) => Test];

const KEYWORDS: Keyword[] = [
  bound('maximum', '<=', (order) => order <= 0),
  bound('minimum', '>=', (order) => order >= 0),
  bound('exclusiveMaximum', '<', (order) => order < 0),
  bound('exclusiveMinimum', '>', (order) => order > 0),
  ['multipleOf', 'number', multipleOf],
  ['const', undefined, (schema) => oneOf([identity(schema, 'const')], 'must be equal to constant')],
  ['enum', undefined, enumeration],
  ['uniqueItems', 'array', uniqueItems],
];

type Validate = ReturnType<NonNullable<FuncKeywordDefinition['compile']>>;

export function useExactKeywords(ajv: Ajv): void {
  for (const [keyword, type, make] of KEYWORDS) {
    const compile = (_: unknown, schema: Members): Validate => {
      const test = make(schema);
      const validate: Validate = (data, context) => {
        // Under `propertyNames` the data is a key, and the context does not lead to it.
        const hasParent = typeof data === 'number' && context?.parentData;
        const message = hasParent ? test(context.parentData, context.parentDataProperty) : test([data], 0);
        validate.errors = message ? [{ keyword, message, params: {} } as Partial<ErrorObject>] : undefined;
        return !message;
      };
      return validate;
    };
    ajv.removeKeyword(keyword).addKeyword({ keyword, type, compile });
  }
}
