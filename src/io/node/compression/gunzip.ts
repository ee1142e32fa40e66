// Reads gzip (RFC 1952), of any number of members. Node's gzip stream drops its last output when it meets a bad
// checksum, or garbage after a member. So the header and the trailer are read here, and zlib gets only what is between.
import { fastPaths } from '../../../core/fast-paths.js';
import { READ_BYTES } from '../../types.js';
import { hasCode } from '../file-system.js';
import type { CompressedInput } from './compressed-input.js';
import { GZIP_TRAILER_BYTES } from './gzip.js';
import { damaged, outputLimit, SMALL_OUTPUT_BYTES, transform, truncated, type ZlibStream, zlib } from './zlib.js';

/** The two bytes that identify gzip, and the one that names deflate. */
const MAGIC = /* @__PURE__ */ Uint8Array.of(0x1f, 0x8b, 8);
const HEADER_BYTES = 10;
const SMALL_INPUT_BYTES = 1 << 16;

const enum Flag {
  HeaderCrc = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
  Reserved = 0xe0,
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

async function takeField(input: CompressedInput, length: number): Promise<Buffer> {
  if (!(await input.fill(length))) throw truncated('gzip');
  return asBuffer(input.take(length));
}

async function skipString(input: CompressedInput): Promise<void> {
  for (let end = -1; end < 0; input.take(end < 0 ? Infinity : end + 1)) {
    if (!(await input.fill())) throw truncated('gzip');
    end = input.bytes.indexOf(0);
  }
}

async function skipHeader(input: CompressedInput): Promise<void> {
  await input.fill(2);
  if (input.bytes.subarray(0, 2).some((byte, i) => byte !== MAGIC[i])) throw damaged('gzip', 'data follows its end');
  const [, , method, flags] = await takeField(input, HEADER_BYTES);
  if (method !== MAGIC[2] || flags & Flag.Reserved) throw damaged('gzip', 'unknown header');
  if (flags & Flag.Extra) await takeField(input, (await takeField(input, 2)).readUInt16LE());
  if (flags & Flag.Name) await skipString(input);
  if (flags & Flag.Comment) await skipString(input);
  if (flags & Flag.HeaderCrc) await takeField(input, 2);
}

async function* readMember(input: CompressedInput): AsyncGenerator<Uint8Array> {
  await skipHeader(input);
  const stream = zlib().createInflateRaw({ chunkSize: READ_BYTES });
  let crc = 0;
  let size = 0;
  try {
    // The data has ended once zlib leaves some bytes unused.
    do {
      if (!(await input.fill())) throw truncated('gzip');
      const usedBefore = stream.bytesWritten;
      for await (const chunk of transform(stream, input.bytes)) {
        crc = zlib().crc32(chunk, crc);
        size += chunk.length;
        yield chunk;
      }
      input.take(stream.bytesWritten - usedBefore);
    } while (input.bytes.length === 0);
  } finally {
    stream.destroy();
  }
  const trailer = await takeField(input, GZIP_TRAILER_BYTES);
  if (trailer.readUInt32LE(0) !== crc) throw damaged('gzip', 'incorrect data check');
  if (trailer.readUInt32LE(4) !== size % 2 ** 32) throw damaged('gzip', 'incorrect length check');
}

/** The text of whole members, and how many bytes they take. zlib stops at a zero after a member. */
function gunzipMembers(bytes: Uint8Array, maxBytes: number, finishFlush?: number): [text: Uint8Array, used: number] {
  const options = { info: true, finishFlush, chunkSize: READ_BYTES, maxOutputLength: outputLimit(maxBytes) };
  const { buffer, engine } = zlib().gunzipSync(bytes, options) as unknown as { buffer: Buffer; engine: ZlibStream };
  return [buffer, engine.bytesWritten];
}

/**
 * A file of many appends has many tiny members, and a stream for each is slow. This decompresses several at once, or
 * declines.
 */
function fastMembers(input: CompressedInput): Uint8Array | undefined {
  if (!fastPaths.enabled) return undefined;
  const lastStart = (limit: number): number => asBuffer(input.bytes).lastIndexOf(MAGIC, limit);
  // A range that has too much text, or ends at a false magic number, is tried again at half the length.
  for (let end = lastStart(SMALL_INPUT_BYTES); end > 0; end = lastStart(end >> 1)) {
    try {
      const [text, used] = gunzipMembers(input.bytes.subarray(0, end), SMALL_OUTPUT_BYTES);
      input.take(used);
      return text;
    } catch {}
  }
  return undefined;
}

function checkPadding(rest: Uint8Array): void {
  if (rest.some((byte) => byte !== 0)) throw damaged('gzip', 'data follows its end');
}

export async function* gunzip(input: CompressedInput): AsyncGenerator<Uint8Array> {
  while ((await input.fill()) && input.bytes[0] !== 0) {
    const text = fastMembers(input);
    if (text) yield text;
    else yield* readMember(input);
  }
  input.isPadded = input.bytes.length > 0;
  while (await input.fill()) checkPadding(input.take(Infinity));
}

/** As in `gunzip`, the text before a cut, or before garbage at the end, comes before the error. */
export function* gunzipAll(bytes: Uint8Array, maxBytes: number): Generator<Uint8Array> {
  let members: [text: Uint8Array, used: number];
  try {
    members = gunzipMembers(bytes, maxBytes);
  } catch (error) {
    if (hasCode(error, 'Z_BUF_ERROR')) yield gunzipMembers(bytes, maxBytes, zlib().constants.Z_SYNC_FLUSH)[0];
    throw error;
  }
  yield members[0];
  checkPadding(bytes.subarray(members[1]));
}
