import { Char, codeAt, ESCAPE_LETTERS, ESCAPED_CHARS } from '../core/chars.js';
import { typeName } from '../core/values.js';

export const WILDCARD = /* @__PURE__ */ Symbol('*');

/** A parsed JSONPath: one name, index or wildcard for each level. */
export type Pattern = (string | number | typeof WILDCARD)[];

/** RFC 9535, section 2.5.1: `.name`, `.*`, or one name, index or `*` in brackets. */
const SEGMENT =
  /\s*(?:\.(\*|[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)|\[\s*(?:(\*|0|[1-9]\d*)|('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"))\s*\])/y;

function reasonAt(rest: string): string {
  if (rest.startsWith('..')) return 'descendants (..) are not supported';
  if (/^\[\s*\?/.test(rest)) return 'filters are not supported';
  if (/^\[[\s\d-]*:/.test(rest)) return 'slices are not supported';
  if (/^\[\s*-/.test(rest)) return 'a stream has no index from the end';
  return "expected .name, ['name'], [0] or [*]";
}

/** @throws TypeError for anything outside the subset, naming the place. */
export function parsePath(path: string): Pattern {
  if (typeof path !== 'string') throw new TypeError(`A JSONPath must be a string, not ${typeName(path)}`);
  const fail = (reason: string, index: number): never => {
    throw new TypeError(`Invalid JSONPath ${JSON.stringify(path)} at index ${index}: ${reason}`);
  };
  if (codeAt(path, 0) !== Char.Dollar) fail('it must start with $, as in $.rows[*]', 0);

  const pattern: Pattern = [];
  for (let index = 1; index < path.length; index = SEGMENT.lastIndex) {
    SEGMENT.lastIndex = index;
    const [, name, selector, quoted] = SEGMENT.exec(path) ?? fail(reasonAt(path.slice(index)), index);
    const unescaped = (_: string, letters: string): string => {
      if (letters.length > 1) return String.fromCharCode(Number.parseInt(letters.slice(1), 16));
      if (letters === "'") return letters;
      return ESCAPED_CHARS[ESCAPE_LETTERS.indexOf(letters)] ?? fail(`\\${letters} is not an escape`, index);
    };
    if (name === '*' || selector === '*') pattern.push(WILDCARD);
    else if (quoted) pattern.push(quoted.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|.)/g, unescaped));
    else pattern.push(name ?? Number(selector));
  }
  return pattern;
}
