// `JSON.parse` has no limit on depth. Reading every character again to measure it would cost half a parse,
// so this first tries a bound: the depth is at most the levels seen in the value plus the brackets of the
// text that those levels do not account for (in strings, further down, or under a repeated key).
import { Char } from '../core/chars.js';
import type { Members } from '../core/values.js';
import { closingQuote } from './fast-string.js';

function count(text: string, bracket: string): number {
  let found = 0;
  for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) found++;
  return found;
}

/** Adds the arrays and objects that are directly in `parent`, or at least those that are cheap to find. */
function addChildren(parent: object, children: object[]): void {
  if (Array.isArray(parent)) {
    // `at`, because an indexed read here makes V8 box every element of an array of doubles.
    if (typeof parent.at(0) === 'number' && typeof parent.at(-1) === 'number') return;
    for (let i = 0; i < parent.length; i++) {
      const child = parent.at(i);
      if (typeof child === 'object' && child !== null) children.push(child);
    }
    return;
  }
  for (const key in parent) {
    if (!Object.hasOwn(parent, key)) continue;
    const child = (parent as Members)[key];
    if (typeof child === 'object' && child !== null) children.push(child);
  }
}

function textIsShallow(text: string, maxDepth: number): boolean {
  let depth = 0;
  for (let i = 0; i < text.length && depth <= maxDepth; i++) {
    const code = text.charCodeAt(i);
    if (code === Char.Quote) i = closingQuote(text, i + 1);
    else if (code === Char.OpenBracket || code === Char.OpenBrace) depth++;
    else if (code === Char.CloseBracket || code === Char.CloseBrace) depth--;
  }
  return depth <= maxDepth;
}

/** Whether `text`, which is valid and has given `value`, nests no deeper than `maxDepth`. */
export function isShallow(text: string, value: unknown, maxDepth: number): boolean {
  if (text.length <= 2 * maxDepth || typeof value !== 'object' || value === null) return true;
  let bound = count(text, '[') + count(text, '{');
  let level = [value];
  while (bound > maxDepth) {
    const children: object[] = [];
    for (const parent of level) addChildren(parent, children);
    if (children.length === 0) return textIsShallow(text, maxDepth);
    bound -= children.length - 1;
    level = children;
  }
  return true;
}
