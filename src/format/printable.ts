// `printable` for UTF-8 of any size.
import { appendRange, type ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { printable } from '../core/errors.js';
import { codePointAt } from '../stream/utf8.js';

/** The first bytes of the C1 controls, of U+061C and of U+2000 to U+2FFF. No other character beyond ASCII is escaped. */
const mayBeUnsafe = (lead: number): boolean => lead === 0xc2 || lead === 0xd8 || lead === 0xe2;

/** Takes whole characters, and escapes the control characters and direction marks from the code `least` on. */
export function appendPrintable(output: ByteBuffer, bytes: Uint8Array, least = 0): void {
  let copied = 0;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at];
    if (lead < Char.Delete ? lead >= Char.Space || lead < least : lead > Char.Delete && !mayBeUnsafe(lead)) continue;
    const shown = printable(String.fromCharCode(codePointAt(bytes, at)));
    if (shown.length === 1) continue;
    appendRange(output, bytes, copied, at);
    output.ascii(shown);
    copied = at + (lead <= Char.Delete ? 1 : lead < 0xe0 ? 2 : 3);
  }
  appendRange(output, bytes, copied, bytes.length);
}
