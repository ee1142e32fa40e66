// Finds matches, and gives them in the forms of `match`, `capture`, `scan`, `splits` and `sub`.
import { spend, spendOnText } from '../../values/budget.js';
import { add } from '../../values/operators.js';
import { countCodePoints, hasSurrogates, skipCodePoints } from '../../values/strings.js';
import { refuse } from '../../values/to-json.js';
import type { JqObject, Value } from '../../values/value.js';
import { compilePattern, type Pattern } from './pattern.js';

function patternFor(input: Value, source: Value, flags: Value): Pattern {
  if (typeof input !== 'string') return refuse(input, 'cannot be matched, as it is not a string');
  if (typeof source !== 'string') return refuse(source, 'is not a string');
  if (typeof flags !== 'string' && flags !== null) return refuse(flags, 'is not a string');
  spendOnText(input.length);
  return compilePattern(source, flags ?? '');
}

function findAll(pattern: Pattern, text: string, withOffsets = false): RegExpExecArray[] {
  const found: RegExpExecArray[] = [];
  for (let from = 0; from <= text.length; ) {
    const match = pattern.find(text, from, withOffsets);
    if (!match) break;
    spend(match.length);
    found.push(match);
    if (!pattern.isGlobal) break;
    from = match[0] ? match.index + match[0].length : skipCodePoints(text, match.index, 1);
  }
  return found;
}

export function test(input: Value, source: Value, flags: Value): boolean {
  return patternFor(input, source, flags).test(input as string);
}

/** jq writes the members of an empty group in another order. */
function describePart(offset: number, text: string | undefined, isGroup: boolean): JqObject {
  const part = new Map<string, Value>().set('offset', offset);
  if (isGroup && !text) return part.set('string', text ?? null).set('length', 0);
  return part.set('length', countCodePoints(text as string, 0, (text as string).length)).set('string', text as string);
}

export function matches(input: Value, source: Value, flags: Value): Value[] {
  const pattern = patternFor(input, source, flags);
  const text = input as string;
  const isPlain = !hasSurrogates(text);
  let [previous, offset] = [0, 0];
  const offsetOf = (index: number): number => {
    offset += isPlain
      ? index - previous
      : countCodePoints(text, previous, Math.max(index, previous)) -
        countCodePoints(text, index, Math.max(index, previous));
    previous = index;
    return offset;
  };
  return findAll(pattern, text, pattern.names.length > 0).map((match) =>
    describePart(offsetOf(match.index), match[0], false).set(
      'captures',
      pattern.names.map((name, i) => {
        const start = match.indices?.[i + 1]?.[0];
        return describePart(start === undefined ? -1 : offsetOf(start), match[i + 1], true).set('name', name);
      }),
    ),
  );
}

function namedGroups({ names }: Pattern, match: RegExpExecArray): JqObject {
  const groups: JqObject = new Map();
  names.forEach((name, i) => {
    if (name !== null) groups.set(name, match[i + 1] ?? null);
  });
  return groups;
}

export function captures(input: Value, source: Value, flags: Value): Value[] {
  const pattern = patternFor(input, source, flags);
  return findAll(pattern, input as string).map((match) => namedGroups(pattern, match));
}

export function scan(input: Value, source: Value, flags: Value): Value[] {
  const pattern = patternFor(input, source, flags);
  const { names } = pattern;
  return findAll(pattern, input as string).map((match) =>
    names.length > 0 ? names.map((_, i) => match[i + 1] ?? null) : match[0],
  );
}

export function splits(input: Value, source: Value, flags: Value): Value[] {
  const text = input as string;
  let end = 0;
  const parts = findAll(patternFor(input, source, flags), text).map((match) => {
    const part = text.slice(end, match.index);
    end = match.index + match[0].length;
    return part;
  });
  return [...parts, text.slice(end)];
}

/** The nth result takes the nth replacement of each match. */
export function substitute(input: Value, source: Value, flags: Value, replace: (groups: JqObject) => Value[]): Value[] {
  const pattern = patternFor(input, source, flags);
  const text = input as string;
  const results: string[] = [];
  let end = 0;
  for (const match of findAll(pattern, text)) {
    const gap = text.slice(end, match.index);
    replace(namedGroups(pattern, match)).forEach((replacement, i) => {
      results[i] = (results[i] ?? '') + add(gap, replacement);
    });
    end = match.index + match[0].length;
  }
  return results.length > 0 ? results.map((result) => result + text.slice(end)) : [text];
}
