// Finds where a frame of Zstandard (RFC 8878) ends, from its headers alone. Some versions of Node silently stop after
// the first frame, and silently accept a truncated one. So Node is given one frame at a time.
import type { JSONDecodeError } from '../../../core/errors.js';
import { inputError } from '../../../decode/faults.js';
import { damaged } from './zlib.js';

const MAGIC = 0xfd2fb528;
/** The last four bits may be any (section 3.1.2). */
const SKIPPABLE_MAGIC = 0x184d2a50;
const CHECKSUM_BYTES = 4;
const RLE_BLOCK = 1;

/** The fields that are read, each with its size in bytes. */
const FIELD_BYTES = {
  magic: 4,
  skippableSize: 4,
  descriptor: 1,
  dictionaryByte: 1,
  blockHeader: 3,
  checksum: 0,
  none: 0,
};

const needsDictionary = (): JSONDecodeError =>
  inputError(
    ['The zstd data needs the dictionary that it was compressed with', 'encoding'],
    'Run zstd -dc -D DICTIONARY FILE | pyjson, or pipe it to your program and read process.stdin.',
  );

/** Follows one frame through chunks that may be cut anywhere. */
export class ZstdFrame {
  /** Whether it holds no text, but metadata. Known after its first four bytes. */
  isSkippable = false;
  private next: keyof typeof FIELD_BYTES = 'magic';
  /** The bytes to skip before the next field. */
  private gap = 0;
  /** The part of that field that has been read, and how many bytes that is. */
  private value = 0;
  private valueBytes = 0;
  private hasChecksum = false;
  /** The sizes of the header's last fields: the unread part of the dictionary's id, and the content size. */
  private dictionaryBytes = 0;
  private contentSizeBytes = 0;

  get isComplete(): boolean {
    return this.next === 'none' && this.gap === 0;
  }

  /**
   * Returns how many of these next bytes to give the decoder: up to the end of the frame, or up to its checksum,
   * since a call that fails loses its output.
   */
  advance(bytes: Uint8Array): number {
    for (let at = 0; ; ) {
      const passed = Math.min(this.gap, bytes.length - at);
      this.gap -= passed;
      at += passed;
      if (this.gap === 0 && this.next === 'checksum') {
        this.expect('none', CHECKSUM_BYTES);
        return at;
      }
      if (at === bytes.length || this.isComplete) return at;
      this.value += bytes[at++] * 256 ** this.valueBytes++;
      if (this.valueBytes === FIELD_BYTES[this.next]) this.readField(this.value);
    }
  }

  private expect(next: ZstdFrame['next'], gap = 0): void {
    this.next = next;
    this.gap = gap;
    this.value = 0;
    this.valueBytes = 0;
  }

  private expectRestOfHeader(gap: number): void {
    if (this.dictionaryBytes-- > 0) this.expect('dictionaryByte', gap);
    else this.expect('blockHeader', gap + this.contentSizeBytes);
  }

  private readField(value: number): void {
    if (this.next === 'magic') {
      this.isSkippable = value >>> 4 === SKIPPABLE_MAGIC >>> 4;
      if (value !== MAGIC && !this.isSkippable) throw damaged('zstd', 'data follows its end');
      this.expect(this.isSkippable ? 'skippableSize' : 'descriptor');
    } else if (this.next === 'skippableSize') {
      this.expect('none', value);
    } else if (this.next === 'descriptor') {
      // Section 3.1.1.1: it gives the sizes of the window descriptor, the dictionary's id and the content size.
      const singleSegment = (value >> 5) & 1;
      this.hasChecksum = (value & 4) !== 0;
      this.dictionaryBytes = [0, 1, 2, 4][value & 3];
      this.contentSizeBytes = [singleSegment, 2, 4, 8][value >> 6];
      this.expectRestOfHeader(1 - singleSegment);
    } else if (this.next === 'dictionaryByte') {
      // Section 3.1.1.1.3: an id of zero names no dictionary.
      if (value !== 0) throw needsDictionary();
      this.expectRestOfHeader(0);
    } else {
      // Section 3.1.1.2: one bit marks the last block, two give its type, and the rest its size.
      const size = ((value >> 1) & 3) === RLE_BLOCK ? 1 : value >> 3;
      this.expect((value & 1) === 0 ? 'blockHeader' : this.hasChecksum ? 'checksum' : 'none', size);
    }
  }
}

/** The length of the frame that `bytes` start with, or undefined if it extends past them. */
export function frameLength(bytes: Uint8Array, frame = new ZstdFrame()): number | undefined {
  let length = 0;
  while (length < bytes.length && !frame.isComplete) length += frame.advance(bytes.subarray(length));
  return frame.isComplete ? length : undefined;
}
