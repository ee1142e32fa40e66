// Keeps the text of records that are built only in part, and writes results from it. The text is outside the heap.
import { appendRange, appendText, ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { type Match, matchWithoutCaptures, WHOLE } from '../../query/match.js';
import { NO_BYTES } from '../../stream/utf8.js';
import { toJson } from '../values/to-json.js';
import type { JqObject, Value } from '../values/value.js';

/** A shorter record takes less room when it is built whole. */
const MIN_BYTES = 100;
const POOL_BYTES = 1 << 20;

const TEXT = Symbol('text');
type Kept = JqObject & { [TEXT]?: Uint8Array };

const textOfRecord = (value: Value): Uint8Array | undefined => (value as Kept | null)?.[TEXT];

export const isWorthKeeping = (match: Match): boolean =>
  match.firstByte(WHOLE) === Char.OpenBrace && match.end(WHOLE) - match.start(WHOLE) >= MIN_BYTES;

export class RecordTexts {
  private pool = NO_BYTES;
  private used = 0;
  private readonly text = new ByteBuffer();
  private readonly result = matchWithoutCaptures();

  /**
   * @param nesting How many arrays are around the records in a result.
   * @param emitPart Takes all but the last part of a large result. Without it, a result is written in one piece.
   */
  constructor(
    private readonly nesting: number,
    private readonly emitPart?: (part: Match) => void,
  ) {}

  keep(record: Kept, match: Match): JqObject {
    const text = match.slice(WHOLE);
    if (this.used + text.length > this.pool.length) {
      this.pool = new Uint8Array(Math.max(POOL_BYTES, text.length));
      this.used = 0;
    }
    record[TEXT] = this.pool.subarray(this.used, this.used + text.length);
    record[TEXT].set(text);
    this.used += text.length;
    return record;
  }

  /** A match with the text of a result, or with its last part. Undefined if the value itself is complete. */
  textOf(value: Value): Match | undefined {
    if (this.nesting === 0 ? !textOfRecord(value) : !Array.isArray(value)) return undefined;
    this.write(value, this.nesting);
    return this.take();
  }

  private write(value: Value, nesting: number): void {
    const { text } = this;
    if (text.length >= CHUNK_BYTES) this.emitPart?.(this.take());
    const kept = textOfRecord(value);
    if (kept) appendRange(text, kept, 0, kept.length);
    else if (nesting === 0 || !Array.isArray(value)) appendText(text, toJson(value));
    else {
      text.byte(Char.OpenBracket);
      for (let i = 0; i < value.length; i++) {
        if (i > 0) text.byte(Char.Comma);
        this.write(value[i], nesting - 1);
      }
      text.byte(Char.CloseBracket);
    }
  }

  private take(): Match {
    return this.result.setText(this.text.takeBytes());
  }
}
