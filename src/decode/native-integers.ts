// `JSON.parse` rounds long integers and keeps the sign of `-0`. This finds the spellings that can have given
// such doubles and mends the value in place, for far less than a second parse. Whatever is unclear declines.
import { Char, codeAt, isDigit, isExponent, isSpace } from '../core/chars.js';
import { narrowInteger } from '../core/numbers.js';
import type { Members } from '../core/values.js';
import { isEscaped } from './fast-string.js';

/** A number that may have been an integer, and where it is. */
export type Suspect = [parent: object, key: string | number, value: number];

type Token = [start: number, spelling: string];

export const isSuspect = (value: number): boolean => Math.abs(value) > Number.MAX_SAFE_INTEGER || Object.is(value, -0);

/** Spelled out, since V8 then skips ahead as it does for a plain string. */
const LONG_INTEGERS = /* @__PURE__ */ new RegExp('\\d'.repeat(16), 'g');
const MINUS_ZEROS = /-0(?![.\d])/g;
/** Floats that can equal one of those integers, besides any that the first pattern finds. */
const EXPONENTS = /\d[eE]/g;
/** Much quicker to look for, and enough where no float of under ten digits could give the same double. */
const LONG_EXPONENTS = /* @__PURE__ */ new RegExp(`${'[\\d.]'.repeat(10)}[eE]`, 'g');
const ZERO_FRACTIONS = /-0\.0+(?!\d)|-0\.0{300}/g;

const isInNumber = (code: number): boolean =>
  isDigit(code) || code === Char.Dot || code === Char.Minus || code === Char.Plus || isExponent(code);

/** The index of the last character before `index` that is not white space, or -1. */
function previous(text: string, index: number): number {
  let at = index - 1;
  while (at >= 0 && isSpace(text.charCodeAt(at))) at--;
  return at;
}

/** True for the colon of every member, and for few in strings. */
function followsKey(text: string, colon: number): boolean {
  const quote = previous(text, colon);
  return quote > 0 && text.charCodeAt(quote) === Char.Quote && !isEscaped(text, quote);
}

/** Adds, under its start, every suspect number that `pattern` finds a part of, and a few look-alikes in strings. */
function findTokens(text: string, pattern: RegExp, tokens: Map<number, string>): void {
  for (pattern.lastIndex = 0; pattern.test(text); ) {
    let end = pattern.lastIndex;
    let start = end - 1;
    while (start > 0 && isInNumber(text.charCodeAt(start - 1))) start--;
    while (isInNumber(codeAt(text, end))) end++;
    pattern.lastIndex = end;
    const before = previous(text, start);
    const mark = before < 0 ? Char.Comma : text.charCodeAt(before);
    const isValue = mark === Char.Colon ? followsKey(text, before) : mark === Char.Comma || mark === Char.OpenBracket;
    const token = text.slice(start, end);
    if (isValue && isSuspect(Number(token))) tokens.set(start, token);
  }
}

function countKeys(text: string): number {
  let count = 0;
  for (let at = text.indexOf(':'); at >= 0; at = text.indexOf(':', at + 1)) if (followsKey(text, at)) count++;
  return count;
}

/** The key of the value at `start`; 0 for an element; undefined for a key with an escape. */
function keyBefore(text: string, start: number): string | 0 | undefined {
  const colon = previous(text, start);
  if (text[colon] !== ':') return 0;
  const closing = previous(text, colon);
  const opening = text.lastIndexOf('"', closing - 1);
  return text.slice(Math.max(opening - 1, 0), closing).includes('\\') ? undefined : text.slice(opening + 1, closing);
}

function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Tokens, under their doubles. For each of `values` that an integer gives, they are all that give it. */
function tokensFor(text: string, values: number[]): Map<number, Token[]> {
  const tokens = new Map<number, string>();
  if (values.includes(0)) findTokens(text, MINUS_ZEROS, tokens);
  if (tokens.size > 0) findTokens(text, ZERO_FRACTIONS, tokens);
  if (values.some((value) => value !== 0)) findTokens(text, LONG_INTEGERS, tokens);
  const isRound = (value: number): boolean => Number(value.toPrecision(9)) === value;
  if (tokens.size > 0) findTokens(text, values.some(isRound) ? EXPONENTS : LONG_EXPONENTS, tokens);
  return groupBy(tokens, (token) => Number(token[1]));
}

const isInteger = ([, spelling]: Token): boolean => !/[.eE]/.test(spelling);

const agree = (tokens: Token[]): boolean => tokens.every((token) => token[1] === tokens[0][1]);

function restore([parent, key]: Suspect, token: Token): void {
  // The key is the parent's own, so this cannot reach a prototype.
  if (isInteger(token)) (parent as Members)[key] = narrowInteger(BigInt(token[1]));
}

/**
 * Replaces each suspect that was an integer, or returns false to decline. Spellings that round to one double are
 * told apart by their keys or, failing that, by their order. That needs the value to have its `members` in the
 * order of the text: none was repeated, and none was moved for being integer-like (then `members` is NaN).
 */
export function restoreIntegers(text: string, suspects: Suspect[], members: number): boolean {
  const byValue = groupBy(suspects, (suspect) => suspect[2]);
  let isInOrder = false;
  for (const [value, tokens] of tokensFor(text, [...byValue.keys()])) {
    const found = byValue.get(value);
    if (!found || !tokens.some(isInteger)) continue;
    if (agree(tokens)) {
      for (const suspect of found) restore(suspect, tokens[0]);
      continue;
    }
    const byKey = groupBy(tokens, ([start]) => keyBefore(text, start));
    if (!byKey.has(undefined) && [...byKey.values()].every(agree)) {
      for (const suspect of found)
        restore(suspect, (byKey.get(typeof suspect[1] === 'string' ? suspect[1] : 0) as Token[])[0]);
      continue;
    }
    isInOrder ||= countKeys(text) === members;
    if (!isInOrder || found.length !== tokens.length) return false;
    for (const [i, token] of tokens.sort((a, b) => a[0] - b[0]).entries()) restore(found[i], token);
  }
  return true;
}
