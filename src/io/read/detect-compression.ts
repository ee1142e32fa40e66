// Looks at the first bytes of a source, and then decompresses it, refuses it, or leaves it as it is.
import { platform } from '#platform';
import { asBytes } from '../../core/values.js';
import { detectCharset } from '../../decode/charset/charsets.js';
import { inputError } from '../../decode/faults.js';
import { concat, NO_BYTES, wholeCharacters } from '../../stream/utf8.js';
import {
  type Compression,
  cannotDecompress,
  catCommand,
  compressionNamed,
  compressionOf,
  MAGIC_BYTES,
} from '../compression.js';
import { type Steps, wait } from '../steps.js';
import type { TimeSlice } from '../time-slice.js';
import type { Reader } from '../types.js';

export interface DecompressOptions {
  /** Decompresses any source. Otherwise only a file is decompressed: a stream may be untrusted input. */
  always?: boolean;
  /** For a caller that cannot wait: the most that is decompressed, which is then done in one go. */
  maxBytes?: number;
}

/** Whether a few bytes are text that may have completed a value or a line. No magic number starts so. */
const endsValue = (head: Uint8Array): boolean => /^[\t-~].?[\s"[\]{}]/s.test(String.fromCharCode(...head));

/** The first bytes, and a reader that starts with them again. A short value of a live stream does not wait for more. */
function* peek(reader: Reader, timeSlice: TimeSlice): Steps<[head: Uint8Array, whole: Reader]> {
  const unread: unknown[] = [];
  let head: Uint8Array = NO_BYTES;
  while (head.length < MAGIC_BYTES && !endsValue(head) && unread.length === 0) {
    yield* timeSlice.checkpoint();
    // The source may reuse its buffer.
    const earlier = new Uint8Array(head);
    const chunk = yield* reader.read();
    const bytes = asBytes(chunk);
    head = earlier.length > 0 ? concat(earlier, bytes ?? NO_BYTES) : (bytes ?? NO_BYTES);
    // The end is kept as well, since a terminal that has ended once would be waited for again.
    if (!bytes) unread.push(chunk);
  }
  if (head.length > 0) unread.push(head);
  return [head, { ...reader, read: (target) => (unread.length > 0 ? wait(unread.pop()) : reader.read(target)) }];
}

/** A format without a magic number shows only in the name of a file that is not text. */
function compressionByName(path: string | URL, head: Uint8Array): Compression | undefined {
  const format = compressionNamed(path);
  if (!format || format.magic || detectCharset(head, undefined)[0].unit > 1) return undefined;
  return platform.isUtf8(head.subarray(0, wholeCharacters(head, head.length))) ? undefined : format;
}

function refuseStream(format: Compression): never {
  if (format.name !== 'gzip' && format.name !== 'zstd') throw cannotDecompress(format);
  throw inputError(
    [
      `The input is compressed with ${format.name}, and only a file that is given by its path is decompressed`,
      'encoding',
    ],
    `Load the file by its path, or decompress it first, as with ${catCommand(format)}.`,
  );
}

/** A reader of the text in `reader`. `path` is given if that reads a file. */
export function* decompressed(
  reader: Reader,
  path: string | URL | undefined,
  { always, maxBytes }: DecompressOptions,
  timeSlice: TimeSlice,
): Steps<Reader> {
  const [head, whole] = yield* peek(reader, timeSlice);
  const format = compressionOf(head) ?? (path ? compressionByName(path, head) : undefined);
  if (!format) return whole;
  if (!always && !path) return refuseStream(format);
  const text = platform.decompress(whole, format, maxBytes);
  const [textHead, wholeText] = yield* peek(text, timeSlice);
  const inner = compressionOf(textHead);
  if (!inner) return wholeText;
  throw inputError(
    [`The input was compressed twice, with ${inner.name} and then ${format.name}`, 'encoding'],
    `Decompress it first: ${catCommand(format)} FILE | ${catCommand(inner)} | pyjson`,
  );
}
