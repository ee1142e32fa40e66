import { JSONEncodeError } from './errors.js';
import { utf8Decoder, utf8Encoder } from './strings.js';

const INITIAL_CAPACITY = 1 << 12;
/** Small enough to stay in the CPU cache, and for its text to be collected in the young generation. */
export const CHUNK_BYTES = 1 << 16;

/** A growing buffer of UTF-8. Writing bytes and decoding once is twice as fast as joining strings. */
export class ByteBuffer {
  view: DataView<ArrayBuffer>;
  length = 0;
  /** `bytes.length`, which is slower to read. */
  #capacity: number;

  /** `bytes` must start at the start of its `ArrayBuffer`. */
  constructor(public bytes = new Uint8Array(INITIAL_CAPACITY)) {
    this.view = new DataView(bytes.buffer);
    this.#capacity = bytes.length;
  }

  /** Makes room for `count` more bytes. `bytes` and `view` may be replaced. */
  reserve(count: number): void {
    if (this.length + count > this.#capacity) this.#grow(count);
  }

  #grow(count: number): void {
    const bytes = new Uint8Array(Math.max(this.length + count, this.bytes.length * 2));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.#capacity = bytes.length;
    this.view = new DataView(bytes.buffer);
  }

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) bytes[length + i] = text.charCodeAt(i);
    this.length += text.length;
  }

  /** Writes eight bytes at a time. The excess of the last write lies past `length`, and is overwritten. */
  snippet({ doubles, length }: Snippet): void {
    this.reserve(length + 8);
    const { view, length: start } = this;
    view.setFloat64(start, doubles[0], true);
    for (let i = 8; i < length; i += 8) view.setFloat64(start + i, doubles[i >> 3], true);
    this.length = start + length;
  }

  /** Empties the buffer. The result is valid until the next write. */
  takeBytes(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  takeText(): string {
    return utf8Decoder.decode(this.takeBytes());
  }
}

/** Below this length, a loop is faster than creating a subarray to copy from. */
const SHORT_COPY = 64;

/** Appends the bytes of `source` from `start` to `end`. */
export function appendRange(output: ByteBuffer, source: Uint8Array, start: number, end: number): void {
  if (end - start >= SHORT_COPY) {
    output.append(source.subarray(start, end));
    return;
  }
  output.reserve(SHORT_COPY);
  const { bytes } = output;
  const shift = output.length - start;
  for (let at = start; at < end; at++) bytes[at + shift] = source[at];
  output.length += end - start;
}

export function areSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Appends a text that has no lone surrogate, as UTF-8. */
export function appendText(output: ByteBuffer, text: string): void {
  if (text.length < SHORT_COPY && !/[^\0-~]/.test(text)) output.ascii(text);
  else {
    for (let rest = text; rest; ) {
      // The room for one more character ensures progress.
      output.reserve(rest.length + 4);
      const { read, written } = utf8Encoder.encodeInto(rest, output.bytes.subarray(output.length));
      output.length += written;
      rest = rest.slice(read);
    }
  }
}

export function append(text: string, chunk: string): string {
  try {
    return text + chunk;
  } catch {
    throw new JSONEncodeError('The text is larger than JavaScript can hold, so write it with dump', 'too-large');
  }
}

/**
 * Text that is written often, with its UTF-8 held in doubles, eight bytes in each. Engines may change the bits of a
 * NaN, but valid UTF-8 never forms one.
 */
export interface Snippet {
  readonly text: string;
  readonly doubles: number[];
  readonly length: number;
}

const SCRATCH_BYTES = 1 << 10;
const scratch = /* @__PURE__ */ new Uint8Array(SCRATCH_BYTES);

export function snippetOf(text: string): Snippet {
  const room = text.length * 3 + 8;
  const bytes = room <= SCRATCH_BYTES ? scratch.fill(0, 0, room) : new Uint8Array(room);
  const view = new DataView(bytes.buffer);
  const length = utf8Encoder.encodeInto(text, bytes).written;
  const doubles: number[] = [];
  for (let i = 0; i <= length; i += 8) doubles.push(view.getFloat64(i, true));
  return { text, doubles, length };
}

export const TRUE = /* @__PURE__ */ snippetOf('true');
export const FALSE = /* @__PURE__ */ snippetOf('false');
export const NULL = /* @__PURE__ */ snippetOf('null');

const MAX_POOLED_BYTES = 1 << 20;
let spare: ByteBuffer | undefined;

/** Allocating a buffer costs more than encoding a small value. A nested call finds the pool empty, and allocates its own. */
export function borrowBuffer(): ByteBuffer {
  const output = spare ?? new ByteBuffer();
  spare = undefined;
  return output;
}

export function returnBuffer(output: ByteBuffer): void {
  output.length = 0;
  if (output.bytes.length <= MAX_POOLED_BYTES) spare = output;
}
