// Writes an edited record by copying its text around the members that have changed. That is several times as fast as
// building the whole record and writing it again.
import { appendRange, appendText, type ByteBuffer } from '../../core/byte-buffer.js';
import { Char, isSpace } from '../../core/chars.js';
import type { Match } from '../../query/match.js';
import { toJson } from '../values/to-json.js';
import type { JqObject, Value } from '../values/value.js';
import { END_OF_OLD, type Part } from './builder.js';

/** Whether it is an object of which only some members were built. */
export const isPartial = (value: Value | undefined): value is JqObject => value instanceof Map && value.has(END_OF_OLD);

/** The offset of the opening quote of the key whose value is at `at`. */
function keyStart(bytes: Uint8Array, at: number): number {
  let quote = bytes.lastIndexOf(Char.Quote, at - 1);
  // Inside the key, every quote follows a backslash. The one that opens it never does.
  do quote = bytes.lastIndexOf(Char.Quote, quote - 1);
  while (bytes[quote - 1] === Char.Backslash);
  return quote;
}

/** The offset after the comma that follows a value, or that of the closing brace. */
function afterComma(bytes: Uint8Array, end: number): number {
  let at = end;
  while (isSpace(bytes[at])) at++;
  return bytes[at] === Char.Comma ? at + 1 : at;
}

/** Ends the members that are written so far, and returns whether there are any. */
function trimMembers(text: ByteBuffer): boolean {
  const { bytes } = text;
  while (isSpace(bytes[text.length - 1]) || bytes[text.length - 1] === Char.Comma) text.length--;
  return bytes[text.length - 1] !== Char.OpenBrace;
}

function addedKeys(object: JqObject): string[] {
  let added: string[] | undefined;
  for (const key of object.keys()) {
    if (key === END_OF_OLD) added = [];
    else added?.push(key);
  }
  return added as string[];
}

/** `before` was built from `part` of the match, which repeats no key there. `after` is what the program made of it. */
export function splice(text: ByteBuffer, match: Match, part: Part, before: JqObject, after: JqObject): void {
  const { bytes } = match;
  const members = part.members ?? [];
  const added = addedKeys(after);
  let copied = match.start(part.capture);
  for (let last = copied; ; ) {
    // The next member in the order of the text. There are few, so they are searched and not sorted.
    let next: (typeof members)[number] | undefined;
    for (const member of members) {
      const start = match.start(member.part.capture);
      if (start > last && (!next || start < match.start(next.part.capture))) next = member;
    }
    if (!next) break;
    const { name, part: inner } = next;
    const old = before.get(name);
    const value = added.includes(name) ? undefined : after.get(name);
    last = match.start(inner.capture);
    if (value !== undefined && Object.is(value, old)) continue;
    appendRange(text, bytes, copied, value === undefined ? keyStart(bytes, last) : last);
    copied = match.end(inner.capture);
    if (value === undefined) copied = afterComma(bytes, copied);
    else if (isPartial(value)) splice(text, match, inner, old as JqObject, value);
    else appendText(text, toJson(value));
  }
  appendRange(text, bytes, copied, match.end(part.capture) - 1);
  let hasMembers = trimMembers(text);
  for (const key of added) {
    if (hasMembers) text.byte(Char.Comma);
    hasMembers = true;
    appendText(text, `${toJson(key)}:${toJson(after.get(key) as Value)}`);
  }
  text.byte(Char.CloseBrace);
}
