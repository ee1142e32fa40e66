// A `TextDecoder` for runtimes that have none, such as React Native's Hermes. Hermes interprets JavaScript, so this
// leaves the work on each byte to built-in functions.

const BYTES_PER_CALL = 4096;

// These match text that has one character for each byte.
const NON_ASCII = /[\x80-\xff]+/g;
const SEQUENCE = /[\xf0-\xff][\x80-\xbf]{0,3}|[\xe0-\xef][\x80-\xbf]{0,2}|[\xc0-\xdf][\x80-\xbf]?|./g;
const CUT_SEQUENCE = /(?:[\xf0-\xf4][\x80-\xbf]{0,2}|[\xe0-\xef][\x80-\xbf]?|[\xc2-\xdf])$/;

/** Decodes bytes, or returns undefined if they are ill-formed. */
function tryDecode(binary: string): string | undefined {
  try {
    return decodeURIComponent(escape(binary));
  } catch {
    return undefined;
  }
}

/** The part of `TextDecoder` that pyjson uses, for UTF-8 alone. It keeps a byte-order mark. */
export class Utf8Decoder {
  readonly encoding = 'utf-8';
  /** The incomplete character at the end of the last chunk. */
  private pending = '';

  constructor(
    label = 'utf-8',
    private readonly options: { fatal?: boolean } = {},
  ) {
    if (label !== 'utf-8') throw new RangeError(`Reading ${label} needs a TextDecoder, and this runtime has none`);
  }

  decode(bytes: Uint8Array, { stream = false } = {}): string {
    let binary = this.pending;
    for (let at = 0; at < bytes.length; at += BYTES_PER_CALL)
      binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + BYTES_PER_CALL));
    this.pending = (stream && CUT_SEQUENCE.exec(binary.slice(-3))?.[0]) || '';
    return binary
      .slice(0, binary.length - this.pending.length)
      .replace(NON_ASCII, (run) => tryDecode(run) ?? this.repair(run));
  }

  private repair(run: string): string {
    if (this.options.fatal) throw new TypeError('Invalid utf-8');
    return run.replace(SEQUENCE, (sequence) => tryDecode(sequence) ?? '\ufffd');
  }
}
