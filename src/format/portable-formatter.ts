// Replaces the kernel where there is no WebAssembly, as under `node --jitless`. The scanner finds each token, and
// the encoder's own parts write its value. It is several times slower.
import { ByteBuffer, CHUNK_BYTES } from '../core/byte-buffer.js';
import { Char, isHighSurrogate } from '../core/chars.js';
import { escapeLoneSurrogates } from '../core/strings.js';
import { decodeSettings } from '../decode/options.js';
import { Layout } from '../encode/layout.js';
import { writeString } from '../encode/write-string.js';
import type { Steps } from '../io/steps.js';
import type { Sink } from '../io/types.js';
import { Colour, RawMark } from '../kernel/formatter-contract.js';
import type { Listener } from '../stream/scan/listener.js';
import { decodeString } from '../stream/scan/nesting.js';
import { Scanner } from '../stream/scan/scanner.js';
import { Token } from '../stream/scan/tokens.js';
import { bytesOf, slices, textOf } from '../stream/utf8.js';
import { type FormatSettings, type Formatter, isFiltered, respellFloat } from './formatter.js';

/** Each byte of input may start a line, however wide its indentation, so little is taken between two writes. */
const SLICE_BYTES = 256;

export const portableFormatter = (settings: FormatSettings, sink: Sink): Formatter =>
  new PortableFormatter(settings, sink);

class PortableFormatter implements Formatter, Listener {
  readonly ordersSmallObjects = false;
  private readonly scanner = new Scanner(decodeSettings({ maxDepth: Infinity, maxIntDigits: 0 }), 'sequence');
  private readonly output = new ByteBuffer();
  private readonly layout: Layout;
  /** For each value that has begun: its closing bracket, or 0 for a scalar. */
  private readonly closers: number[] = [];
  private isEmpty = true;
  private inKey = false;
  private isRaw = false;
  /** The start of a number, or the first half of a surrogate pair, that a slice has cut. */
  private pending = '';

  constructor(
    private readonly settings: FormatSettings,
    private readonly sink: Sink,
  ) {
    this.layout = new Layout(settings.encode);
    this.scanner.listener = this;
  }

  *write(text: Uint8Array): Steps<number> {
    for (const slice of slices(text, SLICE_BYTES)) {
      this.scanner.push(slice, false);
      if (this.output.length >= CHUNK_BYTES) yield* this.sink.write(this.output.takeBytes());
    }
    if (this.output.length > 0) yield* this.sink.write(this.output.takeBytes());
    return text.length;
  }

  private colour(colour: Colour): void {
    if (!this.settings.colour || this.isRaw) return;
    this.output.ascii('\x1b[');
    for (let rest: number = colour; rest > 0; rest >>= 8) this.output.byte(rest & 0xff);
    this.output.ascii('m');
  }

  private markIfRaw(): void {
    if (this.isRaw && isFiltered(this.settings)) this.output.byte(RawMark.Byte);
  }

  private startMember(): void {
    this.layout.startMember(this.output, this.closers.length - 1, this.isEmpty);
    this.isEmpty = false;
  }

  begin(_at: number, byte: number): boolean {
    const { closers } = this;
    if (closers.at(-1) === Char.CloseBracket) this.startMember();
    const closer = byte === Char.OpenBracket ? Char.CloseBracket : byte === Char.OpenBrace ? Char.CloseBrace : 0;
    this.isRaw = closers.length === 0 && byte === Char.Quote && this.settings.rawStrings;
    this.isEmpty = closer !== 0;
    closers.push(closer);
    this.markIfRaw();
    if (!closer)
      this.colour(byte === Char.Quote ? Colour.String : byte >= Char.LowerF ? Colour.Keyword : Colour.Number);
    if (closer || (byte === Char.Quote && !this.isRaw)) this.output.byte(byte);
    return true;
  }

  beginKey(): void {
    this.startMember();
    this.inKey = true;
    this.colour(Colour.Key);
    this.output.byte(Char.Quote);
  }

  text(token: Token, start: number, end: number, isComplete: boolean): void {
    const { bytes } = this.scanner.chunk;
    if (token === Token.String) this.string(this.pending + decodeString(bytes, start, end), isComplete);
    else this.word(token, this.pending + textOf(bytes.subarray(start, end)), isComplete);
  }

  private word(token: Token, text: string, isComplete: boolean): void {
    this.pending = isComplete ? '' : text;
    if (!isComplete) return;
    if (token === Token.Keyword || this.settings.rawNumbers) this.output.ascii(text);
    else this.output.ascii(token === Token.Float ? respellFloat(text, this.settings) : text === '-0' ? '0' : text);
  }

  private string(text: string, isComplete: boolean): void {
    const { output } = this;
    const end = text.length - (!isComplete && isHighSurrogate(text.charCodeAt(text.length - 1)) ? 1 : 0);
    this.pending = text.slice(end);
    if (this.isRaw) output.append(bytesOf(escapeLoneSurrogates(text.slice(0, end))));
    else writeString(output, text.slice(0, end), this.settings.encode.ensureAscii, true);
    if (isComplete && !this.isRaw) output.byte(Char.Quote);
    if (!isComplete || !this.inKey) return;
    this.inKey = false;
    this.colour(Colour.Reset);
    output.snippet(this.layout.afterKey);
  }

  end(): void {
    const { closers, output } = this;
    const closer = closers.pop();
    if (closer) this.layout.close(output, closers.length, this.isEmpty, closer);
    else this.colour(Colour.Reset);
    this.isEmpty = false;
    if (closers.length === 0) output.byte(Char.Newline);
    this.markIfRaw();
  }

  endChunk(): void {}
}
