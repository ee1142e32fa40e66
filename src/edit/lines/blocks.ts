// Reads a file in blocks of whole lines, each as bytes and as text, so that a block can be written back as it was.
import { ByteBuffer } from '../../core/byte-buffer.js';
import { JSONDecodeError } from '../../core/errors.js';
import { type Place, placeAfter, START } from '../../core/place.js';
import { type Charset, DETECTION_BYTES, detectCharset, newlineOf } from '../../decode/charset/charsets.js';
import { TextReader } from '../../decode/charset/text-reader.js';
import { type Fault, tooManyBytes } from '../../decode/faults.js';
import type { DecodeSettings } from '../../decode/options.js';
import { Input } from '../../io/read/input.js';
import type { Steps } from '../../io/steps.js';
import type { TransferOptions } from '../../io/types.js';
import { HeapMeter, type Tick } from '../parse/heap-meter.js';

export interface Block {
  /** A byte-order mark before the first block. */
  readonly mark: Uint8Array;
  /** Valid until the next block is read. */
  readonly bytes: Uint8Array;
  readonly text: string;
  readonly charset: Charset;
  /** Where it starts in the file. */
  readonly place: Place;
}

/** The end of the last line feed that lies after `from`, or 0. */
function lastLineEnd(bytes: Uint8Array, from: number, newline: Uint8Array): number {
  const unit = newline.length;
  for (let at = bytes.length - (bytes.length % unit) - unit; at > from - unit; at -= unit) {
    let same = 0;
    while (same < unit && bytes[at + same] === newline[same]) same++;
    if (same === unit) return at + unit;
  }
  return 0;
}

/** `placeAfter` for a text that ends with a line feed. Searching is many times as fast as visiting each character. */
function placeAfterLines({ lineno, char, pos }: Place, text: string): Place {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  let pairs = 0;
  for (const pattern = /[\ud800-\udbff][\udc00-\udfff]/g; pattern.test(text); ) pairs++;
  return { lineno: lineno + lines, colno: 1, char: char + text.length - pairs, pos: pos + text.length };
}

export class BlockReader {
  private readonly held = new ByteBuffer();
  /** How much of `held` was in the last block. */
  private taken = 0;
  /** The offset and the place of the next block. */
  private offset = 0;
  private place = START;
  private charset: Charset | undefined;

  static *open(path: string, settings: DecodeSettings, options: TransferOptions, tick?: Tick): Steps<BlockReader> {
    return new BlockReader(yield* Input.open(path, false, options), settings, new HeapMeter(tick));
  }

  private constructor(
    private readonly input: Input,
    private readonly settings: DecodeSettings,
    private readonly heap: HeapMeter,
  ) {}

  /** Undefined at the end. @throws JSONDecodeError */
  *read(): Steps<Block | undefined> {
    const { held, place, settings } = this;
    held.bytes.copyWithin(0, this.taken, held.length);
    held.length -= this.taken;
    while (!this.charset && held.length < DETECTION_BYTES && (yield* this.readMore()));
    const [charset, markLength] = this.charset ? [this.charset, 0] : detectCharset(this.heldBytes(), settings.encoding);
    this.charset = charset;
    const newline = newlineOf(charset);
    let end = lastLineEnd(this.heldBytes(), 0, newline);
    for (let searched = held.length; end === 0 && (yield* this.readMore()); searched = held.length) {
      end = lastLineEnd(this.heldBytes(), searched, newline);
      if (end === 0 && held.length > settings.maxBytes) throw faultAt(tooManyBytes(settings.maxBytes), place);
    }
    this.taken = end || held.length;
    if (this.taken === 0) return undefined;

    const [mark, bytes] = [held.bytes.subarray(0, markLength), held.bytes.subarray(markLength, this.taken)];
    this.heap.reserveText(bytes.length);
    let text = '';
    for (const piece of new TextReader(charset, this.offset + markLength).read(bytes, true)) {
      if (typeof piece !== 'string') throw faultAt(piece, placeAfter(place, text, 0, text.length));
      text += piece;
    }
    this.offset += this.taken;
    this.place = placeAfterLines(place, text);
    return { mark, bytes, text, charset, place };
  }

  close(): Steps {
    return this.input.close();
  }

  private heldBytes(): Uint8Array {
    return this.held.bytes.subarray(0, this.held.length);
  }

  private *readMore(): Steps<boolean> {
    const chunk = (yield* this.input.read()) as Uint8Array | undefined;
    if (chunk) this.held.append(chunk);
    return chunk !== undefined;
  }
}

const faultAt = ([msg, code]: Fault, place: Place): JSONDecodeError =>
  new JSONDecodeError(msg, '', place.pos, { code, place });
