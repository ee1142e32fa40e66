// `JSON.parse` rounds long integers and keeps the sign of `-0`. This finds the spellings that can have given
// such doubles and mends the value in place, for far less than a second parse. Whatever is unclear declines.
import { Char, codeAt, isDigit, isExponent, isSpace } from '../core/chars.js';
import { narrowInteger } from '../core/numbers.js';
import type { Members } from '../core/values.js';
import { isEscaped } from './fast-string.js';

/** A number that may have been an integer, and where it is. */
export type Suspect = [parent: object, key: string | number, value: number];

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

function groupBy<Item>(items: Item[], keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

/**
 * Replaces each suspect that was an integer, or returns false to decline. Where several spellings round to
 * one double, they are matched in order. That holds if the value has its `members` in the order of the text:
 * no key was moved for being integer-like (then `members` is NaN), and none was repeated.
 */
export function restoreIntegers(text: string, suspects: Suspect[], members: number): boolean {
  const byValue = groupBy(suspects, (suspect) => suspect[2]);
  const tokens = new Map<number, string>();
  if (byValue.has(0)) findTokens(text, MINUS_ZEROS, tokens);
  if (tokens.size > 0) findTokens(text, ZERO_FRACTIONS, tokens);
  if (byValue.size > Number(byValue.has(0))) findTokens(text, LONG_INTEGERS, tokens);
  const isRound = (value: number): boolean => Number(value.toPrecision(9)) === value;
  if (tokens.size > 0) findTokens(text, [...byValue.keys()].some(isRound) ? EXPONENTS : LONG_EXPONENTS, tokens);

  let isInOrder = false;
  const inOrder = [...tokens].sort((a, b) => a[0] - b[0]).map((token) => token[1]);
  for (const [value, spellings] of groupBy(inOrder, Number)) {
    const found = byValue.get(value) ?? [];
    const isClear = spellings.every((spelling) => spelling === spellings[0]);
    isInOrder ||= !isClear && countKeys(text) === members;
    if (!isClear && !(isInOrder && found.length === spellings.length)) return false;
    found.forEach(([parent, key], i) => {
      const spelling = spellings[isClear ? 0 : i];
      // The key is the parent's own, so this cannot reach a prototype.
      if (!/[.eE]/.test(spelling)) (parent as Members)[key] = narrowInteger(BigInt(spelling));
    });
  }
  return true;
}
