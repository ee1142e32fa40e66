// Tells gzip from other input by its first bytes.
import { asBytes } from '../../core/values.js';
import { isGzip } from '../../decode/input.js';
import { concat, NO_BYTES } from '../../stream/utf8.js';
import { type Steps, wait } from '../steps.js';
import type { Reader } from '../types.js';
import { blockingGunzipReader, gunzipReader } from './compression/gunzip.js';

const FIRST_MAGIC_BYTE = 0x1f;

/** The first chunk, made long enough to tell gzip by, and whether the reader has ended. */
function* readHead(reader: Reader): Steps<[head: unknown, isAll: boolean]> {
  const first = yield* reader.read();
  const bytes = asBytes(first);
  if (bytes?.length !== 1 || bytes[0] !== FIRST_MAGIC_BYTE) return [first, first === undefined];
  const second = asBytes(yield* reader.read());
  return [concat(Uint8Array.of(FIRST_MAGIC_BYTE), second ?? NO_BYTES), !second];
}

export function* gunzipIfGzip(reader: Reader, maxBytes?: number): Steps<Reader> {
  const [head, isAll] = yield* readHead(reader);
  const unread = [head];
  const whole: Reader = {
    ...reader,
    // A terminal that has ended once would be waited for again.
    read: () => (unread.length > 0 || isAll ? wait(unread.pop()) : reader.read()),
  };
  if (!isGzip(asBytes(head) ?? NO_BYTES)) return whole;
  return maxBytes === undefined ? gunzipReader(whole) : blockingGunzipReader(whole, maxBytes);
}
