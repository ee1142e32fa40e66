import { CHUNK_BYTES } from '../core/byte-buffer.js';
import type { DecodeSettings } from '../decode/options.js';
import type { Key } from '../jsonpath/query.js';
import type { Listener } from '../stream/scan/listener.js';
import { Scanner } from '../stream/scan/scanner.js';
import type { Token } from '../stream/scan/tokens.js';
import { slices } from '../stream/utf8.js';

/** A listener for the texts of valid arrays and objects. One scanner reads them all, since most are short. */
export abstract class ValueScanner implements Listener {
  /** The offset in the text of the scanner's chunk. */
  protected offset = 0;
  private readonly scanner: Scanner;

  constructor(settings: DecodeSettings) {
    this.scanner = new Scanner(settings, 'sequence');
    this.scanner.listener = this;
  }

  protected scan(text: Uint8Array): void {
    this.offset = 0;
    if (text.length <= CHUNK_BYTES) this.scanner.push(text, false);
    else for (const slice of slices(text, CHUNK_BYTES)) this.scanner.push(slice, false);
  }

  /** The key or index of the member that begins. */
  protected get key(): Key {
    const { nesting, chunk } = this.scanner;
    return nesting.keyAt(nesting.depth - 1, chunk.bytes);
  }

  abstract begin(at: number, byte: number): boolean;
  abstract end(at: number): void;

  beginKey(): void {}

  text(_token: Token, _start: number, _end: number): void {}

  endChunk(at: number): void {
    this.offset += at;
  }
}
