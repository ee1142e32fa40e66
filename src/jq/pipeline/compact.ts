// Writes a value as compact JSON straight to bytes, which for a small one is faster than making its text and encoding that.
import type { ByteBuffer } from '../../core/byte-buffer.js';
import { Char, isSurrogate } from '../../core/chars.js';
import { putCodePoint } from '../../core/strings.js';
import { bytesOf } from '../../stream/utf8.js';
import { spellNumber } from '../values/numbers.js';
import { toJson } from '../values/to-json.js';
import type { Value } from '../values/value.js';

/** Deeper values go to `toJson`, which needs no stack. */
const MAX_DEPTH = 200;

function writeString(output: ByteBuffer, text: string): void {
  output.reserve(3 * text.length + 2);
  const { bytes } = output;
  let at = output.length;
  bytes[at++] = Char.Quote;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= Char.Space && code < Char.Delete && code !== Char.Quote && code !== Char.Backslash) bytes[at++] = code;
    else if (code > Char.Delete && !isSurrogate(code)) at = putCodePoint(bytes, at, code);
    else {
      output.append(bytesOf(toJson(text)));
      return;
    }
  }
  bytes[at++] = Char.Quote;
  output.length = at;
}

export function writeCompact(output: ByteBuffer, value: Value, depth = 0): void {
  if (typeof value === 'string') writeString(output, value);
  else if (value === null || typeof value === 'boolean') output.ascii(`${value}`);
  else if (depth === MAX_DEPTH) output.append(bytesOf(toJson(value)));
  else if (value instanceof Map) {
    let separator = Char.OpenBrace;
    for (const [key, member] of value) {
      output.byte(separator);
      separator = Char.Comma;
      writeString(output, key);
      output.byte(Char.Colon);
      writeCompact(output, member, depth + 1);
    }
    if (value.size === 0) output.byte(Char.OpenBrace);
    output.byte(Char.CloseBrace);
  } else if (Array.isArray(value)) {
    output.byte(Char.OpenBracket);
    for (let i = 0; i < value.length; i++) {
      if (i > 0) output.byte(Char.Comma);
      writeCompact(output, value[i], depth + 1);
    }
    output.byte(Char.CloseBracket);
  } else output.ascii(spellNumber(value));
}
