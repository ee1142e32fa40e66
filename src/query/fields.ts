// A list of fields, such as `id,user.name,tags[0]`.
import { parsePath } from '../jsonpath/parser.js';
import { type Key, keysOf } from '../jsonpath/query.js';
import { BARE_NAME, segmentsOf, splitOutside } from '../jsonpath/spellings.js';

/** A value inside a match, and the number under which it is captured. */
export interface Field {
  readonly keys: readonly Key[];
  readonly capture: number;
}

const IS_BARE = new RegExp(`^${BARE_NAME}$`);

function parseField(field: string): Key[] {
  if (/^[^.["'*]+$/.test(field)) return [field];
  const segments = segmentsOf(field.replace(/^(?:[$@]?\.(?!\.)|[$@](?=\[))?/, '.'));
  const keys = segments ? keysOf(parsePath(`$${segments}`)) : undefined;
  if (keys) return keys;
  throw new TypeError(`'${field}' is not one member. Write names and indexes from 0, as in id,user.name,tags[0],"a.b"`);
}

/** @throws TypeError */
export const parseFields = (list: string): Key[][] => splitOutside(list, ',').map(parseField);

function joined(keys: readonly Key[], spell: (name: string) => string): string {
  return keys.map((key, i) => (typeof key === 'number' ? `[${key}]` : (i > 0 ? '.' : '') + spell(key))).join('');
}

/** As a header shows it. */
export const nameOfField = (keys: readonly Key[]): string => joined(keys, (name) => name);

/** As `parseFields` takes it. */
export const spellField = (keys: readonly Key[]): string =>
  joined(keys, (name) => (IS_BARE.test(name) ? name : JSON.stringify(name)));
