// Strings as jq sees them: sequences of code points. A lone surrogate counts as one.
import { isHighSurrogate, isLowSurrogate } from '../../core/chars.js';
import { spend, spendOnText } from './budget.js';

const SURROGATE = /[\ud800-\udfff]/;

export const hasSurrogates = (text: string): boolean => SURROGATE.test(text);

const isInsidePair = (text: string, index: number): boolean =>
  isLowSurrogate(text.charCodeAt(index)) && isHighSurrogate(text.charCodeAt(index - 1));

/** How many code points start from one UTF-16 index up to another. */
export function countCodePoints(text: string, from: number, to: number): number {
  let count = to - from;
  for (let i = from; i < to; i++) if (isInsidePair(text, i)) count--;
  return count;
}

export const lengthOfText = (text: string): number =>
  hasSurrogates(text) ? countCodePoints(text, 0, text.length) : text.length;

/** The UTF-16 index that lies `count` code points after `from`. */
export function skipCodePoints(text: string, from: number, count: number): number {
  let index = from;
  for (let left = count; left > 0; left--) index += isInsidePair(text, index + 1) ? 2 : 1;
  return index;
}

export function splitText(text: string, separator: string): string[] {
  if (separator === '') spend(text.length);
  else spendOnText(text.length);
  return separator === '' || text === '' ? [...text] : text.split(separator);
}
