// Strings, and conversion to and from them.
import { utf8Length } from '../../core/strings.js';
import { membersOf } from '../values/access.js';
import { spend, spendOnText } from '../values/budget.js';
import { parseNumber, toDouble } from '../values/numbers.js';
import { add } from '../values/operators.js';
import { splitText } from '../values/strings.js';
import { refuse, toJson, toText } from '../values/to-json.js';
import { isContainer, isNumeric, raise, type Value } from '../values/value.js';
import { type Builtin, type Builtins, pure } from './define.js';
import { applyFormat } from './formats.js';
import { fromJson } from './from-json.js';

function textOf(input: Value, message: string): string {
  if (typeof input !== 'string') return raise(message);
  spendOnText(input.length);
  return input;
}

const startsWith = (input: Value, prefix: Value): boolean =>
  typeof input === 'string' && typeof prefix === 'string'
    ? input.startsWith(prefix)
    : raise('startswith() requires string inputs');

const endsWith = (input: Value, suffix: Value): boolean =>
  typeof input === 'string' && typeof suffix === 'string'
    ? input.endsWith(suffix)
    : raise('endswith() requires string inputs');

const withoutPrefix = (input: Value, prefix: Value): Value =>
  startsWith(input, prefix) ? (input as string).slice((prefix as string).length) : input;

const withoutSuffix = (input: Value, suffix: Value): Value =>
  endsWith(input, suffix) ? (input as string).slice(0, (input as string).length - (suffix as string).length) : input;

/** Unicode's White_Space. JavaScript's `trim` differs in U+0085 and U+FEFF. */
const SPACE = /[\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

const trim = (left: boolean, right: boolean): Builtin =>
  pure((input) => {
    const text = textOf(input, 'trim input must be a string');
    let [start, end] = [0, text.length];
    while (left && start < end && SPACE.test(text[start])) start++;
    while (right && start < end && SPACE.test(text[end - 1])) end--;
    return text.slice(start, end);
  });

const NOT_EXPLODED = 'explode input must be a string';
const BEYOND_ASCII = /[^\0-\x7f]/;

const asciiCase = (letters: RegExp, convert: (text: string) => string): Builtin =>
  pure((input) => {
    const text = textOf(input, NOT_EXPLODED);
    return BEYOND_ASCII.test(text) ? text.replace(letters, convert) : convert(text);
  });

function explode(input: Value): Value {
  const text = textOf(input, NOT_EXPLODED);
  const points: number[] = [];
  spend(text.length);
  for (let i = 0; i < text.length; i += points[points.length - 1] > 0xffff ? 2 : 1)
    points.push(text.codePointAt(i) as number);
  return points;
}

/** Few enough to be the arguments of one call. */
const POINTS_AT_ONCE = 4096;

function implode(input: Value): Value {
  if (!Array.isArray(input)) return raise('implode input must be an array');
  const points = membersOf(input).map((element) => {
    const point = isNumeric(element) ? Math.trunc(toDouble(element)) : NaN;
    if (Number.isNaN(point)) refuse(element, "can't be imploded, unicode codepoint needs to be numeric");
    return point < 0 || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? 0xfffd : point;
  });
  let text = '';
  for (let i = 0; i < points.length; i += POINTS_AT_ONCE)
    text += String.fromCodePoint(...points.slice(i, i + POINTS_AT_ONCE));
  return text;
}

function join(input: Value, separator: Value): Value {
  const parts = membersOf(input).map((member) =>
    member === null ? '' : isContainer(member) ? member : toText(member),
  );
  if (typeof separator !== 'string' || parts.some(isContainer)) {
    return parts.reduce((text: Value, part, i) => add(i > 0 ? add(text, separator) : text, part), '');
  }
  spendOnText(parts.reduce((length, part) => length + (part as string).length + separator.length, 0));
  return parts.join(separator);
}

function toNumber(input: Value): Value {
  if (isNumeric(input)) return input;
  return (typeof input === 'string' ? parseNumber(input) : undefined) ?? refuse(input, 'cannot be parsed as a number');
}

function toBoolean(input: Value): Value {
  if (input === 'true' || input === 'false') return input === 'true';
  return typeof input === 'boolean' ? input : refuse(input, 'cannot be parsed as a boolean');
}

const NOT_SPLIT = 'split input and separator must be strings';

export const STRINGS: Builtins = {
  'tostring/0': pure(toText),
  'tojson/0': pure((input) => toJson(input)),
  'fromjson/0': pure((input) =>
    typeof input === 'string' ? fromJson(input) : refuse(input, 'only strings can be parsed'),
  ),
  'tonumber/0': pure(toNumber),
  'toboolean/0': pure(toBoolean),
  'format/1': pure(applyFormat),
  'utf8bytelength/0': pure((input) =>
    typeof input === 'string' ? utf8Length(input) : refuse(input, 'only strings have UTF-8 byte length'),
  ),
  'startswith/1': pure(startsWith),
  'endswith/1': pure(endsWith),
  'ltrimstr/1': pure(withoutPrefix),
  'rtrimstr/1': pure(withoutSuffix),
  'trimstr/1': pure((input, affix) => withoutSuffix(withoutPrefix(input, affix), affix)),
  'trim/0': trim(true, true),
  'ltrim/0': trim(true, false),
  'rtrim/0': trim(false, true),
  'ascii_downcase/0': asciiCase(/[A-Z]+/g, (text) => text.toLowerCase()),
  'ascii_upcase/0': asciiCase(/[a-z]+/g, (text) => text.toUpperCase()),
  'explode/0': pure(explode),
  'implode/0': pure(implode),
  'split/1': pure((input, separator) => splitText(textOf(input, NOT_SPLIT), textOf(separator, NOT_SPLIT))),
  'join/1': pure(join),
};
